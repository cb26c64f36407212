import { attribute, numberOf, numbersIn, textOf } from "../../model/attributes.ts";
import { childPath, parentPath } from "../../model/path.ts";
import { type Dataset, findDataset, type Source } from "../../model/source.ts";
import { leftAsStored, soleNumber } from "../variable/packing.ts";
import { groupText, storedNumbers } from "../variable/remembered.ts";
import { type Restated, withNote, withPacking } from "../variable/restated.ts";

/** Numbers that are all the same may be stored for each frame. */
const MAX_REPEATS = 2 ** 16;

interface Term {
  /** NaN where it is not one number. */
  value: number;
  by: string;
}

/** `offset` corrects no values on a transformation or as a list, where it is a place, nor as the date that times count from. */
function offsetAttribute(dataset: Dataset): Term | undefined {
  const found = attribute(dataset, "offset");
  const places = attribute(dataset, "transformation_type", "vector", "depends_on", "stride", "offset_units");
  return found && !places && found.values.length === 1 && numbersIn(found).length === 1
    ? { value: soleNumber(found, 0), by: "the offset attribute" }
    : undefined;
}

async function termIn(source: Source, field: Dataset): Promise<Term> {
  const numbers = new Set(await storedNumbers(source, field, MAX_REPEATS));
  return { value: numbers.size === 1 ? [...numbers][0] : Number.NaN, by: field.path };
}

/** In NXcanSAS, the attribute names the field that holds the factor. */
async function factorAttribute(source: Source, dataset: Dataset): Promise<Term | undefined> {
  const name = textOf(dataset, "scaling_factor");
  const named = name && findDataset(source, childPath(parentPath(dataset.path), name));
  if (named) return termIn(source, named);
  const found = attribute(dataset, "scaling_factor");
  return found && { value: soleNumber(found, 1), by: "the scaling_factor attribute" };
}

/** In NXdata, FIELDNAME_`suffix`; for the signal, the older field `suffix` too. */
async function fieldTerm(source: Source, dataset: Dataset, suffix: string): Promise<Term | undefined> {
  const group = parentPath(dataset.path);
  if (groupText(source, group, "NX_class") !== "NXdata") return undefined;
  const signal = groupText(source, group, "signal");
  const isSignal = signal ? signal === dataset.name : numberOf(dataset, "signal") === 1;
  const axes = groupText(source, group, "axes")?.split(/[\s:,[\]]+/) ?? [];
  const names = [`${dataset.name}_${suffix}`, ...(isSignal ? [suffix] : [])];
  const [found] = names
    .filter((name) => name !== dataset.name && !axes.includes(name))
    .flatMap((name) => findDataset(source, childPath(group, name)) ?? []);
  return found && termIn(source, found);
}

/** The manual's older way: `transform` names a formula, and `scaling` and `offset` hold its numbers. */
function withTransform(dataset: Restated, transform: string): Restated {
  const scale = transform.includes("scaling") ? soleNumber(attribute(dataset, "scaling"), Number.NaN) : 1;
  const offset = transform.includes("offset") ? soleNumber(attribute(dataset, "offset"), Number.NaN) : 0;
  return /^(offset|scaling|scaling_offset)$/.test(transform) && scale && !Number.isNaN(offset)
    ? withPacking(dataset, scale, offset, `NeXus' transform "${transform}"`)
    : withNote(dataset, leftAsStored(dataset.path, `its transform "${transform}" is not understood`));
}

/** A value is (stored + offset) × scaling_factor. */
export async function nexusScaling(dataset: Restated, source: Source): Promise<Restated | undefined> {
  if (!groupText(source, parentPath(dataset.path), "NX_class")) return undefined;
  const transform = textOf(dataset, "transform");
  if (transform) return withTransform(dataset, transform);
  const factor = (await fieldTerm(source, dataset, "scaling_factor")) ?? (await factorAttribute(source, dataset));
  const offset = (await fieldTerm(source, dataset, "offset")) ?? offsetAttribute(dataset);
  const terms = [offset, factor].filter((term) => term !== undefined);
  const faulty = factor?.value === 0 ? factor : terms.find(({ value }) => !Number.isFinite(value));
  if (faulty) return withNote(dataset, leftAsStored(dataset.path, `${faulty.by} is not one usable number`));
  const scale = factor?.value ?? 1;
  const by = `${terms.map((term) => term.by).join(" and ")}, as NeXus' (stored + offset) × scaling_factor`;
  return withPacking(dataset, scale, (offset?.value ?? 0) * scale, by);
}
