import { attribute, numberAttribute } from "../../model/attributes.ts";
import { type Note, type Noted, reason } from "../../model/note.ts";
import type { Attribute, Dataset } from "../../model/source.ts";

/** A dataset with what other conventions say of its values, in CF's attributes. */
export interface Restated extends Dataset, Noted {
  /** A further factor for each index of one dimension, which CF has no attribute for. It applies before the offset. */
  channelFactors?: { dim: number; factors: number[]; offset: number };
  /** Why its packing may not mean what CF says. They show wherever the packing is applied. */
  packingDoubts?: Note[];
}

const origins = new WeakMap<Attribute, string>();

/** Marks an attribute in CF's terms as standing for one that the file has under another name. */
export function standingFor(origin: string, restated: Attribute): Attribute {
  origins.set(restated, origin);
  return restated;
}

/** The name under which the user finds an attribute in the file. */
export const statedName = (found: Attribute): string => origins.get(found) ?? found.name;

export const withNote = (dataset: Restated, note: Note): Restated => ({
  ...dataset,
  notes: [...(dataset.notes ?? []), note],
});

/** `added` take the place of any attributes of their names. */
export function withAttributes(dataset: Restated, added: Attribute[], note: Note): Restated {
  if (!added.length) return dataset;
  const replaced = added.map(({ name }) => attribute(dataset, name));
  const kept = dataset.attributes.filter((found) => !replaced.includes(found));
  return withNote({ ...dataset, attributes: [...kept, ...added] }, note);
}

/** `by` names what stated the packing. */
export function withPacking(dataset: Restated, scale: number, offset: number, by: string): Restated {
  if (scale === 1 && offset === 0) return dataset;
  const terms = [numberAttribute("scale_factor", scale), numberAttribute("add_offset", offset)];
  const packing = terms.map((term): Attribute => ({ ...term, shape: [] }));
  return withAttributes(
    dataset,
    packing,
    reason(`packing: scale_factor and add_offset of ${dataset.path} follow from ${by}`),
  );
}
