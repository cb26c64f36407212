import { damaged } from "../../model/errors.ts";
import { type Addressed, type Fields, toEight } from "./structures/fields.ts";

const MAX_KEPT_BYTES = 2 ** 25;
/** The memory that it takes to find one object. */
const VIEW_BYTES = 150;

/**
 * Holds strings and sequences of any length, and the selections of references.
 * The HDF5 library refuses a collection below 4 KiB, though other writers make them and its older versions read them.
 */
export class GlobalHeap {
  private readonly collections = new Map<number, Map<number, Uint8Array>>();
  private keptBytes = 0;

  constructor(private readonly file: Addressed) {}

  /** The object whose key comes next. Undefined for the key of nothing. */
  object(key: Fields): Uint8Array | undefined {
    const [address, index] = [key.address(), key.unsigned(4)];
    if (address === 0) return undefined;
    const object = (this.collections.get(address) ?? this.load(address)).get(index);
    if (!object) throw damaged("a heap lacks one of its objects");
    return object;
  }

  private load(address: number): Map<number, Uint8Array> {
    const { lengthBytes } = this.file.superblock;
    const headerBytes = toEight(8 + lengthBytes);
    const size = this.file.at(address, headerBytes).expect("GCOL").skip(4).length();
    const collection = this.file.at(address, size).skip(headerBytes);
    const objects = new Map<number, Uint8Array>();
    while (collection.left >= headerBytes) {
      const header = collection.part(headerBytes);
      const [index, length] = [header.unsigned(2), header.skip(6).length()];
      // Object 0 is the free space at the end.
      if (index === 0) break;
      objects.set(index, collection.bytes(length));
      collection.skip(Math.min(collection.left, toEight(length) - length));
    }
    const cost = size + objects.size * VIEW_BYTES;
    this.keptBytes += cost;
    if (this.keptBytes > MAX_KEPT_BYTES) {
      this.collections.clear();
      this.keptBytes = cost;
    }
    this.collections.set(address, objects);
    return objects;
  }
}
