// A dataset that is drawn with the lead: on its own grid, in the lead's units, and for the same date.

import { parseIndex } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import { degreesPer, type Field } from "../../../model/field.ts";
import { matchingDims } from "../../../model/grid-dims.ts";
import { type Note, reason, warning } from "../../../model/note.ts";
import type { LayerView } from "../../document/view.ts";
import type { LoadContext } from "../cache/context.ts";
import type { Leader } from "../subject/held-like.ts";
import type { Needs } from "../subject/needs.ts";
import type { OpenedField } from "../subject/opened-field.ts";
import { dimKey, plottedDims } from "../subject/plan.ts";
import { borrowedGeometry, type DimMap, inverseOf } from "../subject/shared-axes.ts";
import { checkNumeric, loadSubject, type Subject, subjectLying } from "../subject/subject.ts";
import { type Moment, otherDateNotes, sliceTimesOf } from "./by-date.ts";
import { fixedLevelOf } from "./by-place.ts";
import { followingSlice, isHeldInTime, undatedNotes } from "./following-slice.ts";
import { onLeadAxis, turnedLike } from "./lead-axes.ts";
import { samePlaces } from "./same-place.ts";

export interface Followed {
  subject: Subject;
  notes: Note[];
}

const SURFACE_NAMES = { earth: "the Earth", sky: "the sky" };

/** Where the file says so; not where only the size of a dimension suggests it. */
function knownSurfaceOf({ geometry, healpix }: Field): "earth" | "sky" | undefined {
  const guessed = geometry.kind === "healpix" && !healpix?.stated;
  return guessed || geometry.surface === "plane" ? undefined : geometry.surface;
}

function checkSurface({ dataFrame }: LayerView, field: Field, needs: Needs, leader: Leader | undefined): void {
  const leadSurface = leader?.context.view.dataFrame ? "sky" : leader && knownSurfaceOf(leader.subject.field);
  const [surface, wanted] = [dataFrame ? "sky" : knownSurfaceOf(field), leadSurface ?? needs.surface];
  if (surface && wanted && surface !== wanted)
    throw new DataError(`it lies on ${SURFACE_NAMES[surface]}, but the picture shows ${SURFACE_NAMES[wanted]}`);
}

function hasOwnPlace(
  { coords, xData }: LayerView,
  { geometry, dims, unplaced, topology }: Field,
  needs: Needs,
  lead: Subject,
  dimOf: DimMap,
): boolean {
  if (coords.length || xData || topology) return true;
  if (needs.space === "sphere")
    return geometry.geographic || ["healpix", "sweep"].includes(geometry.kind) || Boolean(unplaced);
  if (geometry.positions && lead.geometry !== "grid") return true;
  return plottedDims(lead.plan).some((dim) => dims[dimOf(dim) ?? -1]?.coordinate) && lead.geometry === "grid";
}

/** On the lead's very samples, for a dataset of its file and shape that says nothing of where it lies. */
async function onLeadSamples(
  context: LoadContext,
  opened: OpenedField,
  needs: Needs,
  leader: Leader,
): Promise<Followed | undefined> {
  const { field, address } = opened;
  const lead = leader.subject;
  if (context.view.file !== leader.context.view.file || needs.form !== "field" || needs.alongTime || lead.sweep)
    return undefined;
  const plotted = plottedDims(lead.plan);
  const fixed = parseIndex(address.index, field.shape).flatMap(({ dropped }, dim) => (dropped ? [dim] : []));
  const dimOf = inverseOf(matchingDims(field.dims, lead.field.dims, plotted, fixed));
  const fits = plotted.every(
    (dim) => field.shape[dimOf(dim) ?? -1] === lead.field.shape[dim] && !fixed.includes(dimOf(dim) ?? -1),
  );
  const pickedByHand = leader.context.view.coords.length > 0 || leader.context.view.xData !== null;
  const sameGrid = plotted.every(
    (dim) => field.dims[dimOf(dim) ?? -1]?.coordinate?.path === lead.field.dims[dim].coordinate?.path,
  );
  const takesPicked = pickedByHand && sameGrid && !context.view.coords.length;
  if (!fits || lead.geometry === "healpix" || (hasOwnPlace(context.view, field, needs, lead, dimOf) && !takesPicked))
    return undefined;
  const lie = borrowedGeometry(lead, opened, dimOf);
  if (!lie) return undefined;
  const placed = lead.x || lead.y;
  const notes = placed ? [reason(`it takes its positions from ${lead.field.path}, whose shape it has`)] : [];
  return { subject: await subjectLying(context, opened, needs, lie), notes };
}

const sweepFor = (view: LayerView, { context: { view: lead } }: Leader): number =>
  view.sweep || (view.file === lead.file ? lead.sweep : 0);

/** The layer's settings, completed so that it takes the lead's sweep, and runs along the lead's x where it shares only that. */
function guidedBy(
  view: LayerView,
  field: Field,
  needs: Needs,
  leader: Leader,
  matches: (number | undefined)[],
): LayerView {
  const alongX = inverseOf(matches)(leader.subject.plan.xDim);
  const sharesOnlyX = needs.form === "series" || needs.alongTime;
  const byIndex = !leader.subject.x && !leader.subject.y;
  return {
    ...view,
    sweep: sweepFor(view, leader),
    xDim: view.xDim ?? (sharesOnlyX && alongX !== undefined ? dimKey(field, alongX) : null),
    layout: view.layout ?? (byIndex || leader.context.view.layout === "grid" ? "grid" : null),
  };
}

async function onLeadAxes(context: LoadContext, alone: Subject, leader: Leader): Promise<Followed> {
  const lead = leader.subject;
  const { needs } = alone;
  if (needs.form === "series" || needs.alongTime) {
    const { coordinate, notes } = onLeadAxis(alone, lead, "x");
    return { subject: { ...alone, x: coordinate }, notes };
  }
  if (alone.geometry === "curves" || lead.geometry === "curves") return { subject: alone, notes: [] };
  if (alone.geometry === "sweep") {
    if (lead.x?.role !== "longitude" || [lead.x, lead.y].some((axis) => axis?.units && degreesPer(axis.units) !== 1))
      throw new DataError(
        "a sweep lies only over longitudes along x and latitudes along y, in degrees; a map can show both",
      );
    return { subject: alone, notes: [] };
  }
  const turned = needs.space === "plane" ? turnedLike(alone, lead) : alone;
  const [x, y] = [onLeadAxis(turned, lead, "x"), onLeadAxis(turned, lead, "y")];
  const subject = { ...turned, x: x.coordinate, y: y.coordinate };
  if (!(await samePlaces({ context, subject }, leader)))
    throw new DataError("its x and y are of another projection than the picture's; a map can show both");
  const otherSite = needs.space === "polar" && context.view.file !== leader.context.view.file;
  const centred = otherSite ? [warning("it is drawn about the picture's centre, wherever it was measured from")] : [];
  return { subject, notes: [...x.notes, ...y.notes, ...centred] };
}

async function placed(
  context: LoadContext,
  opened: OpenedField,
  needs: Needs,
  leader: Leader | undefined,
  matches: (number | undefined)[],
): Promise<Followed> {
  if (needs.space === "sphere") checkSurface(context.view, opened.field, needs, leader);
  if (!leader) return { subject: await loadSubject(context, opened, needs), notes: [] };
  const borrowing = await onLeadSamples(context, opened, needs, leader);
  if (borrowing) return borrowing;
  if (needs.space === "sphere") {
    const view = { ...context.view, sweep: sweepFor(context.view, leader) };
    return { subject: await loadSubject({ ...context, view }, opened, needs), notes: [] };
  }
  const guided = { ...context, view: guidedBy(context.view, opened.field, needs, leader, matches) };
  const overDegrees = [leader.subject.x?.role, leader.subject.y?.role].sort().join() === "latitude,longitude";
  return onLeadAxes(
    context,
    await loadSubject(guided, opened, overDegrees ? { ...needs, overDegrees } : needs),
    leader,
  );
}

/** There is no `leader` where the lead has no dataset, and no `now` where no layer before has a date. */
export async function follow(
  context: LoadContext,
  opened: OpenedField,
  needs: Needs,
  leader: Leader | undefined,
  now: Moment | undefined,
): Promise<Followed & { following: number[] }> {
  checkNumeric(opened);
  const { address, matches, following, absent, notes } = await followingSlice(context, opened, needs, leader, now);
  const { subject, notes: placing } = await placed(context, { ...opened, address }, needs, leader, matches);
  if (needs.scatter === "dots" && subject.geometry !== "points")
    throw new DataError("it has no scattered points to draw as dots");
  // A date that the user held is no surprise, and the legend gives it.
  const dating = now && !sliceTimesOf(opened.field) ? await otherDateNotes(context, subject, now) : [];
  const undated =
    now || (leader && isHeldInTime(leader.subject)) ? undatedNotes(subject, opened.address, following) : [];
  const level = await fixedLevelOf(context, opened.field);
  return { subject: { ...subject, absent, level }, following, notes: [...notes, ...dating, ...undated, ...placing] };
}
