// Formats differ in which numbers mean "missing" unasked, and their tools in which attributes they heed.
import { fillsOf } from "../conventions/variable/fills.ts";
import { packingOf } from "../conventions/variable/packing.ts";
import type { ReadType, Stored } from "../conventions/variable/stored-numbers.ts";
import { asStored, holds, withStatedSign } from "../conventions/variable/stored-numbers.ts";
import { defaultFill, missingByDefault } from "../formats/netcdf/default-fill.ts";
import type { OutDataset, WriteOptions } from "../formats/write/content.ts";
import { plainType } from "../formats/write/retype.ts";
import type { Attributed } from "../model/attributes.ts";
import { attribute, numbersIn } from "../model/attributes.ts";
import type { DataType } from "../model/data-type.ts";
import { integer } from "../model/data-type.ts";
import type { Attribute, Dataset, FileSummary } from "../model/source.ts";
import type { TargetName } from "../model/targets.ts";
import { listOf } from "../model/values.ts";
import { removeAttributes, setAttribute } from "./piece.ts";
import type { NumberType, Watch } from "./unused-value.ts";
import { occurring, unusedValue } from "./unused-value.ts";

export type Format = FileSummary["format"];

const CDF_PAD = -1e30;

const readTypeOf = (node: Attributed, type: NumberType): ReadType =>
  withStatedSign(node, "", type, packingOf(node, "").packed).type;

/** The stored numbers that decode as missing. With `only`, those that one attribute marks. */
function markersOf(node: Attributed & Pick<Dataset, "unwritten">, type: NumberType, only?: Attribute): Stored[] {
  const { values } = fillsOf(only ? { attributes: [only] } : node, "", readTypeOf(node, type), packingOf(node, ""));
  return values.map((value) => asStored(value, { ...type, resigned: true }));
}

/** The numbers of some attributes as any tool takes them: just as they stand. */
function literalsOf(node: Attributed, type: NumberType, ...names: string[]): Stored[] {
  const numbers = names.flatMap((name) => numbersIn(node.attributes.find((one) => one.name === name)));
  return numbers.map((value) => asStored(value, type)).filter((value) => holds(type, value));
}

/** A marker of missing values in the type of the elements that it marks, where it fits. */
export function typedMarker(marker: Attribute, type: DataType): Attribute {
  if (type.class !== "integer" && type.class !== "float") return marker;
  const values = literalsOf({ attributes: [marker] }, type, marker.name);
  return values.length === marker.values.length ? { ...marker, type, values } : marker;
}

/** NetCDF's library takes only one `_FillValue`, of the variable's own type. */
function typeFill(dataset: OutDataset, type: NumberType): void {
  const given = dataset.attributes.find(({ name }) => name === "_FillValue");
  if (!given) return;
  const values = markersOf(dataset, type, given).slice(0, 1);
  const typed = { ...given, type, values, shape: given.values.length === 1 ? given.shape : undefined };
  const replacement = values.length ? typed : { ...given, name: "unused_FillValue" };
  dataset.attributes = dataset.attributes.map((one) => (one === given ? replacement : one));
}

function mark(dataset: OutDataset, type: NumberType, markers: Stored[]): void {
  const fills = attribute(dataset, "_FillValue") ? [] : markers.slice(0, 1);
  const listed = literalsOf(dataset, type, "missing_value");
  const more = markers.slice(fills.length).filter((marker) => !listed.includes(marker));
  if (fills.length) setAttribute(dataset, { name: "_FillValue", type, values: fills });
  if (more.length) setAttribute(dataset, { name: "missing_value", type, values: [...listed, ...more] });
}

/** Gives a fill value to a dataset in which the target's default is a value like any other. */
async function displaceDefault(dataset: OutDataset, type: NumberType, options: WriteOptions): Promise<void> {
  const fill = await unusedValue(dataset, type, options);
  if (fill !== undefined) return mark(dataset, type, [fill]);
  // Every number of the type occurs, so only a wider one has room.
  const [{ read }, readType] = [dataset, readTypeOf(dataset, type)];
  const Wider = type.bytes === 1 ? Int16Array : Int32Array;
  const widened = (values: unknown[]) => new Wider(values.map((value) => Number(asStored(Number(value), readType))));
  removeAttributes(dataset, /^_Unsigned$/);
  const wider = integer(2 * type.bytes);
  dataset.attributes = dataset.attributes.map((one) =>
    /^valid_/.test(one.name) && one.type.class === "integer" && readType.resigned
      ? { ...one, type: wider, values: widened(listOf(one.values)) }
      : one,
  );
  Object.assign(dataset, { type: wider, namedType: undefined });
  dataset.read = async (selection) => widened(listOf(await read(selection)));
}

export function formatOf(target: TargetName): Format {
  if (target === "hdf5") return "HDF5";
  return target.startsWith("cdf") ? "CDF" : "NetCDF";
}

function missingUnasked(target: TargetName, type: NumberType): Stored | undefined {
  if (formatOf(target) === "CDF") return type.class === "float" ? asStored(CDF_PAD, type) : undefined;
  // NetCDF-4 is written without filling, and then its tools take no byte as missing.
  if (target.startsWith("netcdf4")) return missingByDefault(type);
  return target === "hdf5" ? undefined : defaultFill(type);
}

/**
 * For a dataset that changes its format: what was missing stays so, and nothing else becomes so.
 * An attribute is added only where an element needs it. `input` is the dataset as its conventions restate it.
 */
export async function withMissingKept(
  original: OutDataset,
  input: Dataset | undefined,
  target: TargetName,
  watch: Watch,
  options: WriteOptions,
): Promise<OutDataset> {
  const dataset = { ...original };
  const type = plainType(dataset.type);
  if ((type.class !== "integer" && type.class !== "float") || dataset.nullSpace) return original;
  // What the surroundings mark is theirs to say in the output too.
  const byInput = input?.type.class === type.class ? markersOf(input, type) : [];
  const hasOwnFill = input && attribute(input, "_FillValue");
  const stated = markersOf(
    { attributes: dataset.attributes, unwritten: hasOwnFill ? undefined : input?.unwritten },
    type,
  );
  if (formatOf(target) === "NetCDF") typeFill(dataset, type);
  const heeded = literalsOf(dataset, type, "_FillValue", formatOf(target) === "CDF" ? "FILLVAL" : "missing_value");
  const unheeded = stated.filter((marker) => !heeded.includes(marker) && !Number.isNaN(marker));
  const missing = [...stated, ...byInput];
  const byDefault = attribute(dataset, "_FillValue") ? undefined : missingUnasked(target, type);
  const mistaken = byDefault === undefined || missing.includes(byDefault) ? [] : [byDefault];
  if (!watch.alarmed) return watch.over(dataset, [...unheeded, ...mistaken]);
  const found = await occurring(dataset, [...unheeded, ...mistaken], options);
  const markers = unheeded.filter((marker) => found.includes(marker));
  const isMistaken = mistaken.some((value) => found.includes(value));
  mark(dataset, type, isMistaken && !markers.length ? missing.slice(0, 1) : markers);
  if (isMistaken && !attribute(dataset, "_FillValue")) await displaceDefault(dataset, type, options);
  return dataset;
}
