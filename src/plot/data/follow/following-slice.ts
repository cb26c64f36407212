// The slice of a layer's dataset that goes with the lead's.

import { type Address, formatIndex, parseIndex } from "../../../model/address.ts";
import type { Field } from "../../../model/field.ts";
import { alikeDims, isAnonymous } from "../../../model/grid-dims.ts";
import { type Note, warning } from "../../../model/note.ts";
import { single } from "../../../model/selection.ts";
import type { LoadContext } from "../cache/context.ts";
import { heldLike, type Leader } from "../subject/held-like.ts";
import { indexTexts } from "../subject/index-texts.ts";
import type { Needs } from "../subject/needs.ts";
import type { OpenedField } from "../subject/opened-field.ts";
import { heldAt, openDims, plottedDims } from "../subject/plan.ts";
import { heldAtDate, type Moment, sliceTimesOf } from "./by-date.ts";

export interface FollowingSlice {
  address: Address;
  /** The lead's dimension for each of the dataset's. */
  matches: (number | undefined)[];
  /** The dimensions that move with the picture. */
  following: number[];
  absent?: boolean;
  notes: Note[];
}

/** Plain arrays of one shape are taken to be alike throughout. */
function matchesOf({ dims, shape }: Field, lead: Field): (number | undefined)[] {
  const matches = alikeDims(dims, lead.dims);
  if (shape.join() !== lead.shape.join()) return matches;
  const isFree = (dim: number): boolean =>
    !matches.includes(dim) && (isAnonymous(dims[dim]) || isAnonymous(lead.dims[dim]));
  return matches.map((match, dim) => match ?? (isFree(dim) ? dim : undefined));
}

/** Dimensions that the address leaves whole follow the lead, or `now` for its times. */
export async function followingSlice(
  context: LoadContext,
  { address, field }: OpenedField,
  needs: Needs,
  leader: Leader | undefined,
  now: Moment | undefined,
): Promise<FollowingSlice> {
  const picks = parseIndex(address.index, field.shape);
  const matches = leader ? matchesOf(field, leader.subject.field) : [];
  const isWhole = (dim: number): boolean => !picks[dim].dropped && picks[dim].count === field.shape[dim];
  const slice: FollowingSlice = { address, matches, following: [], notes: [] };
  const hold = (dim: number, index: number): void => {
    picks[dim] = heldAt(index);
    slice.address = { ...address, index: formatIndex(picks, field.shape) };
  };

  const times = sliceTimesOf(field);
  if (now && times && isWhole(times.dims[0]) && !needs.alongTime) {
    const { index, absent, notes } = await heldAtDate(context, times, now);
    hold(times.dims[0], index);
    Object.assign(slice, { absent, notes, following: [...times.dims] });
  }
  if (!leader) return slice;

  const { held, plan } = leader.subject;
  const placed = field.geometry.dims.length === 1 ? field.geometry.dims : [];
  for (const [dim, match] of matches.entries()) {
    if (!isWhole(dim) || placed.includes(dim) || !held.some((other) => other.dim === match)) continue;
    const { index, doubt } = await heldLike({ context, field, dim }, leader, match);
    hold(dim, index);
    slice.following.push(dim);
    if (!doubt) continue;
    const [text = index] = (await indexTexts(context.cached, field, dim, single(index))) ?? [];
    slice.notes.push(warning(`it is drawn at ${field.dims[dim].name} = ${text}, ${doubt}`));
  }

  // Left open, a dimension that the lead lacks could take the place of one of its axes.
  const hasBothAxes = plan.yDim !== undefined && plottedDims(plan).every((dim) => matches.includes(dim));
  if (hasBothAxes && needs.form === "field" && !needs.alongTime)
    for (const dim of openDims(field, picks, needs)) if (matches[dim] === undefined) hold(dim, picks[dim].start);
  return slice;
}
