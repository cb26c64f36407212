import type { Scratch } from "../../model/scratch.ts";
import { product, rowMajorStrides, type Selection, whole } from "../../model/selection.ts";
import type { FileSummary } from "../../model/source.ts";
import { cutShort, type InputFile, roomFor } from "../io/input-file.ts";
import { readRuns, WORTH_A_THREAD } from "../io/side-by-side.ts";
import { type Pattern, patternOf, payloadOf, readPattern, spanOf } from "../io/strided.ts";
import { FlatSource, type FlatVariable } from "../read/flat-source.ts";
import type { LocalFile } from "../read/local-file.ts";
import { type ClassicVariable, classicValues, padded, readClassicHeader, sizeOf } from "./classic-header.ts";
import { missingByDefault } from "./default-fill.ts";

const VERSIONS: Record<number, string> = { 1: "classic", 2: "64-bit offset", 5: "CDF-5" };

const isRecordVariable = ({ dimensions }: ClassicVariable): boolean => dimensions[0]?.unlimited ?? false;
const shapeOf = ({ dimensions }: ClassicVariable): number[] => dimensions.map(({ size }) => size);

/** Records interleave the record variables, each padded to four bytes unless it is the only one. */
function recordSizeOf(recordVariables: ClassicVariable[]): number {
  const sizes = recordVariables.map((variable) => product(shapeOf(variable).slice(1)) * sizeOf(variable.type));
  return sizes.length === 1 ? sizes[0] : sizes.reduce((total, size) => total + padded(size), 0);
}

function countStreamedRecords(file: InputFile, recordVariables: ClassicVariable[], recordSize: number): number {
  if (!recordSize) return 0;
  const first = recordVariables.reduce((lowest, { begin }) => Math.min(lowest, begin), file.size);
  return Math.floor((file.size - first) / recordSize);
}

function locate(variable: ClassicVariable, selection: Selection, recordSize: number): Pattern {
  const size = sizeOf(variable.type);
  const strides = rowMajorStrides(shapeOf(variable), size);
  if (isRecordVariable(variable)) strides[0] = recordSize;
  return patternOf(variable.begin, selection, strides, size);
}

function endOf(variable: ClassicVariable, recordSize: number): number {
  const shape = shapeOf(variable);
  const { offset, axes, run } = locate(variable, shape.map(whole), recordSize);
  return product(shape) ? offset + spanOf(axes, run) : 0;
}

function roomForRuns(file: InputFile, { offset, axes, run }: Pattern, scratch?: Scratch): Uint8Array {
  const length = payloadOf(axes, run);
  if (length) file.check(offset, spanOf(axes, run));
  return roomFor(length, scratch);
}

function flatVariable(file: InputFile, variable: ClassicVariable, recordSize: number): FlatVariable {
  const { name, type, attributes, dimensions } = variable;
  const dims = dimensions.map(({ name, unlimited }) => ({ name, unlimited }));
  return {
    info: { name, type, attributes, dims, shape: shapeOf(variable), encodings: [], unwritten: missingByDefault(type) },
    read(selection, _texts, scratch) {
      const pattern = locate(variable, selection, recordSize);
      const bytes = roomForRuns(file, pattern, scratch);
      if (bytes.length) readPattern(file, pattern, bytes);
      return classicValues(bytes, type);
    },
    readDirectly(selection, { check, scratch }) {
      const pattern = locate(variable, selection, recordSize);
      if (pattern.run < WORTH_A_THREAD) return undefined;
      const bytes = roomForRuns(file, pattern, scratch);
      return readRuns(file, pattern, bytes, check).then(() => classicValues(bytes, type));
    },
  };
}

/** NetCDF classic, 64-bit offset and CDF-5. */
export function openClassic(file: InputFile): LocalFile {
  const { version, records, dimensions, attributes, variables } = readClassicHeader(file);
  const recordVariables = variables.filter(isRecordVariable);
  const recordSize = recordSizeOf(recordVariables);
  const recordDimension = dimensions.find(({ unlimited }) => unlimited);
  if (recordDimension) recordDimension.size = records ?? countStreamedRecords(file, recordVariables, recordSize);

  const needed = variables.reduce((end, variable) => Math.max(end, endOf(variable, recordSize)), 0);
  const summary: FileSummary = {
    format: "NetCDF",
    version: VERSIONS[version],
    bytes: file.size,
    facts: records === undefined ? [["Record count", "streaming, found from the file's size"]] : [],
    damage: needed > file.size ? cutShort(needed, file.size).message : undefined,
  };
  const flat = variables.map((variable) => flatVariable(file, variable, recordSize));
  return new FlatSource(summary, { attributes, dimensions }, flat, () => file.close());
}
