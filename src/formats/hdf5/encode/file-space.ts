import { closeSync, ftruncateSync, openSync, writeSync } from "node:fs";
import { DataError } from "../../../model/errors.ts";
import { InputFile } from "../../io/input-file.ts";
import { Addressed, CHECKSUM_BYTES } from "../structures/fields.ts";
import type { Message } from "../structures/object-header.ts";
import { ObjectHeader } from "../structures/object-header.ts";
import type { Superblock } from "../structures/superblock.ts";
import { readSuperblock } from "../structures/superblock.ts";
import { checksummed, field, roundedUp } from "./bytes.ts";

const SETTINGS = { treeRanks: 19, fileSpace: 23 };
const PAGED_STRATEGY = 1;
const DEFAULT_CHUNK_RANK = 32;
/** In a superblock of version 1. */
const CHUNK_RANK_AT = 24;
/** Where the addresses start, in each version of the superblock. */
const ADDRESSES_AT = [24, 28, 12, 12];

/** An HDF5 file that the library has closed, with room at its end. Addresses count from its superblock. */
export class FileSpace {
  readonly superblock: Superblock;
  /** A node of a chunk index has this many children. */
  readonly chunksPerNode: number;
  /** The file as the library left it. */
  readonly made: Addressed;
  private readonly pageBytes: number;
  private end: number;

  private constructor(
    input: InputFile,
    private readonly descriptor: number,
  ) {
    this.superblock = readSuperblock(input);
    this.made = new Addressed(input, this.superblock);
    this.end = Math.max(input.size, this.superblock.end) - this.superblock.base;
    const settings = this.settings();
    const ranks =
      this.superblock.version === 1 ? this.made.at(CHUNK_RANK_AT, 2) : settings?.fields(SETTINGS.treeRanks)?.skip(1);
    this.chunksPerNode = 2 * (ranks?.unsigned(2) ?? DEFAULT_CHUNK_RANK);
    const allocation = settings?.find(SETTINGS.fileSpace);
    this.pageBytes = allocation ? this.takeOverAllocation(allocation) : 1;
  }

  static async extending(path: string, extend: (space: FileSpace) => Promise<void>): Promise<void> {
    const input = new InputFile(path);
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, "r+");
      const space = new FileSpace(input, descriptor);
      await extend(space);
      space.stateEnd();
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
      input.close();
    }
  }

  address(value: number | undefined): Uint8Array {
    return field(value, this.superblock.offsetBytes);
  }

  length(value: number | undefined): Uint8Array {
    return field(value, this.superblock.lengthBytes);
  }

  reserve(size: number): number {
    // In a paged file, only what starts a page may run into the next.
    const nextPage = roundedUp(this.end, this.pageBytes);
    const address = this.end + size > nextPage ? nextPage : this.end;
    this.end = size > this.pageBytes ? roundedUp(address + size, this.pageBytes) : address + size;
    if (this.end >= 256 ** this.superblock.offsetBytes - 1)
      throw new DataError(`the file's addresses have ${this.superblock.offsetBytes} bytes, too few for what is added`);
    return address;
  }

  write(address: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; )
      done += writeSync(this.descriptor, bytes, done, bytes.length - done, this.superblock.base + address + done);
  }

  append(bytes: Uint8Array): number {
    const address = this.reserve(bytes.length);
    this.write(address, bytes);
    return address;
  }

  /** The superblock's extension. */
  private settings(): ObjectHeader | undefined {
    const { version, offsetBytes } = this.superblock;
    if (version < 2) return undefined;
    const address = this.made.at(ADDRESSES_AT[version] + offsetBytes, offsetBytes).address();
    return Number.isFinite(address) ? new ObjectHeader(this.made, address) : undefined;
  }

  /**
   * Returns the size of a page. A file may keep a record of its free space, and of where it ended; the next program
   * would trust that, and write over what is added here. So the record is cleared.
   */
  private takeOverAllocation({ body, block }: Message): number {
    const fields = this.made.over(body);
    const [version, strategy, keepsRecord] = fields.bytes(3);
    if (version !== 1) throw new DataError("the file manages its space in a way that is not supported");
    const pageBytes = fields.skip(this.superblock.lengthBytes).length();
    if (keepsRecord) {
      body.fill(0xff, fields.skip(2).position);
      this.write(block.address, block.checked ? checksummed(block.bytes.subarray(0, -CHECKSUM_BYTES)) : block.bytes);
    }
    return strategy === PAGED_STRATEGY ? pageBytes : 1;
  }

  private stateEnd(): void {
    const { version, base, offsetBytes } = this.superblock;
    const end = roundedUp(this.end, this.pageBytes);
    ftruncateSync(this.descriptor, base + end);
    const fields = this.made.at(0, ADDRESSES_AT[version] + 4 * offsetBytes);
    const statedBase = fields.skip(ADDRESSES_AT[version]).address();
    fields.data.set(this.address(statedBase + end), fields.position + offsetBytes);
    this.write(0, version < 2 ? fields.data : checksummed(fields.data));
  }
}
