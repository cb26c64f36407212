// The slice of a vector's component that goes with a picture.

import type { Address, Pick } from "../../../model/address.ts";
import { formatIndex, parseIndex, pickRange } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import type { Dimension, Field } from "../../../model/field.ts";
import { matchingDims } from "../../../model/grid-dims.ts";
import type { Note } from "../../../model/note.ts";
import { reason, warning } from "../../../model/note.ts";
import { lastIndex, single, whole } from "../../../model/selection.ts";
import { formatShape } from "../../../model/text.ts";
import type { LoadContext } from "../cache/context.ts";
import { computedFrom, OPERATION_NAMES } from "../subject/computed-field.ts";
import { heldLike } from "../subject/held-like.ts";
import { indexTexts } from "../subject/index-texts.ts";
import type { OpenedField } from "../subject/opened-field.ts";
import { heldAt, plottedDims } from "../subject/plan.ts";
import { borrowedGeometry, type DimMap, inUnitsOf, inverseOf } from "../subject/shared-axes.ts";
import type { Subject } from "../subject/subject.ts";
import { loadSubject } from "../subject/subject.ts";
import { overGrid } from "../subject/ungathered.ts";

/** The samples of `dimension` that cover those that are picked of `other`. */
function coveringPick(dimension: Dimension, other: Dimension, pick: Pick): Pick {
  const surplus = dimension.size - other.size;
  if (!surplus) return pickRange(pick);
  if (Math.abs(surplus) > 1) return pickRange(whole(dimension.size));
  const ends = [pick.start, lastIndex(pick)];
  const start = Math.max(0, Math.min(...ends) + Math.min(0, surplus));
  const last = Math.min(dimension.size - 1, Math.max(...ends) + Math.max(0, surplus));
  return pickRange({ start, count: last - start + 1, step: 1 });
}

/** Whether a component, by its own coordinates, lies on the same axes as the picture. */
function sharesAxes(picture: Subject, component: Subject, dimOf: DimMap): boolean {
  if (picture.geometry === "healpix") return component.geometry === "healpix";
  const axes = (["x", "y"] as const).map(
    (axis) =>
      [picture[axis], component[axis], component.plan[`${axis}Dim`] === dimOf(picture.plan[`${axis}Dim`])] as const,
  );
  return axes.every(([a, b, sameDim]) => a && b && a.role === b.role && (a.role || sameDim));
}

/** Where a mesh is involved, the dimensions of a component that lie otherwise than the picture's. They stay whole. */
function dimsOfOtherCells({ topology, geometry }: Field, { mesh, field }: Subject): number[] {
  const showsIndices = field.topology && !mesh;
  const areSame = topology?.key === mesh?.topology.key && topology?.location === mesh?.topology.location;
  return showsIndices || areSame ? [] : geometry.dims;
}

/** Done to each component, these give the same as done to the vectors. */
const LINEAR_OPERATIONS = ["mean", "sum", "trend", "anomaly"];

/** A component goes through the same steps as the picture. */
async function openComponent(context: LoadContext, { computed }: Subject, asked: Address): Promise<OpenedField> {
  const stored = await context.cached("field", { path: asked.path, raw: context.view.raw });
  if (!computed) {
    const { field, index } = overGrid(stored, asked.index);
    return { field, address: { path: asked.path, index } };
  }
  const steps = computed.map(({ step }) => step);
  const unfit = steps.find(({ op }) => !LINEAR_OPERATIONS.includes(op));
  if (unfit)
    throw new DataError(
      `the ${OPERATION_NAMES[unfit.op]} of each component makes no vector; leave the vectors out, or take the mean`,
    );
  return computedFrom(context, stored, asked, steps);
}

export async function componentOver(
  context: LoadContext,
  picture: Subject,
  asked: Address,
): Promise<{ subject: Subject; notes: Note[] }> {
  const { field, address: given } = await openComponent(context, picture, asked);
  const picks = parseIndex(given.index, field.shape);
  const plotted = plottedDims(picture.plan);
  const fixed = [...picks.keys()].filter((dim) => picks[dim].dropped);
  const apart = dimsOfOtherCells(field, picture);
  const matches = matchingDims(field.dims, picture.field.dims, apart.length ? [] : plotted, fixed);
  const dimOf = inverseOf(matches);
  const notes: Note[] = [];
  for (const [dim, dimension] of field.dims.entries()) {
    const match = matches[dim];
    if (picks[dim].dropped || picks[dim].count < dimension.size || apart.includes(dim)) continue;
    if (match !== undefined && plotted.includes(match)) {
      picks[dim] = coveringPick(dimension, picture.field.dims[match], picture.plan.picks[match]);
      continue;
    }
    const { index, doubt } = await heldLike({ context, field, dim }, { context, subject: picture }, match);
    picks[dim] = heldAt(index);
    if (!doubt) continue;
    const [value = index] = (await indexTexts(context.cached, field, dim, single(index))) ?? [];
    notes.push(warning(`vectors: drawn at ${dimension.name} = ${value}, ${doubt}`));
  }
  const address = { path: asked.path, index: formatIndex(picks, field.shape) };
  // A component may lack positions, or the coordinates that were picked for the picture may not fit it.
  const alone = await loadSubject(context, { address, field }, picture.needs).catch(() => undefined);
  context.checkpoint(0);
  if (alone && sharesAxes(picture, alone, dimOf))
    return { subject: { ...inUnitsOf(alone, picture), scales: picture.scales }, notes };
  const lie = field.numeric ? borrowedGeometry(picture, { address, field }, dimOf) : undefined;
  const shapes = [field, picture.field].map(({ path, shape }) => `${path} (${formatShape(shape)})`);
  if (!lie) throw new DataError(`the component ${shapes[0]} cannot be placed over ${shapes[1]}`);
  const subject: Subject = { ...picture, ...lie, address, field, complex: undefined, held: [] };
  const borrowed =
    picture.x && picture.y ? [reason(`vectors: ${field.path} takes its positions from ${picture.field.path}`)] : [];
  return { subject, notes: [...notes, ...borrowed] };
}
