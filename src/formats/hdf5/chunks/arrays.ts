// What the indexes share that number the chunks, and hold an entry for each number.

import { rowMajorStrides } from "../../../model/selection.ts";
import { CHECKSUM_BYTES, type Fields } from "../structures/fields.ts";
import {
  badIndex,
  type ChunkIndex,
  type Indexed,
  impossibleForm,
  type Location,
  locationReader,
  nodeCache,
  type Place,
} from "./chunk-index.ts";

/** Visits the written chunks with numbers from `first` to `last`, until `visit` returns false. */
export type Scan = (first: number, last: number, visit: (number: number, location: Location) => boolean) => boolean;

/** The numbers run in row-major order over all chunks that there can be, with a dimension that has no limit outermost. */
export function numbered({ limits }: Indexed, scan: Scan): ChunkIndex {
  const dims = [...limits.keys()];
  const order = [...dims.filter((dim) => limits[dim] === Infinity), ...dims.filter((dim) => limits[dim] < Infinity)];
  const strides = rowMajorStrides(order.map((dim) => limits[dim]));
  if (!strides.every(Number.isSafeInteger)) throw impossibleForm();
  const numberOf = (place: Place): number => order.reduce((sum, dim, i) => sum + place[dim] * strides[i], 0);
  const placeOf = (number: number): Place => {
    const place = dims.slice();
    for (let i = 0; i < order.length; i++) place[order[i]] = Math.floor(number / strides[i]) % limits[order[i]];
    return place;
  };
  return (low, high, visit) => {
    if (!Number.isSafeInteger(numberOf(high))) throw impossibleForm();
    return scan(numberOf(low), numberOf(high), (number, location) => visit(placeOf(number), location));
  };
}

export const hasBit = (bitmap: Uint8Array, bit: number): boolean => Boolean(bitmap[bit >> 3] & (128 >> (bit & 7)));

/** The blocks and pages of one fixed or extensible array. */
export class ArrayBlocks {
  /** A block's mark, version, kind and the address of its header. */
  readonly prefixBytes: number;
  private readonly readLocation: (fields: Fields) => Location;
  private readonly cached = nodeCache<Uint8Array>();

  constructor(
    private readonly indexed: Indexed,
    readonly entryBytes: number,
  ) {
    this.prefixBytes = 6 + indexed.file.superblock.offsetBytes;
    this.readLocation = locationReader(indexed, entryBytes);
  }

  /** The `length` bytes at an address, which a checksum must follow. */
  page(address: number, length: number): Fields {
    const { file } = this.indexed;
    const bytes = this.cached(address, () => {
      const fields = file.at(address, length + CHECKSUM_BYTES);
      fields.skip(length).verify();
      return fields.data.subarray(0, length);
    });
    if (bytes.length !== length) throw badIndex("has blocks that overlap");
    return file.over(bytes);
  }

  /** The `length` bytes that follow a block's prefix. */
  block(mark: string, address: number, length: number): Fields {
    const fields = expectArray(this.page(address, this.prefixBytes + length), mark, this.indexed);
    if (fields.address() !== this.indexed.address) throw badIndex("has a block of another index");
    return fields;
  }

  /** Scans the `count` entries that come next, of which the first has the number `start`. */
  scan(entries: Fields, start: number, count: number, ...[first, last, visit]: Parameters<Scan>): boolean {
    const [from, to] = [Math.max(first, start), Math.min(last, start + count - 1)];
    if (from <= to) entries.skip((from - start) * this.entryBytes);
    for (let number = from; number <= to; number++) {
      const location = this.readLocation(entries);
      if (location.address < Infinity && !visit(number, location)) return false;
    }
    return true;
  }

  /** Scans `count` entries that lie in pages from `address` on. Only the pages that `isThere` names were ever written. */
  scanPages(
    { address, start, count, perPage }: { address: number; start: number; count: number; perPage: number },
    isThere: (page: number) => boolean,
    ...[first, last, visit]: Parameters<Scan>
  ): boolean {
    const lastPage = Math.floor(Math.min(last - start, count - 1) / perPage);
    for (let page = Math.floor(Math.max(0, first - start) / perPage); page <= lastPage; page++) {
      if (!isThere(page)) continue;
      const size = Math.min(perPage, count - page * perPage);
      const entries = this.page(address + page * (perPage * this.entryBytes + CHECKSUM_BYTES), size * this.entryBytes);
      if (!this.scan(entries, start + page * perPage, size, first, last, visit)) return false;
    }
    return true;
  }
}

/** Passes the mark, version and kind with which each structure of an array starts. */
export function expectArray(fields: Fields, mark: string, { filtered }: Indexed): Fields {
  if (fields.expect(mark).unsigned(1) !== 0 || fields.unsigned(1) !== Number(filtered)) throw impossibleForm();
  return fields;
}
