import { DataError, damaged } from "../../model/errors.ts";
import type { Value } from "../../model/values.ts";
import type { Compression } from "./compression/methods.ts";
import { cdfValues, defaultPad, type Element, elementOf, type NumberFormat, numberFormatOf } from "./element.ts";
import type { RecordCursor, RecordFile } from "./records.ts";
import { readCompression } from "./records.ts";

export interface CdfVariable {
  name: string;
  kind: "r" | "z";
  number: number;
  element: Element;
  variesByRecord: boolean;
  records: number;
  /** The dimensions that vary, each with its position among all that are declared. */
  dimensions: { size: number; position: number }[];
  sparse: "pad" | "previous" | undefined;
  pad: Value;
  compression: Compression | undefined;
  indexHead: number;
}

export interface CdfHeader {
  version: string;
  numberFormat: NumberFormat;
  rowMajor: boolean;
  hasChecksum: boolean;
  /** Where the records end, and the checksum starts. */
  end: number;
  attributeHead: number;
  variables: CdfVariable[];
}

const FILE_FLAGS = { rowMajor: 1, singleFile: 2, checksum: 4, md5: 8 };
const VARIABLE_FLAGS = { variesByRecord: 1, hasPad: 2, compressed: 4 };
const MAX_RANK = 10;

function readSizes(record: RecordCursor, rank: number): number[] {
  if (rank < 0 || rank > MAX_RANK) throw damaged(`a variable claims ${rank} dimensions`);
  const sizes = record.int32s(rank);
  if (sizes.some((size) => size < 1)) throw damaged("a dimension's size is below 1");
  return sizes;
}

interface VariableContext {
  records: RecordFile;
  numberFormat: NumberFormat;
  rSizes: number[];
  /** Before version 2.5 a descriptor has 128 unused bytes in its middle. */
  unusedBytes: number;
}

function readVariable(record: RecordCursor, kind: "r" | "z", context: VariableContext): CdfVariable {
  const [typeCode, lastRecord] = record.int32s(2);
  const indexHead = record.offset();
  record.offset();
  const [flags, sparseness] = record.int32s(2);
  const [length, number] = record.skip(12 + context.unusedBytes).int32s(2);
  const compressionOffset = record.offset();
  const name = record.skip(4).name();
  const sizes = kind === "z" ? readSizes(record, record.int32()) : context.rSizes;
  const varies = record.int32s(sizes.length);
  const element = elementOf(typeCode, length);
  if (lastRecord < -1 || element.bytes < 1) throw damaged(`variable ${name} has an impossible size`);
  return {
    name,
    kind,
    number,
    element,
    variesByRecord: Boolean(flags & VARIABLE_FLAGS.variesByRecord),
    records: lastRecord + 1,
    dimensions: sizes.map((size, position) => ({ size, position })).filter(({ position }) => varies[position]),
    sparse: ([undefined, "pad", "previous"] as const)[sparseness],
    pad:
      flags & VARIABLE_FLAGS.hasPad
        ? cdfValues(record.bytes(element.bytes).slice(), element, context.numberFormat)[0]
        : defaultPad(element),
    compression: flags & VARIABLE_FLAGS.compressed ? readCompression(context.records, compressionOffset) : undefined,
    indexHead,
  };
}

export function readCdfHeader(records: RecordFile): CdfHeader {
  const cdr = records.open(8, "CDR");
  const gdrOffset = cdr.offset();
  const [version, release, encoding, flags, , , increment] = cdr.int32s(7);
  if (!(flags & FILE_FLAGS.singleFile))
    throw new DataError("it is a multi-file CDF, which is not supported; merge it with cdfconvert -single");

  const gdr = records.open(gdrOffset, "GDR");
  const [rHead, zHead, attributeHead, end] = gdr.list(4, 4, () => gdr.offset());
  const [rCount, , , rRank, zCount] = gdr.int32s(5);
  gdr.offset();
  const context: VariableContext = {
    records,
    numberFormat: numberFormatOf(encoding),
    rSizes: readSizes(gdr.skip(12), rRank),
    unusedBytes: version === 2 && release < 5 ? 128 : 0,
  };
  const readAll = (head: number, count: number, kind: "r" | "z"): CdfVariable[] => {
    const found = count ? Array.from(records.chain(head, `${kind}VDR`), (vdr) => readVariable(vdr, kind, context)) : [];
    if (found.length !== count) throw damaged(`it declares ${count} ${kind}-variables and has ${found.length}`);
    return found;
  };
  return {
    version: `${version}.${release}.${increment}`,
    numberFormat: context.numberFormat,
    rowMajor: Boolean(flags & FILE_FLAGS.rowMajor),
    hasChecksum: Boolean(flags & FILE_FLAGS.checksum && flags & FILE_FLAGS.md5),
    end,
    attributeHead,
    variables: [...readAll(rHead, rCount, "r"), ...readAll(zHead, zCount, "z")],
  };
}
