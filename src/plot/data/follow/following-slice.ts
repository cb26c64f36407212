// The slice of a layer's dataset that goes with the lead's.

import { type Address, formatIndex, type Pick, parseIndex } from "../../../model/address.ts";
import type { Field } from "../../../model/field.ts";
import { alikeDims, isAnonymous } from "../../../model/grid-dims.ts";
import { type Note, warning } from "../../../model/note.ts";
import { single } from "../../../model/selection.ts";
import type { LoadContext } from "../cache/context.ts";
import { type Held, heldLike, type Leader } from "../subject/held-like.ts";
import { indexTexts } from "../subject/index-texts.ts";
import type { Needs } from "../subject/needs.ts";
import type { OpenedField } from "../subject/opened-field.ts";
import { heldAt, openDims, plottedDims } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";
import { type Freedom, heldAtDate, type Moment, sliceTimesOf } from "./by-date.ts";
import { heldAtLeadLevel } from "./by-level.ts";

/** What a dimension is called that runs through time without giving dates, as a climatology's does. */
const TIME_NAME = /^(t|times?|months?|seasons?|years?|days?|dayofyear|hours?)$/i;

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

/** Whether a dataset's picture needs a dimension, whatever the lead does with its own. */
function isDrawnAlong(field: Field, picks: Pick[], needs: Needs, dim: number): boolean {
  const { geometry, dims, display } = field;
  const isField = needs.form === "field";
  if (isField && needs.alongTime && display === "spectrogram") return openDims(field, picks, needs).length <= 2;
  const listsPoints = geometry.dims.length === 1 && geometry.dims[0] === dim;
  return listsPoints && ((isField && !needs.alongTime) || Boolean(dims[dim].coordinate?.time));
}

/** For the dimensions of time that have no dates, and so stay behind while the picture's date moves. */
export function undatedNotes({ field, held }: Subject, { index }: Address, following: number[]): Note[] {
  const picks = parseIndex(index, field.shape);
  return held.flatMap(({ dim, text }) => {
    const { name, size, coordinate } = field.dims[dim];
    const isTime = coordinate?.role === "time" || TIME_NAME.test(name);
    const staysBehind = isTime && size > 1 && !coordinate?.time && !picks[dim].dropped && !following.includes(dim);
    return staysBehind
      ? [warning(`it is drawn at ${name} = ${text}, as it has no dates to follow the picture by`)]
      : [];
  });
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

  const heldLikeLead = async (dim: number): Promise<Held | undefined> => {
    if (!leader) return undefined;
    if (matches[dim] === undefined) return heldAtLeadLevel(context, field, dim, leader);
    const isHeld = leader.subject.held.some((other) => other.dim === matches[dim]);
    return isHeld ? heldLike({ context, field, dim }, leader, matches[dim]) : undefined;
  };
  // Of the forecasts for a date, the one that looks as far ahead as the lead's, else the least far.
  const freedomOf = async (dim: number): Promise<Freedom> => {
    if (!isWhole(dim)) return { fixed: picks[dim].start };
    return field.dims[dim].coordinate?.time ? {} : { preferred: (await heldLikeLead(dim))?.index ?? 0 };
  };

  const times = sliceTimesOf(field);
  if (now && times?.dims.some(isWhole) && !needs.alongTime) {
    const following = times.dims.filter(isWhole);
    const freedoms = await Promise.all(times.dims.map(freedomOf));
    const { indices, absent, notes } = await heldAtDate(context, times, now, freedoms);
    for (const dim of following) hold(dim, indices[times.dims.indexOf(dim)]);
    Object.assign(slice, { absent, notes, following });
  }
  if (!leader) return slice;

  const { plan } = leader.subject;
  for (const dim of field.dims.keys()) {
    const found = isWhole(dim) && !isDrawnAlong(field, picks, needs, dim) && (await heldLikeLead(dim));
    if (!found) continue;
    const { index, doubt } = found;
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
