import type { FrameName } from "../../../model/field.ts";
import { wrapDegrees } from "../../../sphere/vector.ts";
import type { Point } from "../../drawing/marks.ts";
import type { Theme } from "../../drawing/theme.ts";
import { DEGREES, HOURS, sexagesimal, sidedAngle, signedAngle } from "../../scales/angle-ticks.ts";
/** How a sphere's coordinates are written. */
export interface Notation {
  unit: typeof DEGREES;
  longitude(angle: number, resolution: number): string;
  latitude(angle: number, resolution: number): string;
}

interface FrameStyle extends Notation {
  title: string;
  symbols: [string, string];
  /** On a white and on a dark sky. */
  colors: [string, string];
}

export const EARTH_NOTATION: Notation = {
  unit: DEGREES,
  longitude: (angle, resolution) => sidedAngle(angle, resolution, "WE"),
  latitude: (angle, resolution) => sidedAngle(angle, resolution, "SN"),
};

const inUnit = (unit: Notation["unit"]): Notation => ({
  unit,
  longitude: (angle, resolution) => sexagesimal(unit, wrapDegrees(angle), resolution),
  latitude: signedAngle,
});

export const FRAME_STYLES: Record<FrameName, FrameStyle> = {
  equatorial: { title: "Equatorial (ICRS)", symbols: ["RA", "Dec"], colors: ["#1d5fd1", "#7db4ff"], ...inUnit(HOURS) },
  "equatorial-of-date": {
    title: "Equatorial of date",
    symbols: ["RA of date", "Dec"],
    colors: ["#0b7f8c", "#62d6e0"],
    ...inUnit(HOURS),
  },
  ecliptic: { title: "Ecliptic", symbols: ["λ", "β"], colors: ["#b86200", "#ffc857"], ...inUnit(DEGREES) },
  galactic: { title: "Galactic", symbols: ["l", "b"], colors: ["#b4249c", "#ff8fe0"], ...inUnit(DEGREES) },
  horizon: { title: "Horizon", symbols: ["Az", "Alt"], colors: ["#1a7f37", "#6fdc8c"], ...inUnit(DEGREES) },
};

export const frameColor = (frame: FrameName, { dark, monochrome, ink }: Theme): string =>
  monochrome ? ink : FRAME_STYLES[frame].colors[Number(dark)];

export function positionText(frame: FrameName, [longitude, latitude]: Point, resolution: number): string {
  const { symbols, longitude: across, latitude: up } = FRAME_STYLES[frame];
  return `${symbols[0]} ${across(longitude, resolution)} ${symbols[1]} ${up(latitude, resolution)}`;
}
