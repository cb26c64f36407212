import { product } from "../../../model/selection.ts";
import { numbered } from "./arrays.ts";
import { type ChunkIndex, type Indexed, type IndexPointer, impossibleForm } from "./chunk-index.ts";
import { extensibleArray } from "./extensible-array.ts";
import { fixedArray } from "./fixed-array.ts";
import { treeV1 } from "./tree-v1.ts";
import { treeV2 } from "./tree-v2.ts";

function singleChunk({ address, chunks, chunkBytes, limits, filtered }: Indexed, { only }: IndexPointer): ChunkIndex {
  if (product(limits) > 1 || filtered !== Boolean(only)) throw impossibleForm();
  const place = chunks.map(() => 0);
  return (_low, _high, visit) => visit(place, { address, bytes: chunkBytes, skipped: 0, ...only });
}

/** All chunks are there, one after another. */
function implicit(indexed: Indexed): ChunkIndex {
  const { address, chunkBytes, filtered, limits } = indexed;
  if (filtered || limits.includes(Infinity)) throw impossibleForm();
  return numbered(indexed, (first, last, visit) => {
    for (let number = first; number <= last; number++)
      if (!visit(number, { address: address + number * chunkBytes, bytes: chunkBytes, skipped: 0 })) return false;
    return true;
  });
}

/** By the number that the layout message gives. */
const KINDS = [treeV1, singleChunk, implicit, fixedArray, extensibleArray, treeV2];

export function openIndex(indexed: Indexed, pointer: IndexPointer): ChunkIndex {
  return indexed.address === Infinity ? () => true : KINDS[pointer.kind](indexed, pointer);
}
