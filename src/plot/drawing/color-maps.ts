import { hcl, lab } from "d3-color";
import * as chromatic from "d3-scale-chromatic";
import { mixColors, type Rgba, rgbaOf } from "./color.ts";

export interface ColorMap {
  kind: "sequential" | "diverging" | "cyclic";
  at(share: number): Rgba;
}

type Interpolator = (share: number) => string;

const map = (kind: ColorMap["kind"], at: Interpolator): ColorMap => ({ kind, at: (share) => rgbaOf(at(share)) });
const flipped =
  (at: Interpolator): Interpolator =>
  (share) =>
    at(1 - share);

/** Sequential maps grow lighter with the value. */
export const COLOR_MAPS = {
  viridis: map("sequential", chromatic.interpolateViridis),
  magma: map("sequential", chromatic.interpolateMagma),
  inferno: map("sequential", chromatic.interpolateInferno),
  plasma: map("sequential", chromatic.interpolatePlasma),
  cividis: map("sequential", chromatic.interpolateCividis),
  cubehelix: map("sequential", chromatic.interpolateCubehelixDefault),
  ocean: map("sequential", flipped(chromatic.interpolateYlGnBu)),
  gray: map("sequential", (share) => lab(8 + 90 * share, 0, 0).formatHex()),
  turbo: map("sequential", chromatic.interpolateTurbo),
  "blue-red": map("diverging", flipped(chromatic.interpolateRdBu)),
  "brown-teal": map("diverging", chromatic.interpolateBrBG),
  "purple-orange": map("diverging", chromatic.interpolatePuOr),
  spectral: map("diverging", flipped(chromatic.interpolateSpectral)),
  phase: map("cyclic", (share) => hcl(200 + 360 * share, 48, 66).formatHex()),
  dusk: map("cyclic", (share) => {
    const turn = 2 * Math.PI * share;
    return lab(54 + 36 * Math.cos(turn), 14 - 11 * Math.cos(turn), -34 * Math.sin(turn) - 4).formatHex();
  }),
} satisfies Record<string, ColorMap>;

export type ColorMapName = keyof typeof COLOR_MAPS;
export const COLOR_MAP_NAMES = Object.keys(COLOR_MAPS) as [ColorMapName];

/** A map that runs through a list of colours. */
export function mapThrough(colors: string[]): ColorMap {
  const stops = colors.map(rgbaOf);
  const at = (share: number): Rgba => {
    const place = share * (stops.length - 1);
    return mixColors(stops[Math.floor(place)], stops[Math.ceil(place)], place % 1);
  };
  return { kind: "sequential", at };
}

/** The `index`th of a series of colours that are easy to tell apart. */
export function distinctColor(index: number): string {
  const scheme = chromatic.schemeObservable10;
  return index < scheme.length ? scheme[index] : hcl(index * 137.5, 55, 45 + 12 * (index % 3)).formatHex();
}
