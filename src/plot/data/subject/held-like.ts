// Where to hold a dimension of one dataset, so that it goes with the slice of another.

import { minIndex } from "d3-array";
import type { Coordinate, Dimension, Field } from "../../../model/field.ts";
import { areStaggered, isAnonymous } from "../../../model/grid-dims.ts";
import { whole } from "../../../model/selection.ts";
import { toSeconds } from "../../../time/encoding.ts";
import type { LoadContext } from "../cache/context.ts";
import { indexTexts } from "./index-texts.ts";
import { convertedTo } from "./shared-axes.ts";
import type { Subject } from "./subject.ts";

/** In seconds for a time, else as a share of the value. */
export const SAME_TIME = 0.5;
const SAME_LEVEL = 1e-6;
const FULL_TURN = 360;

/** A slice that others go with. */
export interface Leader {
  context: LoadContext;
  subject: Subject;
}

interface Following {
  context: LoadContext;
  field: Field;
  dim: number;
}

export interface Held {
  index: number;
  /** Why this may not be the picture's own slice. */
  doubt?: string;
}

/** Of a coordinate along one dimension, with times in seconds. */
export function coordinateValues({ cached, remember }: LoadContext, coordinate: Coordinate): Promise<Float64Array> {
  const { time, path, index, recipe, shape } = coordinate;
  const slice = { address: { path, index, recipe }, raw: false, selection: shape.map(whole) };
  return remember(["coordinate values", slice], async () =>
    Float64Array.from(await cached("numbers", slice), (value) => (time ? toSeconds(time, value) : value)),
  );
}

function isOneDimension(a: Dimension, b: Dimension): boolean {
  const named = a.name === b.name || isAnonymous(a) || isAnonymous(b);
  const described = !a.coordinate || !b.coordinate || a.coordinate.path === b.coordinate.path;
  // Two ranges of as many years share all that.
  return a.size === b.size && named && described && !a.grouped && !b.grouped;
}

function gapBetween(a: number, b: number, { role }: Coordinate): number {
  const gap = Math.abs(a - b);
  return role === "longitude" ? Math.min(gap % FULL_TURN, FULL_TURN - (gap % FULL_TURN)) : gap;
}

/** Where a dimension's coordinate is nearest to a value of `target`; undefined where the two cannot be compared. */
export async function heldAtValue(
  { context, field, dim }: Following,
  target: Coordinate,
  wanted: number,
  name = target.name.trim(),
): Promise<Held | undefined> {
  const { coordinate } = field.dims[dim];
  if (coordinate?.dims.length !== 1) return undefined;
  const unitless = !coordinate.units !== !target.units && !target.time;
  const converted = unitless ? undefined : convertedTo(coordinate, target);
  if (!converted) return undefined;
  const values = await coordinateValues(context, target.time ? coordinate : converted);
  const gaps = values.subarray(0, field.shape[dim]).map((value) => gapBetween(value, wanted, target));
  const index = Math.max(0, minIndex(gaps));
  const size = target.role === "longitude" ? FULL_TURN : Math.abs(wanted);
  const same = gaps[index] <= (target.time ? SAME_TIME : SAME_LEVEL * size);
  if (!same) return { index, doubt: `the nearest to the picture's ${name}` };
  const opposed = target.role === "vertical" && wanted !== 0 && Boolean(coordinate.down) !== Boolean(target.down);
  return { index, doubt: opposed ? `though only one of that and the picture's ${name} grows downwards` : undefined };
}

async function heldByValue(following: Following, leader: Leader, match: number): Promise<Held | undefined> {
  const { name, coordinate: target } = leader.subject.field.dims[match];
  if (target?.dims.length !== 1) return undefined;
  const wanted = (await coordinateValues(leader.context, target))[leader.subject.plan.picks[match].start];
  return heldAtValue(following, target, wanted, name);
}

export async function heldByLabel(
  { context, field, dim }: Following,
  { subject }: Leader,
  match: number,
): Promise<Held | undefined> {
  if (!field.dims[dim].labels || !subject.field.dims[match].labels) return undefined;
  const wanted = subject.held.find((held) => held.dim === match)?.text ?? "";
  const index = (await indexTexts(context.cached, field, dim, whole(field.shape[dim])))?.indexOf(wanted) ?? -1;
  return index < 0 ? undefined : { index };
}

/** `match` is the leader's dimension for it, if there is one. */
export async function heldLike(following: Following, leader: Leader, match: number | undefined): Promise<Held> {
  const dimension = following.field.dims[following.dim];
  if (match === undefined)
    return { index: 0, doubt: dimension.size > 1 ? "the first, since the picture has no such dimension" : undefined };
  const other = leader.subject.field.dims[match];
  const { start } = leader.subject.plan.picks[match];
  const oneFile = following.context.view.file === leader.context.view.file;
  if (oneFile && isOneDimension(dimension, other)) return { index: start };
  const found = (await heldByLabel(following, leader, match)) ?? (await heldByValue(following, leader, match));
  if (found) return found;
  const sure = dimension.size === other.size && (other.size === 1 || (oneFile && areStaggered(dimension, other)));
  return {
    index: Math.min(start, dimension.size - 1),
    doubt: sure ? undefined : `by the index of ${other.name} alone`,
  };
}
