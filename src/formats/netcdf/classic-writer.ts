import type { DataType } from "../../model/data-type.ts";
import { typeName } from "../../model/data-type.ts";
import { baseName } from "../../model/path.ts";
import { product } from "../../model/selection.ts";
import type { Attribute } from "../../model/source.ts";
import { OutputFile } from "../io/output-file.ts";
import type { Writer } from "../write/content.ts";
import { progressOf, Refusals } from "../write/content.ts";
import { bigEndian, packed, packedSize, slabsIn, textBytes } from "../write/elements.ts";
import { writeVerified } from "../write/verify.ts";
import { CLASSIC_TAGS, CLASSIC_TYPES, padded } from "./classic-header.ts";
import { defaultFill } from "./default-fill.ts";
import { CLASSIC_NETCDF } from "./format.ts";
import type { NetcdfModel, NetcdfVariable } from "./write-model.ts";
import { netcdfModel } from "./write-model.ts";

const TITLES: Record<number, string> = { 1: "classic NetCDF", 2: "64-bit offset NetCDF", 5: "CDF-5" };
const MAX_COUNT = 2 ** 31 - 1;
const MAX_VARIABLE_BYTES = 2 ** 32 - 4;

const isRecord = ({ dimensions }: NetcdfVariable): boolean => dimensions[0]?.unlimited ?? false;

/** Of one record, for a record variable. */
const bytesOf = (variable: NetcdfVariable): number =>
  product(variable.shape.slice(Number(isRecord(variable)))) * packedSize(variable.type);

function headerOf(
  version: number,
  { groups, dimensions, variables }: NetcdfModel,
  begins: Map<NetcdfVariable, number>,
): Buffer {
  const unsigned = (value: number, size: number): Buffer =>
    bigEndian(new Uint8Array(BigUint64Array.of(BigInt(value)).buffer), 8).subarray(8 - size);
  const count = (value: number): Buffer => unsigned(value, version === 5 ? 8 : 4);
  const filled = (bytes: Uint8Array): Uint8Array[] => [bytes, Buffer.alloc(padded(bytes.length) - bytes.length)];
  const name = (text: string): Uint8Array[] => [count(Buffer.byteLength(text)), ...filled(Buffer.from(text))];
  const code = (type: DataType): Buffer =>
    unsigned(Number(Object.entries(CLASSIC_TYPES).find(([, classic]) => typeName(classic) === typeName(type))?.[0]), 4);
  const list = <T>(tag: number, items: T[], write: (item: T) => Uint8Array[]): Uint8Array[] => [
    unsigned(items.length ? tag : 0, 4),
    count(items.length),
    ...items.flatMap(write),
  ];
  const attributes = (all: Attribute[]): Uint8Array[] =>
    list(CLASSIC_TAGS.attribute, all, (attribute) => {
      const type: DataType = attribute.type.class === "string" ? { class: "char" } : attribute.type;
      const bytes =
        attribute.type.class === "string"
          ? textBytes(String(attribute.values[0]))
          : bigEndian(packed(attribute.values, type), packedSize(type));
      return [...name(attribute.name), code(type), count(bytes.length / packedSize(type)), ...filled(bytes)];
    });
  return Buffer.concat([
    Buffer.from(`CDF${String.fromCharCode(version)}`),
    count(dimensions.find(({ unlimited }) => unlimited)?.size ?? 0),
    ...list(CLASSIC_TAGS.dimension, dimensions, (dimension) => [
      ...name(dimension.name),
      count(dimension.unlimited ? 0 : dimension.size),
    ]),
    ...attributes(groups[0].attributes),
    ...list(CLASSIC_TAGS.variable, variables, (variable) => [
      ...name(baseName(variable.path)),
      count(variable.dimensions.length),
      ...variable.dimensions.map((dimension) => count(dimensions.indexOf(dimension))),
      ...attributes(variable.attributes),
      code(variable.type),
      count(version === 5 ? padded(bytesOf(variable)) : Math.min(2 ** 32 - 1, padded(bytesOf(variable)))),
      unsigned(begins.get(variable) ?? 0, version === 1 ? 4 : 8),
    ]),
  ]);
}

interface Layout {
  /** In the order of the file: the record variables come last. */
  stored: NetcdfVariable[];
  begins: Map<NetcdfVariable, number>;
  recordSize: number;
  end: number;
}

function layoutOf(version: number, model: NetcdfModel): Layout {
  const records = model.variables.filter(isRecord);
  const stored = [...model.variables.filter((variable) => !isRecord(variable)), ...records];
  const begins = new Map<NetcdfVariable, number>();
  let end = headerOf(version, model, begins).length;
  for (const variable of stored) {
    begins.set(variable, end);
    end += padded(bytesOf(variable));
  }
  const firstRecord = begins.get(records[0]) ?? end;
  const recordSize = records.length === 1 ? bytesOf(records[0]) : end - firstRecord;
  return { stored, begins, recordSize, end: firstRecord + recordSize * (records[0]?.shape[0] ?? 0) };
}

function refuseTooLarge(version: number, { stored, begins }: Layout, refusals: Refusals): void {
  if (version === 5) return;
  for (const [variable, begin] of begins) {
    const startsTooLate = version === 1 && begin > MAX_COUNT;
    const isTooLong = bytesOf(variable) > MAX_VARIABLE_BYTES && variable !== stored.at(-1);
    if (startsTooLate || isTooLong || variable.shape.some((size) => size > MAX_COUNT))
      refusals.add(variable.path, "too large: use netcdf-cdf5 or netcdf4");
  }
}

/** The format pads a variable, or each record of it, with its fill value. */
function paddingOf(variable: NetcdfVariable, length: number): Buffer {
  const { type, attributes } = variable;
  if (!length) return Buffer.alloc(0);
  const [stated] = attributes.find(({ name }) => name === "_FillValue")?.values ?? [];
  if (type.class === "char") return Buffer.alloc(length, textBytes(typeof stated === "string" ? stated : "")[0] ?? 0);
  const fill = typeof stated === "number" ? stated : (defaultFill(type) ?? 0);
  return Buffer.alloc(length, bigEndian(packed([fill], type), packedSize(type)));
}

/** Its values lie in runs of `bytesOf(variable)`, which start `stride` bytes apart. */
async function writeValues(
  file: OutputFile,
  variable: NetcdfVariable & { begin: number; stride: number },
  advance: (elements: number) => Promise<void>,
): Promise<void> {
  const { begin, stride } = variable;
  const size = bytesOf(variable);
  const padding = paddingOf(variable, Math.min(stride, padded(size)) - size);
  let done = 0;
  for (const slab of slabsIn(variable)) {
    const values = await variable.read(slab);
    const bytes = bigEndian(packed(values, variable.type), packedSize(variable.type));
    for (let at = 0; at < bytes.length; ) {
      const within = done % size;
      const piece = stride === size ? bytes : bytes.subarray(at, at + size - within);
      const needsPadding = padding.length > 0 && within + piece.length === size;
      const start = begin + Math.floor(done / size) * stride + within;
      file.write(needsPadding ? Buffer.concat([piece, padding]) : piece, start);
      at += piece.length;
      done += piece.length;
    }
    await advance(values.length);
  }
}

/** `version` is the fourth byte of the file: 1, 2 or 5. */
export const classicWriter =
  (version: number): Writer =>
  async (content, options) => {
    const refusals = new Refusals(TITLES[version], content);
    const model = await netcdfModel(content, { allIntegers: version === 5, enhanced: false }, options, refusals);
    refusals.throwIfAny();
    const layout = layoutOf(version, model);
    refuseTooLarge(version, layout, refusals);
    refusals.throwIfAny();
    const { stored, begins, recordSize, end } = layout;
    const groups = [{ ...model.groups[0], dimensions: model.dimensions }];
    const datasets = stored.map((variable) => ({
      ...variable,
      dims: variable.dimensions,
      namedType: undefined,
      begin: begins.get(variable) ?? 0,
      stride: isRecord(variable) ? recordSize : padded(bytesOf(variable)),
    }));
    return (path) =>
      writeVerified(path, { format: CLASSIC_NETCDF, groups, datasets }, options, (variables, writing) =>
        OutputFile.assembling(path, async (file) => {
          const advance = progressOf(variables, writing);
          file.write(headerOf(version, model, begins));
          for (const variable of variables) await writeValues(file, variable, advance);
          file.extendTo(end);
        }),
      );
  };
