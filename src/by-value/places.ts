// The sample that stands for a place, where positions are no dimension's own.

import { DataError } from "../model/errors.ts";
import { indicesAt, rowMajorStrides } from "../model/selection.ts";
import type { FloatArray } from "../model/values.ts";
import { separation, unitVector } from "../sphere/vector.ts";
import { leastOf } from "./axis.ts";

export type Place = [x: number, y: number];

/** In degrees where they are `geographic`. */
export interface Places {
  x: FloatArray;
  y: FloatArray;
  geographic: boolean;
}

/** No point among scattered ones is further from the nearest than this part of their spread. */
const REACH_OF_SPREAD = 0.6;
const LEAST_REACH_DEGREES = 1;

export const placeText = (place: number[]): string => place.map((value) => Number(value.toPrecision(7))).join(", ");

function distancesFrom({ x, y, geographic }: Places, place: Place): (index: number) => number {
  if (!geographic) return (index) => Math.hypot(x[index] - place[0], y[index] - place[1]);
  const origin = unitVector(...place);
  return (index) => (Math.abs(y[index]) <= 90 ? separation(origin, unitVector(x[index], y[index])) : Number.NaN);
}

export function nearestTo(places: Places, place: Place): number {
  const found = leastOf(places.x.length, distancesFrom(places, place));
  if (found < 0) throw new DataError("no sample has a position");
  return found;
}

export function outside({ x, y, geographic }: Places, place: Place, what: string): DataError {
  const found = nearestTo({ x, y, geographic }, place);
  const span = (values: FloatArray): string =>
    [1, -1].map((sign) => placeText([values[leastOf(values.length, (i) => sign * values[i])]])).join(" to ");
  const [across, up] = geographic ? ["longitudes", "latitudes"] : ["x", "y"];
  return new DataError(
    `the place ${placeText(place)} is outside ${what}, with ${across} from ${span(x)} and ${up} from ${span(y)}; the nearest position is ${placeText([x[found], y[found]])}`,
  );
}

/** The diagonal of a grid's cell. Of the two neighbours along a dimension, the further may be across a gap. */
function cellSize(from: (index: number) => number, found: number, shape: number[]): number {
  const indices = indicesAt(shape, found);
  const steps = rowMajorStrides(shape).map((stride, dim) => {
    const beside = [-1, 1].filter((side) => indices[dim] + side >= 0 && indices[dim] + side < shape[dim]);
    const distances = beside.map((side) => from(found + side * stride)).filter((distance) => distance > 0);
    return distances.length ? Math.min(...distances) : 0;
  });
  return Math.hypot(...steps);
}

/** The nearest sample's position in the arrays. With a `shape` they are a grid, and otherwise scattered. */
export function sampleNear(places: Places, place: Place, shape?: number[]): number {
  const found = nearestTo(places, place);
  const from = distancesFrom(places, [places.x[found], places.y[found]]);
  const spread = (): number => from(leastOf(places.x.length, (index) => -from(index)));
  const reach =
    (shape && cellSize(from, found, shape)) ||
    Math.max(REACH_OF_SPREAD * spread(), places.geographic ? LEAST_REACH_DEGREES : 0);
  if (distancesFrom(places, place)(found) > reach) throw outside(places, place, shape ? "the grid" : "the samples");
  return found;
}
