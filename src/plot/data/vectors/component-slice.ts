// The slice of a vector's component that goes with a picture.

import { minIndex } from "d3-array";
import type { Address, Pick } from "../../../model/address.ts";
import { formatIndex, parseIndex, pickRange } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import type { Coordinate, Dimension, Field } from "../../../model/field.ts";
import { areStaggered, isAnonymous, matchingDims, movedTo } from "../../../model/grid-dims.ts";
import type { Note } from "../../../model/note.ts";
import { reason, warning } from "../../../model/note.ts";
import { lastIndex, single, whole } from "../../../model/selection.ts";
import { formatShape } from "../../../model/text.ts";
import { calendarOf, toSeconds } from "../../../time/encoding.ts";
import type { LoadContext } from "../cache/context.ts";
import type { Subject } from "../subject/subject.ts";
import { coordinateSlice, indexTexts, loadSubject } from "../subject/subject.ts";

/** In seconds for a time, else as a share of the value. */
const SAME_TIME = 0.5;
const SAME_LEVEL = 1e-6;

interface Held {
  index: number;
  /** Why this may not be the picture's own slice. */
  doubt?: string;
}

function areComparable(a: Coordinate, b: Coordinate): boolean {
  if (a.dims.length !== 1 || b.dims.length !== 1) return false;
  return a.time && b.time ? calendarOf(a.time) === calendarOf(b.time) : a.units === b.units;
}

async function valuesOf({ cached }: LoadContext, field: Field, coordinate: Coordinate): Promise<number[]> {
  const { time } = coordinate;
  const values = await cached("numbers", coordinateSlice(coordinate, field.shape.map(whole)));
  return Array.from(values, (value) => (time ? toSeconds(time, value) : value));
}

/** Where to hold a component's dimension, for the picture's `match` of it. */
async function heldLike(
  context: LoadContext,
  picture: Subject,
  match: number | undefined,
  field: Field,
  own: Dimension,
): Promise<Held> {
  if (match === undefined)
    return { index: 0, doubt: own.size > 1 ? "the first, since the picture has no such dimension" : undefined };
  const [other, { start }] = [picture.field.dims[match], picture.plan.picks[match]];
  const alike = other.size === own.size && (other.name === own.name || isAnonymous(other) || isAnonymous(own));
  if (alike) return { index: start };
  if (!own.coordinate || !other.coordinate || !areComparable(own.coordinate, other.coordinate)) {
    const sure = areStaggered(own, other) && own.size === other.size;
    return { index: Math.min(start, own.size - 1), doubt: sure ? undefined : `by the index of ${other.name} alone` };
  }
  const wanted = (await valuesOf(context, picture.field, other.coordinate))[start];
  const gaps = (await valuesOf(context, field, own.coordinate)).map((value) => Math.abs(value - wanted));
  const index = Math.max(0, minIndex(gaps));
  const same = gaps[index] <= (own.coordinate.time ? SAME_TIME : SAME_LEVEL * Math.abs(wanted));
  return { index, doubt: same ? undefined : `the nearest to the picture's ${other.name}` };
}

/** The samples of `own` that cover those that are picked of `other`. */
function coveringPick(own: Dimension, other: Dimension, pick: Pick): Pick {
  const surplus = own.size - other.size;
  if (!surplus) return pickRange(pick);
  if (Math.abs(surplus) > 1) return pickRange(whole(own.size));
  const ends = [pick.start, lastIndex(pick)];
  const start = Math.max(0, Math.min(...ends) + Math.min(0, surplus));
  const last = Math.min(own.size - 1, Math.max(...ends) + Math.max(0, surplus));
  return pickRange({ start, count: last - start + 1, step: 1 });
}

/** Whether a component, by its own coordinates, lies on the same axes as the picture. */
function sharesAxes(picture: Subject, own: Subject, dimOf: (dim?: number) => number | undefined): boolean {
  if (picture.geometry === "healpix") return own.geometry === "healpix";
  const axes = (["x", "y"] as const).map(
    (axis) => [picture[axis], own[axis], own.plan[`${axis}Dim`] === dimOf(picture.plan[`${axis}Dim`])] as const,
  );
  return axes.every(([a, b, sameDim]) => a && b && a.role === b.role && (a.role || sameDim));
}

/** A component on the picture's own coordinates. */
function borrowing(
  picture: Subject,
  address: Address,
  field: Field,
  dimOf: (dim?: number) => number | undefined,
): Subject | undefined {
  const { xDim, yDim } = picture.plan;
  const fits = (dim?: number): boolean =>
    dim === undefined || Math.abs(field.shape[dimOf(dim) ?? -1] - picture.field.shape[dim]) <= 1;
  const [x, y] = [picture.x, picture.y].map(
    (coordinate) => coordinate && movedTo(coordinate, field, coordinate.dims.map(dimOf)),
  );
  if (!fits(xDim) || !fits(yDim) || (picture.x && !x) || (picture.y && !y) || !field.numeric) return undefined;
  const plan = { picks: parseIndex(address.index, field.shape), xDim: dimOf(xDim), yDim: dimOf(yDim) };
  return { ...picture, address, field, plan, x, y, complex: false, held: [] };
}

export async function componentOver(
  context: LoadContext,
  picture: Subject,
  asked: Address,
): Promise<{ subject: Subject; notes: Note[] }> {
  const field = await context.cached("field", { path: asked.path, raw: context.view.raw });
  const picks = parseIndex(asked.index, field.shape);
  const plotted = [picture.plan.xDim, picture.plan.yDim].filter((dim) => dim !== undefined);
  const fixed = [...picks.keys()].filter((dim) => picks[dim].dropped);
  const matches = matchingDims(field.dims, picture.field.dims, plotted, fixed);
  const dimOf = (dim?: number): number | undefined =>
    dim !== undefined && matches.includes(dim) ? matches.indexOf(dim) : undefined;
  const notes: Note[] = [];
  for (const [dim, own] of field.dims.entries()) {
    const match = matches[dim];
    if (picks[dim].dropped || picks[dim].count < own.size) continue;
    if (match !== undefined && plotted.includes(match)) {
      picks[dim] = coveringPick(own, picture.field.dims[match], picture.plan.picks[match]);
      continue;
    }
    const { index, doubt } = await heldLike(context, picture, match, field, own);
    picks[dim] = { ...pickRange(single(index)), dropped: true };
    if (!doubt) continue;
    const [value = index] = (await indexTexts(context.cached, field, dim, single(index))) ?? [];
    notes.push(warning(`vectors: drawn at ${own.name} = ${value}, ${doubt}`));
  }
  const address = { path: asked.path, index: formatIndex(picks, field.shape) };
  // A component may lack positions, or the coordinates that were picked for the picture may not fit it.
  const own = await loadSubject(context, address, picture.kind).catch(() => undefined);
  context.checkpoint(0);
  if (own && sharesAxes(picture, own, dimOf)) return { subject: own, notes };
  const subject = borrowing(picture, address, field, dimOf);
  const shapes = [field, picture.field].map(({ path, shape }) => `${path} (${formatShape(shape)})`);
  if (!subject) throw new DataError(`the component ${shapes[0]} cannot be placed over ${shapes[1]}`);
  const borrowed =
    picture.x && picture.y ? [reason(`vectors: ${field.path} takes its positions from ${picture.field.path}`)] : [];
  return { subject, notes: [...notes, ...borrowed] };
}
