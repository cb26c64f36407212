import { type Address, formatIndex, parseIndex, pickRange } from "../model/address.ts";
import { placesOf } from "../model/computing.ts";
import { DataError } from "../model/errors.ts";
import type { Field } from "../model/field.ts";
import { whole } from "../model/selection.ts";
import { sliceTimesOf } from "./data/follow/by-date.ts";
import type { LayerSubjects } from "./data/layer-data.ts";
import { isRemade } from "./data/subject/computed-field.ts";
import { heldAt, plottedDims } from "./data/subject/plan.ts";
import type { Subject } from "./data/subject/subject.ts";
import type { View } from "./document/view.ts";
import { edited } from "./edit.ts";
import { type Lineup, leadOf } from "./views/common/scene.ts";

/** A dimension that a slider, or a movie, moves through. */
export interface Dial {
  layer: number;
  subject: Subject;
  dim: number;
  name: string;
  size: number;
  /** Where it is held, in words. */
  text: string;
}

export function dialsOfLayer({ index, subjects: [subject] }: LayerSubjects): Dial[] {
  const dials = (subject?.held ?? []).map(({ dim, text }) => {
    const { name, size } = subject.field.dims[dim];
    return { layer: index, subject, dim, name, size, text };
  });
  return dials.filter(({ size }) => size > 1);
}

/** The picture's: the lead's, and where that has no dates, those of the first layer that has. */
export function dialsOf(lineup: Lineup): Dial[] {
  const { clock, layers } = lineup;
  const dates = clock ? dialsOfLayer(layers[clock.layer]).filter(({ dim }) => dim === clock.dim) : [];
  return [...dialsOfLayer(leadOf(lineup)), ...dates];
}

/** The place among `dials` of the one with a name or a number; without one, of time, or else the first. */
export function animatedDial(dials: Dial[], wanted?: string): number {
  if (!dials.length) throw new DataError("the picture has no other dimension to play along");
  const isTime = ({ subject: { field }, dim }: Dial): boolean =>
    field.dims[dim].coordinate?.role === "time" || sliceTimesOf(field)?.dims[0] === dim;
  if (wanted === undefined) return Math.max(0, dials.findIndex(isTime));
  const found = dials.findIndex(({ name, dim }) => name === wanted || String(dim) === wanted);
  if (found >= 0) return found;
  throw new DataError(
    `the picture cannot play along ${wanted}, only along ${dials.map(({ name }) => name).join(", ")}`,
  );
}

/** Without an `index` the dimension is left whole, so that a layer follows the lead along it. */
export function heldAddress(address: Address, field: Field, dim: number, index?: number): Address {
  const { shape } = field;
  const pick =
    index === undefined ? pickRange(whole(shape[dim])) : heldAt(Math.max(0, Math.min(shape[dim] - 1, index)));
  // The other places may give the ranges of reductions, which the result's shape would cut short.
  if (shape.some((_, other) => isRemade(field, other))) {
    const place = formatIndex([pick], [shape[dim]]);
    return { ...address, index: placesOf(address.index, shape.length).with(dim, place).join() };
  }
  return { ...address, index: formatIndex(parseIndex(address.index, shape).with(dim, pick), shape) };
}

/** The layer's other datasets that have this dimension move by as many steps, so that its panels stay as far apart. */
export function frameAt(view: View, lineup: Lineup, dial: Dial, position: number): View {
  const { subjects } = lineup.layers[dial.layer];
  const { data } = view.layers[dial.layer];
  const indexOf = (address: Address, { shape }: Field, dim: number): number =>
    parseIndex(address.index, shape)[dim].start;
  const steps = position - indexOf(data[0], dial.subject.field, dial.dim);
  const moved = data.map((address, i) => {
    const subject: Subject | undefined = subjects[(i * subjects.length) / data.length];
    if (!subject) return address;
    const { field, plan } = subject;
    const dim = i ? field.dims.findIndex(({ name, size }) => name === dial.name && size === dial.size) : dial.dim;
    if (dim < 0 || plottedDims(plan).includes(dim)) return address;
    return heldAddress(address, field, dim, indexOf(address, field, dim) + steps);
  });
  return edited(view, { data: moved }, dial.layer);
}
