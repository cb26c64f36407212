import { damaged } from "../../model/errors.ts";
import { product } from "../../model/selection.ts";
import { FractalHeap } from "./fractal-heap.ts";
import { inListedOrder, type Ordered } from "./links.ts";
import { type FoundType, HEAP_KEY_BYTES, type Objects, typeIn } from "./objects.ts";
import { readExtent } from "./storage.ts";
import { treeRecords } from "./structures/btree.ts";
import { type Fields, toEight } from "./structures/fields.ts";
import { MESSAGE, type ObjectHeader, SHARED } from "./structures/object-header.ts";

const FLAGS = { sharedType: 1, sharedSpace: 2 };
const TRACKS_ORDER = 1;

interface StoredAttribute extends Ordered {
  /** Apart from the name, so that one bad attribute does not hide the others. It can be called once. */
  open(): FoundType & { shape: number[] | null; bytes: Uint8Array };
}

function readAttribute(objects: Objects, fields: Fields, order: number): StoredAttribute {
  const [version, statedFlags] = fields.bytes(2);
  if (version < 1 || version > 3) throw damaged("an attribute is of no known version");
  const flags = version === 1 ? 0 : statedFlags;
  const sizes = fields.list(3, () => fields.unsigned(2));
  fields.skip(version === 3 ? 1 : 0);
  const [name, type, space] = sizes.map((size) => fields.part(version === 1 ? toEight(size) : size));
  const open: StoredAttribute["open"] = () => {
    const found = typeIn(objects.resolve(MESSAGE.datatype, type, Boolean(flags & FLAGS.sharedType)));
    const { shape } = readExtent(objects.resolve(MESSAGE.dataspace, space, Boolean(flags & FLAGS.sharedSpace)).fields);
    return { ...found, shape, bytes: fields.bytes(shape ? product(shape) * found.stored.size : 0).slice() };
  };
  const end = name.data.indexOf(0);
  return { name: end < 0 ? name.data.subarray(0, sizes[0] - 1) : name.data.subarray(0, end), order, open };
}

/** Those that lie in a heap, because they are many or large. */
function denseAttributes(objects: Objects, info: Fields): StoredAttribute[] | undefined {
  const heapAddress = info.skip(info.skip(1).unsigned(1) & TRACKS_ORDER ? 2 : 0).address();
  if (!Number.isFinite(heapAddress)) return undefined;
  const heap = new FractalHeap(objects.file, heapAddress);
  return treeRecords(objects.file, info.address()).map((record) => {
    const key = record.part(HEAP_KEY_BYTES);
    const message = record.unsigned(1) & SHARED ? objects.shared(MESSAGE.attribute, key) : heap.object(key);
    return readAttribute(objects, message, record.unsigned(4));
  });
}

function compactAttributes(objects: Objects, { messages }: ObjectHeader): StoredAttribute[] {
  return messages
    .filter(({ type }) => type === MESSAGE.attribute)
    .map(({ type, body, flags, order }) => {
      const { fields } = objects.resolve(type, objects.file.over(body), Boolean(flags & SHARED));
      return readAttribute(objects, fields, order);
    });
}

export function readAttributes(objects: Objects, header: ObjectHeader): StoredAttribute[] {
  const info = header.fields(MESSAGE.attributeInfo);
  const attributes = (info && denseAttributes(objects, info)) ?? compactAttributes(objects, header);
  return inListedOrder(attributes, header.indexesAttributeOrder);
}
