// The index of a dataset that can grow along one dimension. Its first entries lie in the index block, and the rest in
// tiers of data blocks, each with twice the entries of the tier before. The index block points to the data blocks of
// the first tiers, and for each later tier to a secondary block that does.

import { CHECKSUM_BYTES, type Fields } from "../structures/fields.ts";
import { ArrayBlocks, expectArray, hasBit, numbered, type Scan } from "./arrays.ts";
import { badIndex, type ChunkIndex, type Indexed, impossibleForm } from "./chunk-index.ts";

const MAX_HEADER_BYTES = 256;

interface Tier {
  /** The number of its first entry. */
  start: number;
  blocks: number;
  perBlock: number;
  /** How many pointers of the index block come before its own. */
  pointersBefore: number;
  direct: boolean;
}

function tiersOf(countBits: number, inIndex: number, leastEntries: number, leastPointers: number): Tier[] {
  const [entryBits, pointerBits] = [Math.log2(leastEntries), Math.log2(leastPointers)];
  const count = 1 + countBits - entryBits;
  if (!Number.isInteger(entryBits) || !Number.isInteger(pointerBits) || countBits > 64 || count < 2 * pointerBits)
    throw impossibleForm();
  const tiers: Tier[] = [];
  for (let tier = 0, start = inIndex, pointersBefore = 0; tier < count; tier++) {
    const [blocks, perBlock] = [2 ** (tier >> 1), leastEntries * 2 ** ((tier + 1) >> 1)];
    const direct = tier < 2 * pointerBits;
    tiers.push({ start, blocks, perBlock, pointersBefore, direct });
    start += blocks * perBlock;
    pointersBefore += direct ? blocks : 1;
  }
  return tiers;
}

export function extensibleArray(indexed: Indexed): ChunkIndex {
  const { offsetBytes, lengthBytes } = indexed.file.superblock;
  const header = expectArray(indexed.file.from(indexed.address, MAX_HEADER_BYTES), "EAHD", indexed);
  const [entryBytes, countBits, inIndex, leastEntries, leastPointers, pageBits] = header.bytes(6);
  const used = header.skip(4 * lengthBytes).length();
  const indexAddress = header.skip(lengthBytes).address();
  header.verify();
  if (indexed.limits.filter((limit) => limit === Infinity).length !== 1) throw impossibleForm();
  if (indexAddress === Infinity) return () => true;

  const tiers = tiersOf(countBits, inIndex, leastEntries, leastPointers);
  const blocks = new ArrayBlocks(indexed, entryBytes);
  const [perPage, startBytes] = [2 ** pageBits, Math.ceil(countBits / 8)];
  const pointers = tiers.reduce((sum, tier) => sum + (tier.direct ? tier.blocks : 1), 0);
  const indexBlock = (): Fields => blocks.block("EAIB", indexAddress, inIndex * entryBytes + pointers * offsetBytes);

  /** Where the addresses of a tier's data blocks come next, and which of their pages were written. */
  const openTier = (tier: Tier, pages: number): { addresses: Fields; bitmap: Uint8Array } | undefined => {
    const inIndexBlock = indexBlock().skip(inIndex * entryBytes + tier.pointersBefore * offsetBytes);
    if (tier.direct && pages) throw impossibleForm();
    if (tier.direct) return { addresses: inIndexBlock, bitmap: new Uint8Array() };
    const address = inIndexBlock.address();
    if (address === Infinity) return undefined;
    const bitmapBytes = tier.blocks * Math.ceil(pages / 8);
    const addresses = blocks.block("EASB", address, startBytes + bitmapBytes + tier.blocks * offsetBytes);
    return { addresses, bitmap: addresses.skip(startBytes).bytes(bitmapBytes) };
  };

  const scanTier = (tier: Tier, ...range: Parameters<Scan>): boolean => {
    const { perBlock } = tier;
    const pages = perBlock > perPage ? perBlock / perPage : 0;
    const firstBlock = Math.floor(Math.max(0, range[0] - tier.start) / perBlock);
    const lastBlock = Math.min(tier.blocks - 1, Math.floor((range[1] - tier.start) / perBlock));
    const opened = firstBlock <= lastBlock && openTier(tier, pages);
    if (!opened) return true;
    opened.addresses.skip(firstBlock * offsetBytes);
    const seen = new Set<number>();
    for (let block = firstBlock; block <= lastBlock; block++) {
      const [address, start] = [opened.addresses.address(), tier.start + block * perBlock];
      if (address === Infinity) continue;
      if (seen.has(address)) throw badIndex("has blocks that overlap");
      seen.add(address);
      const entries = blocks.block("EADB", address, startBytes + (pages ? 0 : perBlock * entryBytes)).skip(startBytes);
      const paged = { address: address + entries.position + CHECKSUM_BYTES, start, count: perBlock, perPage };
      const goesOn = pages
        ? blocks.scanPages(paged, (page) => hasBit(opened.bitmap, block * pages + page), ...range)
        : blocks.scan(entries, start, perBlock, ...range);
      if (!goesOn) return false;
    }
    return true;
  };

  return numbered(indexed, (first, wantedLast, visit) => {
    const last = Math.min(wantedLast, used - 1);
    if (first > last) return true;
    if (first < inIndex && !blocks.scan(indexBlock(), 0, inIndex, first, last, visit)) return false;
    return tiers.every((tier) => scanTier(tier, first, last, visit));
  });
}
