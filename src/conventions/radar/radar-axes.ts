import type { Coordinate } from "../../model/field.ts";

/** The middles of the first and the last of `count` cells. */
export const cellCentres = (edge: number, width: number, count: number): [first: number, last: number] => [
  edge + width / 2,
  edge + width * (count - 0.5),
];

/** `fixed` is the angle that does not change in the sweep. */
export function sweepLabel(compass: boolean, fixed: unknown, ordinal: number): string {
  if (typeof fixed !== "number") return `sweep ${ordinal}`;
  return `${compass ? "elevation" : "azimuth"} ${Number(fixed.toFixed(2))}°`;
}

/** Degrees from the vertical within which a range is a height, to 0.06%. */
const UPRIGHT = 2;

export const pointsUp = (elevation: number): boolean => Math.abs(elevation - 90) <= UPRIGHT;

/** The range of a beam that points straight up, or down. */
export const asHeight = (range: Coordinate, down = false): Coordinate => ({
  ...range,
  title: down ? "distance below the instrument" : "height above the instrument",
  role: "vertical",
  down,
});
