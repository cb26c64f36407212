import { gzipSync } from "node:zlib";
import { countsOf, lastIndex, product, subrange, whole } from "../../model/selection.ts";
import type { WriteOptions } from "../write/content.ts";
import { packed, packedSize, slabsIn } from "../write/elements.ts";
import type { Block } from "./blocks.ts";
import { compressRle } from "./compression/rle.ts";
import { typeCodeOf } from "./element.ts";
import type { CdfOutVariable } from "./istp-layout.ts";
import { cdfNameOf } from "./istp-layout.ts";
import type { RecordField, RecordWriter } from "./record-writer.ts";
import { offset } from "./record-writer.ts";

const BLOCK_BYTES = 2 ** 20;
const MAX_COMPRESSED_RECORD = 2 ** 27;
/** NASA's library takes at most ten. */
const INDEX_ENTRIES = 7;
const METHODS = {
  rle: { code: 1, parameter: 0, compress: compressRle },
  gzip: { code: 5, parameter: 6, compress: gzipSync },
};

/** Returns the fields of the variable's descriptor that follow its link. */
export async function writeVariable(
  records: RecordWriter,
  dataset: CdfOutVariable,
  number: number,
  options: WriteOptions,
  advance: (elements: number) => Promise<void>,
): Promise<RecordField[]> {
  const { type, shape, variesByRecord: varies } = dataset;
  const [count, ...sizes] = varies ? shape : [1, ...shape];
  const recordBytes = product(sizes) * packedSize(type);
  const wanted = options.compression ?? (dataset.compressed ? "gzip" : "none");
  const method = wanted === "none" || recordBytes > MAX_COMPRESSED_RECORD ? undefined : METHODS[wanted];
  const perBlock = Math.max(1, Math.floor(BLOCK_BYTES / recordBytes));
  const blocks: Block[] = [];
  for (let first = 0; first < count; first += perBlock) {
    const range = { start: first, count: Math.min(perBlock, count - first), step: 1 };
    const block = [...(varies ? [range] : []), ...sizes.map(whole)];
    const compressed = method?.compress(packed(await dataset.read(block), type));
    const at = compressed
      ? records.add("CVVR", [0, offset(compressed.length), compressed])
      : records.add("VVR", [], range.count * recordBytes);
    if (!compressed)
      for (const slab of slabsIn({ ...dataset, shape: countsOf(block) })) {
        records.file.write(packed(await dataset.read(slab.map((part, dim) => subrange(block[dim], part))), type));
        await advance(0);
      }
    blocks.push({ first, last: lastIndex(range), offset: at });
    await advance(product(countsOf(block)));
  }
  const pages = Array.from({ length: Math.ceil(blocks.length / INDEX_ENTRIES) }, (_, i) =>
    blocks.slice(i * INDEX_ENTRIES, (i + 1) * INDEX_ENTRIES),
  );
  const index = records.chain("VXR", pages, (page) => [
    page.length,
    page.length,
    ...page.map(({ first }) => first),
    ...page.map(({ last }) => last),
    ...page.map((block) => offset(block.offset)),
  ]);
  const parameters = method ? records.add("CPR", [method.code, 0, 1, method.parameter]) : -1;
  return [
    typeCodeOf(type) ?? 0,
    count - 1,
    ...index,
    Number(varies) | (method ? 4 : 0),
    0,
    0,
    -1,
    -1,
    type.class === "string" ? packedSize(type) : 1,
    number,
    offset(parameters),
    method ? perBlock : 0,
    cdfNameOf(dataset.path),
    sizes.length,
    ...sizes,
    ...sizes.map(() => -1),
  ];
}
