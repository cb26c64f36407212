// The index of a dataset that cannot grow without limit: one block of entries, in pages if they are many.

import { product } from "../../../model/selection.ts";
import { CHECKSUM_BYTES } from "../structures/fields.ts";
import { ArrayBlocks, expectArray, hasBit, numbered } from "./arrays.ts";
import { type ChunkIndex, type Indexed, impossibleForm } from "./chunk-index.ts";

const MAX_HEADER_BYTES = 64;

export function fixedArray(indexed: Indexed): ChunkIndex {
  const header = expectArray(indexed.file.from(indexed.address, MAX_HEADER_BYTES), "FAHD", indexed);
  const [entryBytes, pageBits, count, address] = [
    header.unsigned(1),
    header.unsigned(1),
    header.length(),
    header.address(),
  ];
  header.verify();
  if (count !== product(indexed.limits)) throw impossibleForm();
  if (address === Infinity) return () => true;
  const blocks = new ArrayBlocks(indexed, entryBytes);
  const perPage = 2 ** pageBits;
  if (count <= perPage)
    return numbered(indexed, (...range) =>
      blocks.scan(blocks.block("FADB", address, count * entryBytes), 0, count, ...range),
    );
  const bitmapBytes = Math.ceil(count / perPage / 8);
  const bitmap = blocks.block("FADB", address, bitmapBytes).bytes(bitmapBytes);
  const pages = { address: address + blocks.prefixBytes + bitmapBytes + CHECKSUM_BYTES, start: 0, count, perPage };
  return numbered(indexed, (...range) => blocks.scanPages(pages, (page) => hasBit(bitmap, page), ...range));
}
