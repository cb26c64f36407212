import { damaged } from "../../model/errors.ts";
import { readStoredType, type StoredType } from "./datatype.ts";
import { FractalHeap } from "./fractal-heap.ts";
import type { Addressed, Fields } from "./structures/fields.ts";
import { MESSAGE, ObjectHeader, SHARED } from "./structures/object-header.ts";

const MAX_KEPT_HEADERS = 256;
const SHARED_IN_HEAP = 1;
export const HEAP_KEY_BYTES = 8;

/** A message, with the address of the object that it is borrowed from, if any. */
interface Found {
  fields: Fields;
  owner?: number;
}

export interface FoundType {
  stored: StoredType;
  /** The address of the named type that it is. */
  named?: number;
}

export const typeIn = ({ fields, owner }: Found): FoundType => ({ stored: readStoredType(fields), named: owner });

/** The headers of a file's objects, and the messages that they share. */
export class Objects {
  private readonly headers = new Map<number, ObjectHeader>();
  private readonly sharedHeaps = new Map<number, FractalHeap>();

  constructor(readonly file: Addressed) {}

  header(address: number): ObjectHeader {
    if (this.headers.size > MAX_KEPT_HEADERS) this.headers.clear();
    const header = this.headers.get(address) ?? new ObjectHeader(this.file, address);
    this.headers.set(address, header);
    return header;
  }

  find(header: ObjectHeader, type: number): Found | undefined {
    const message = header.find(type);
    return message && this.resolve(type, this.file.over(message.body), Boolean(message.flags & SHARED));
  }

  require(header: ObjectHeader, name: keyof typeof MESSAGE): Found {
    const found = this.find(header, MESSAGE[name]);
    if (!found) throw damaged(`an object lacks its ${name}`);
    return found;
  }

  /** The message that `fields` is, or points to if it is `shared`. */
  resolve(type: number, fields: Fields, shared: boolean): Found {
    if (!shared) return { fields };
    const [version, place] = fields.bytes(2);
    if (version === 3 && place === SHARED_IN_HEAP) return { fields: this.shared(type, fields.part(HEAP_KEY_BYTES)) };
    const owner = fields.skip(version === 1 ? 6 + fields.sizes.lengthBytes : 0).address();
    const message = this.header(owner).find(type);
    if (!message || message.flags & SHARED) throw damaged("a shared message is missing");
    return { fields: this.file.over(message.body), owner };
  }

  shared(type: number, key: Fields): Fields {
    const heap = this.sharedHeaps.get(type) ?? this.findSharedHeap(type);
    this.sharedHeaps.set(type, heap);
    return heap.object(key);
  }

  private findSharedHeap(type: number): FractalHeap {
    const { extension, offsetBytes } = this.file.superblock;
    const { fields } = this.require(this.header(extension), "sharedTable");
    const [address, count] = [fields.skip(1).address(), fields.unsigned(1)];
    const table = this.file.from(address, 8 + count * (14 + 2 * offsetBytes)).expect("SMTB");
    const indexes = table.list(count, () => ({
      types: table.skip(2).unsigned(2),
      heap: table.skip(10 + offsetBytes).address(),
    }));
    table.verify();
    const index = indexes.find(({ types }) => types & (1 << type));
    if (!index) throw damaged("a shared message is missing");
    return new FractalHeap(this.file, index.heap);
  }
}
