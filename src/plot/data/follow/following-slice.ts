// The slice of a layer's dataset that goes with the lead's.

import { type Address, formatIndex, type Pick, parseIndex } from "../../../model/address.ts";
import type { Dimension, Field } from "../../../model/field.ts";
import { alikeDims, isAnonymous } from "../../../model/grid-dims.ts";
import { type Note, reason, warning } from "../../../model/note.ts";
import { indicesAt, single } from "../../../model/selection.ts";
import type { LoadContext } from "../cache/context.ts";
import { type Held, heldByLabel, heldLike, type Leader } from "../subject/held-like.ts";
import { indexTexts } from "../subject/index-texts.ts";
import type { Needs } from "../subject/needs.ts";
import type { OpenedField } from "../subject/opened-field.ts";
import { heldAt, openDims, plottedDims } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";
import { type Freedom, heldAtDate, type Moment, sliceTimesOf } from "./by-date.ts";
import { heldAtDatePart } from "./by-date-part.ts";
import { hasScatteredPlaces, heldAtLeadPlace, heldAtLeadValue } from "./by-place.ts";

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
  const reducedLike = ({ name }: Dimension): number | undefined =>
    [...lead.dims.keys()].find((dim) => lead.dims[dim].reduced && lead.dims[dim].name === name);
  const matches = alikeDims(dims, lead.dims).map((match, dim) => match ?? reducedLike(dims[dim]));
  if (shape.join() !== lead.shape.join()) return matches;
  const isFree = (dim: number): boolean =>
    !matches.includes(dim) && (isAnonymous(dims[dim]) || isAnonymous(lead.dims[dim]));
  return matches.map((match, dim) => match ?? (isFree(dim) ? dim : undefined));
}

/** Whether a dataset's picture needs a dimension, whatever the lead does with its own. */
function isDrawnAlong(field: Field, picks: Pick[], needs: Needs, dim: number): boolean {
  const { geometry, dims, display } = field;
  const isField = needs.form === "field";
  // A keogram has a latitude, but is not a grid with a series at each place.
  const isKeogram = dims[dim].coordinate?.role === "latitude" && !geometry.geographic;
  if (isField && needs.alongTime && (display === "spectrogram" || isKeogram))
    return openDims(field, picks, needs).length <= 2;
  const listsPoints = (geometry.dims.length === 1 || geometry.kind === "mesh") && geometry.dims.includes(dim);
  return listsPoints && ((isField && !needs.alongTime) || Boolean(dims[dim].coordinate?.time));
}

const runsThroughTime = ({ name, coordinate }: Dimension): boolean =>
  coordinate?.role === "time" || TIME_NAME.test(name);

/** Whether a slice is of one time, though that may have no date. */
export const isHeldInTime = ({ field, held }: Subject): boolean =>
  held.some(({ dim }) => runsThroughTime(field.dims[dim]));

/** For the dimensions of time that have no dates, and so stay behind while the picture's time moves. */
export function undatedNotes({ field, held }: Subject, { index }: Address, following: number[]): Note[] {
  const picks = parseIndex(index, field.shape);
  return held.flatMap(({ dim, text }) => {
    const { name, size, coordinate } = field.dims[dim];
    const isUndated = runsThroughTime(field.dims[dim]) && size > 1 && !coordinate?.time;
    return isUndated && !picks[dim].dropped && !following.includes(dim)
      ? [warning(`it is drawn at ${name} = ${text}, as it has no dates to follow the picture by`)]
      : [];
  });
}

/** A layer's slice while its dimensions are being held, one kind after another. */
class SliceInMaking {
  readonly context: LoadContext;
  readonly field: Field;
  readonly needs: Needs;
  readonly picks: Pick[];
  readonly slice: FollowingSlice;

  constructor(context: LoadContext, { address, field }: OpenedField, needs: Needs, lead: Field | undefined) {
    this.context = context;
    this.field = field;
    this.needs = needs;
    this.picks = parseIndex(address.index, field.shape);
    this.slice = { address, matches: lead ? matchesOf(field, lead) : [], following: [], notes: [] };
  }

  isWhole(dim: number): boolean {
    return !this.picks[dim].dropped && this.picks[dim].count === this.field.shape[dim];
  }

  isFree(dim: number): boolean {
    return this.isWhole(dim) && !isDrawnAlong(this.field, this.picks, this.needs, dim);
  }

  hold(dim: number, index: number): void {
    this.picks[dim] = heldAt(index);
    this.slice.address = { ...this.slice.address, index: formatIndex(this.picks, this.field.shape) };
  }

  follow(dim: number, index: number): void {
    this.hold(dim, index);
    this.slice.following.push(dim);
  }

  async warnOf(dims: number[], doubt: string | undefined): Promise<void> {
    if (!doubt) return;
    const phrases = dims.map(async (dim) => {
      const { start } = this.picks[dim];
      const [text = start] = (await indexTexts(this.context.cached, this.field, dim, single(start))) ?? [];
      return `${this.field.dims[dim].name} = ${text}`;
    });
    this.slice.notes.push(warning(`it is drawn at ${(await Promise.all(phrases)).join(", ")}, ${doubt}`));
  }
}

async function heldLikeLead(
  { context, field, slice }: SliceInMaking,
  dim: number,
  leader: Leader,
): Promise<Held | undefined> {
  const match = slice.matches[dim];
  const { held, field: lead } = leader.subject;
  if (match === undefined) return heldAtLeadValue(context, field, dim, leader);
  if (!held.some((other) => other.dim === match)) return undefined;
  // A longitude is matched with the x of a projected or curvilinear grid, which does not measure the same.
  const isUnlike = field.dims[dim].coordinate?.role !== lead.dims[match].coordinate?.role;
  const byValue = isUnlike ? await heldAtLeadValue(context, field, dim, leader) : undefined;
  return byValue ?? heldLike({ context, field, dim }, leader, match);
}

async function followDate(making: SliceInMaking, now: Moment, leader: Leader | undefined): Promise<void> {
  const { context, field, picks, slice } = making;
  const times = sliceTimesOf(field);
  const following = times?.dims.filter((dim) => making.isWhole(dim)) ?? [];
  if (!times || !following.length) return;
  // Of the forecasts for a date, the one that looks as far ahead as the lead's, else the least far.
  const freedomOf = async (dim: number): Promise<Freedom> => {
    if (!making.isWhole(dim)) return { fixed: picks[dim].start };
    if (field.dims[dim].coordinate?.time) return {};
    return { preferred: (leader && (await heldLikeLead(making, dim, leader)))?.index ?? 0 };
  };
  const { indices, absent, notes } = await heldAtDate(
    context,
    times,
    now,
    await Promise.all(times.dims.map(freedomOf)),
  );
  for (const dim of following) making.follow(dim, indices[times.dims.indexOf(dim)]);
  Object.assign(slice, { absent, notes });
}

async function followDateParts(making: SliceInMaking, now: Moment, lead: Field | undefined): Promise<void> {
  const { context, field, slice } = making;
  for (const [dim, { name }] of field.dims.entries()) {
    const isLeadsToo = lead?.dims.some((other) => other.name === name && !other.coordinate?.time);
    const part = making.isWhole(dim) && !isLeadsToo && (await heldAtDatePart(context, field, dim, now));
    if (!part) continue;
    making.follow(dim, Math.max(0, part.index));
    if (part.index < 0) slice.absent = true;
    slice.notes.push(
      part.index < 0
        ? warning(`it is left out, as it has nothing for ${part.wanted}`)
        : reason(`it follows the picture's date to ${part.wanted}`),
    );
  }
}

/** The same index, or the same x and y, is another place in another set of stations or on another grid. */
async function followPlace(making: SliceInMaking, leader: Leader): Promise<void> {
  const { context, field, slice } = making;
  const { dims } = field.geometry;
  const plotted = plottedDims(leader.subject.plan);
  const isOpen = (dim: number): boolean => making.isFree(dim) && !plotted.includes(slice.matches[dim] ?? -1);
  if (!hasScatteredPlaces(field) || !dims.every(isOpen)) return;
  const matches = dims.map((dim) => slice.matches[dim]);
  if (context.view.file === leader.context.view.file && !matches.includes(undefined)) return;
  if (matches[0] !== undefined && (await heldByLabel({ context, field, dim: dims[0] }, leader, matches[0]))) return;
  const found = await heldAtLeadPlace(context, field, leader);
  if (!found) return;
  const sizes = found.dims.map((dim) => field.shape[dim]);
  for (const [at, index] of indicesAt(sizes, found.offset).entries()) making.follow(found.dims[at], index);
  await making.warnOf(found.dims, found.doubt);
}

/** Dimensions that the address leaves whole follow the lead, or `now` for its times. */
export async function followingSlice(
  context: LoadContext,
  opened: OpenedField,
  needs: Needs,
  leader: Leader | undefined,
  now: Moment | undefined,
): Promise<FollowingSlice> {
  const making = new SliceInMaking(context, opened, needs, leader?.subject.field);
  const { field, picks, slice } = making;
  if (now && !needs.alongTime) {
    await followDate(making, now, leader);
    await followDateParts(making, now, leader?.subject.field);
  }
  if (!leader) return slice;

  await followPlace(making, leader);
  for (const dim of field.dims.keys()) {
    const found = making.isFree(dim) && (await heldLikeLead(making, dim, leader));
    if (!found) continue;
    making.follow(dim, found.index);
    await making.warnOf([dim], found.doubt);
  }

  // A reduction of the lead has no one slice for the layer to go with.
  for (const [dim, match] of slice.matches.entries()) {
    if (match === undefined || !leader.subject.field.dims[match].reduced || field.dims[dim].reduced) continue;
    if (!making.isFree(dim) || field.shape[dim] < 2) continue;
    making.hold(dim, 0);
    await making.warnOf([dim], "while the picture is reduced over that dimension; give the layer a reduction too");
  }

  // Left open, a dimension that the lead lacks could take the place of one of its axes.
  const { plan } = leader.subject;
  const hasBothAxes = plan.yDim !== undefined && plottedDims(plan).every((dim) => slice.matches.includes(dim));
  if (hasBothAxes && needs.form === "field" && !needs.alongTime)
    for (const dim of openDims(field, picks, needs))
      if (slice.matches[dim] === undefined) making.hold(dim, picks[dim].start);
  return slice;
}
