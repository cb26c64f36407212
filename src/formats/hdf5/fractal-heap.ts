import { inflateSync } from "node:zlib";
import { damaged, unsupported } from "../../model/errors.ts";
import { FILTER, readFilters } from "./filters.ts";
import { treeRecords } from "./structures/btree.ts";
import { type Addressed, bytesFor, CHECKSUM_BYTES, type Fields } from "./structures/fields.ts";

const MAX_HEADER_BYTES = 1024;
const ID_KINDS = { managed: 0, huge: 1, tiny: 2 };
const CHECKS_BLOCKS = 2;

interface Block {
  address: number;
  /** In a heap with filters: the size in the file, and a bit for each filter that was left out. */
  packed?: { bytes: number; skipped: number };
}

/** Holds the links of a large group, the attributes of an object that has many, or shared messages. */
export class FractalHeap {
  private readonly filtered: boolean;
  private readonly filters: number[];
  private readonly checksBlocks: boolean;
  private readonly hugeIndex: number;
  private readonly width: number;
  private readonly firstBlockBytes: number;
  private readonly directRows: number;
  private readonly idOffsetBytes: number;
  private readonly idLengthBytes: number;
  private readonly root: Block;
  private readonly rootRows: number;
  private readonly directBlocks = new Map<number, Uint8Array>();
  private readonly tables = new Map<number, Block[]>();
  private hugeObjects: Map<number, [block: Block, size: number]> | undefined;

  constructor(
    private readonly file: Addressed,
    address: number,
  ) {
    const { offsetBytes, lengthBytes } = file.superblock;
    const header = file.from(address, MAX_HEADER_BYTES).expect("FRHP").skip(3);
    const [filterBytes, flags, largestObject] = [2, 1, 4].map((size) => header.unsigned(size));
    this.filtered = filterBytes > 0;
    this.checksBlocks = Boolean(flags & CHECKS_BLOCKS);
    this.hugeIndex = header.skip(lengthBytes).address();
    this.width = header.skip(offsetBytes + 9 * lengthBytes).unsigned(2);
    this.firstBlockBytes = header.length();
    const largestBlock = header.length();
    this.directRows = Math.log2(largestBlock / this.firstBlockBytes) + 2;
    this.idOffsetBytes = Math.ceil(header.unsigned(2) / 8);
    this.idLengthBytes = Math.min(Math.ceil(Math.log2(largestBlock) / 8), bytesFor(largestObject));
    const rootAddress = header.skip(2).address();
    this.rootRows = header.unsigned(2);
    this.root = this.directBlockAt(rootAddress, header);
    const filters = header.part(filterBytes);
    header.verify();
    this.filters = this.filtered ? readFilters(filters).map(({ id }) => id) : [];
    if (this.filters.some((id) => id !== FILTER.gzip && id !== FILTER.fletcher32))
      throw unsupported("a group whose names are compressed otherwise than by gzip");
  }

  object(id: Fields): Fields {
    const first = id.unsigned(1);
    if (first >> 4 === ID_KINDS.tiny) return id.part((first & 15) + 1);
    if (first >> 4 === ID_KINDS.huge) return this.hugeObject(id);
    if (first >> 4 !== ID_KINDS.managed) throw damaged("a heap's key is of no known kind");
    const [offset, length] = [id.unsigned(this.idOffsetBytes), id.unsigned(this.idLengthBytes)];
    return this.from(offset).part(length);
  }

  private hugeObject(id: Fields): Fields {
    const placeIn = (fields: Fields): [Block, number] => [
      this.directBlockAt(fields.address(), fields),
      fields.length(),
    ];
    const { offsetBytes, lengthBytes } = id.sizes;
    // A key that has room for the object's place holds it.
    if (id.left >= offsetBytes + lengthBytes + (this.filtered ? lengthBytes + 4 : 0))
      return this.file.over(this.unpacked(...placeIn(id)));
    this.hugeObjects ??= new Map(
      treeRecords(this.file, this.hugeIndex).map((record) => {
        const place = placeIn(record);
        return [record.length(), place];
      }),
    );
    const place = this.hugeObjects.get(id.unsigned(id.left));
    if (!place) throw damaged("a heap lacks one of its objects");
    return this.file.over(this.unpacked(...place));
  }

  /** A table has rows of `width` blocks, which double in size from the third row on. The largest are tables again. */
  private from(heapOffset: number): Fields {
    const firstRowBytes = this.width * this.firstBlockBytes;
    let [block, rows, offset, blockBytes] = [this.root, this.rootRows, heapOffset, this.firstBlockBytes];
    while (rows > 0) {
      const row = offset < firstRowBytes ? 0 : Math.floor(Math.log2(offset / firstRowBytes)) + 1;
      blockBytes = this.firstBlockBytes * 2 ** Math.max(0, row - 1);
      if (row) offset -= this.width * blockBytes;
      block = this.table(block.address, rows)[row * this.width + Math.floor(offset / blockBytes)];
      if (!block) throw damaged("a heap's key lies outside it");
      offset %= blockBytes;
      rows = row < this.directRows ? 0 : Math.log2(blockBytes / firstRowBytes) + 1;
    }
    return this.file.over(this.directBlock(block, blockBytes)).skip(offset);
  }

  private directBlockAt(address: number, fields: Fields): Block {
    return this.filtered ? { address, packed: { bytes: fields.length(), skipped: fields.unsigned(4) } } : { address };
  }

  private unpacked({ address, packed }: Block, size: number): Uint8Array {
    const applied = this.filters.filter((_, position) => !((packed?.skipped ?? 0) & (1 << position)));
    const largest = size + applied.length * CHECKSUM_BYTES;
    return applied.reduceRight(
      (bytes, id) => (id === FILTER.gzip ? expanded(bytes, largest) : withoutFletcher32(bytes)),
      this.file.at(address, packed?.bytes ?? size).data,
    );
  }

  private pastPrefix(block: Fields, signature: string): Fields {
    return block.expect(signature).skip(1 + block.sizes.offsetBytes + this.idOffsetBytes);
  }

  private table(address: number, rows: number): Block[] {
    const known = this.tables.get(address);
    if (known) return known;
    const count = rows * this.width;
    const fields = this.pastPrefix(this.file.from(address, 64 + 32 * count), "FHIB");
    const blocks = fields.list(count, (index) =>
      index < this.directRows * this.width
        ? this.directBlockAt(fields.address(), fields)
        : { address: fields.address() },
    );
    fields.verify();
    this.tables.set(address, blocks);
    return blocks;
  }

  private directBlock(block: Block, size: number): Uint8Array {
    const known = this.directBlocks.get(block.address);
    if (known) return known;
    const bytes = this.unpacked(block, size);
    const fields = this.pastPrefix(this.file.over(bytes), "FHDB");
    if (this.checksBlocks) fields.verify(bytes.slice().fill(0, fields.position, fields.position + CHECKSUM_BYTES));
    this.directBlocks.set(block.address, bytes);
    return bytes;
  }
}

/** Fletcher32 is two sums, modulo 65535, over big-endian words. */
function withoutFletcher32(bytes: Uint8Array): Uint8Array {
  const [data, stated] = [bytes.subarray(0, -CHECKSUM_BYTES), bytes.subarray(-CHECKSUM_BYTES)];
  let [sum, sumOfSums] = [0, 0];
  for (let at = 0; at < data.length; at += 2) {
    sum = (sum + data[at] * 256 + (data[at + 1] ?? 0)) % 0xffff;
    sumOfSums = (sumOfSums + sum) % 0xffff;
  }
  const statedAt = (at: number): number => (stated[at] + stated[at + 1] * 256) % 0xffff;
  if (statedAt(0) !== sum || statedAt(2) !== sumOfSums) throw damaged("a checksum of its structure does not match");
  return data;
}

function expanded(packed: Uint8Array, size: number): Uint8Array {
  try {
    return new Uint8Array(inflateSync(packed, { maxOutputLength: size }));
  } catch {
    throw damaged("a group's compressed names cannot be expanded");
  }
}
