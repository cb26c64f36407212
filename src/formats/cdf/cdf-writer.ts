import type { DataType } from "../../model/data-type.ts";
import { ROOT } from "../../model/path.ts";
import type { Attribute } from "../../model/source.ts";
import { listOf } from "../../model/values.ts";
import { OutputFile } from "../io/output-file.ts";
import type { WriteOptions, Writer } from "../write/content.ts";
import { progressOf } from "../write/content.ts";
import type { Sent } from "../write/sent-structure.ts";
import { writeVerified } from "../write/verify.ts";
import { withDimensionNames } from "./dimension-names.ts";
import { CDF } from "./format.ts";
import type { CdfOutVariable } from "./istp-layout.ts";
import type { RecordField } from "./record-writer.ts";
import { offset, RecordWriter } from "./record-writer.ts";
import { writeAttributes } from "./write-attributes.ts";
import type { CdfModel, GlobalAttribute } from "./write-model.ts";
import { cdfModel } from "./write-model.ts";
import { writeVariable } from "./write-variable.ts";

const MAGIC_BYTES = 8;
const COPYRIGHT_BYTES = 256;
const LITTLE_ENDIAN = 6;
const ROW_MAJOR_SINGLE_FILE = 3;
const LAST_LEAP_SECOND = 20_170_101;

async function writeRecords(records: RecordWriter, model: CdfModel, options: WriteOptions): Promise<void> {
  const { file, wide } = records;
  file.write(Buffer.from(wide ? "cdf300010000ffff" : "cdf260020000ffff", "hex"));
  const version = wide ? [3, 9] : [2, 7];
  const fileFields = [
    ...version,
    LITTLE_ENDIAN,
    ROW_MAJOR_SINGLE_FILE,
    0,
    0,
    0,
    -1,
    -1,
    new Uint8Array(COPYRIGHT_BYTES),
  ];
  const describeFile = (next: number): number => records.add("CDR", [offset(next), ...fileFields], 0, MAGIC_BYTES);
  describeFile(0);
  const globalsAt = file.size;
  describeFile(globalsAt);
  const describeGlobals = (variableHead: bigint, [attributeHead, attributeCount]: [bigint, number]): number => {
    const offsets = [0n, variableHead, attributeHead, offset(file.size)];
    const counts = [0, attributeCount, -1, 0, model.variables.length];
    return records.add("GDR", [...offsets, ...counts, 0n, 0, wide ? LAST_LEAP_SECOND : -1, -1], 0, globalsAt);
  };
  describeGlobals(0n, [0n, 0]);
  const advance = progressOf(model.variables, options);
  const descriptors: RecordField[][] = [];
  for (const [number, variable] of model.variables.entries())
    descriptors.push(await writeVariable(records, variable, number, options, advance));
  const [variableHead] = records.chain("zVDR", descriptors, (fields) => fields);
  describeGlobals(variableHead, writeAttributes(records, model));
}

/** The inverse of `entriesOf`. */
function joinedEntries({ name, entries }: GlobalAttribute): Attribute {
  const types = entries.map(({ type }): DataType => ({ class: "vlen", base: type }));
  return { name, type: { class: "tuple", entries: types }, values: [entries.map(({ values }) => listOf(values))] };
}

function sentOf({ globals, variables }: CdfModel): Sent<CdfOutVariable> {
  return {
    format: CDF,
    groups: [{ path: ROOT, dimensions: [], attributes: globals.map(joinedEntries) }],
    datasets: variables.map((variable) => {
      const dims = variable.shape.map((_, dim) => ({ unlimited: variable.variesByRecord && dim === 0 }));
      return withDimensionNames({ ...variable, namedType: undefined, dims });
    }),
  };
}

/** CDF 3, or unless it is `wide`, CDF 2.7. */
export const cdfWriter =
  (wide: boolean): Writer =>
  async (content, options) => {
    const model = await cdfModel(content, wide, options);
    return (path) =>
      writeVerified(path, sentOf(model), options, (recorded, writing) => {
        const variables = model.variables.map((variable, i) => ({ ...variable, read: recorded[i].read }));
        return OutputFile.assembling(path, (file) =>
          writeRecords(new RecordWriter(file, wide), { ...model, variables }, writing),
        );
      });
  };
