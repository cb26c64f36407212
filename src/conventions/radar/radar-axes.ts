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
