import { DataError, damaged } from "../../model/errors.ts";
import { shownText } from "../../model/exact-text.ts";
import type { Attribute, DatasetDimension, FileSummary } from "../../model/source.ts";
import { Cursor } from "../io/cursor.ts";
import { cutShort, type InputFile } from "../io/input-file.ts";
import { FlatSource, type FlatVariable } from "../read/flat-source.ts";
import type { LocalFile } from "../read/local-file.ts";
import { readCdfAttributes } from "./attributes.ts";
import { BlockReader } from "./blocks.ts";
import { CHECKSUM_BYTES, checksumMatches, MAX_CHECKED_BYTES } from "./checksum.ts";
import { withDimensionNames } from "./dimension-names.ts";
import { defaultPad } from "./element.ts";
import { type ExpandedFile, expandFile } from "./expand-file.ts";
import { type CdfHeader, type CdfVariable, readCdfHeader } from "./header.ts";
import { gainsByThreads, readCdfAside, readCdfVariable } from "./read-variable.ts";
import { RecordFile } from "./records.ts";

const MAGIC = { version3: 0xcdf30001, uncompressed: 0x0000ffff, compressed: 0xcccc0001 };
const CHECKSUM_FAULT = "the file is damaged: its MD5 checksum does not match, so no value in it can be trusted";

function describeVariable(variable: CdfVariable, attributes: Attribute[]): FlatVariable["info"] {
  const { name, kind, element, dimensions, variesByRecord, compression, sparse } = variable;
  const shape = dimensions.map(({ size }) => size);
  // All r-variables share the file's dimensions; a z-variable's are its own.
  const dims = dimensions.map(({ position }): DatasetDimension => (kind === "r" ? { name: `r${position + 1}` } : {}));
  if (variesByRecord) {
    shape.unshift(variable.records);
    dims.unshift({ name: "record", unlimited: true, record: true });
  }
  const encodings = [
    ...(kind === "r" ? ["r-variable"] : []),
    ...(compression ? [compression.name] : []),
    ...(sparse ? [`sparse records (${sparse})`] : []),
  ];
  // -1e30 is never a measurement. Integer pads, and pads that the writer chose, may be.
  const unwritten = element.type.class === "float" ? Number(defaultPad(element)) : undefined;
  return withDimensionNames({ name, shape, dims, type: element.type, attributes, encodings, unwritten });
}

function summarise(file: InputFile, header: CdfHeader, expanded: ExpandedFile | undefined): FileSummary {
  const facts: FileSummary["facts"] = [
    ["Majority", header.rowMajor ? "row" : "column"],
    ["Encoding", header.numberFormat.name],
  ];
  if (expanded) facts.push(["Compression", expanded.compression.name]);
  const end = expanded?.end ?? header.end;
  const needed = end + (header.hasChecksum ? CHECKSUM_BYTES : 0);
  let damage = needed > file.size ? cutShort(needed, file.size).message : undefined;
  if (header.hasChecksum && !damage) {
    const checked = file.size <= MAX_CHECKED_BYTES;
    if (checked && !checksumMatches(file, end)) damage = CHECKSUM_FAULT;
    else facts.push(["Checksum", checked ? "MD5, matches" : "MD5, not checked in a file of this size"]);
  }
  return { format: "CDF", version: header.version, bytes: file.size, facts, damage };
}

/** NASA CDF, versions 2 and 3. */
export async function openCdf(file: InputFile): Promise<LocalFile> {
  const magic = new Cursor(file, 0);
  const wide = magic.unsigned(4) === MAGIC.version3;
  const mark = magic.unsigned(4);
  if (mark !== MAGIC.uncompressed && mark !== MAGIC.compressed) throw damaged("its second magic number is not CDF's");
  const expanded = mark === MAGIC.compressed ? await expandFile(new RecordFile(file, wide)) : undefined;
  try {
    const records = new RecordFile(expanded?.file ?? file, wide);
    const header = readCdfHeader(records);
    const attributes = readCdfAttributes(records, header);
    const summary = summarise(file, header, expanded);
    const blocks = new BlockReader(records);
    const variables = header.variables.map(
      (variable): FlatVariable => ({
        info: describeVariable(variable, attributes[variable.kind].get(variable.number) ?? []),
        read(selection, texts, scratch) {
          if (summary.damage === CHECKSUM_FAULT) throw new DataError(CHECKSUM_FAULT);
          const values = readCdfVariable(blocks, header, variable, selection, scratch);
          return variable.element.type.class === "string" && texts !== "exact"
            ? (values as string[]).map(shownText)
            : values;
        },
        readDirectly: (selection, options) =>
          summary.damage !== CHECKSUM_FAULT && gainsByThreads(variable, selection)
            ? readCdfAside(blocks, header, variable, selection, options)
            : undefined,
      }),
    );
    return new FlatSource(summary, { attributes: attributes.global, dimensions: [] }, variables, () => {
      expanded?.close();
      file.close();
    });
  } catch (error) {
    expanded?.close();
    throw error;
  }
}
