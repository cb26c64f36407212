import { damaged, unlessFaulty } from "../../model/errors.ts";
import { regionValue } from "../../model/reference.ts";
import { product } from "../../model/selection.ts";
import { decodeText } from "../../model/text.ts";
import type { Value } from "../../model/values.ts";
import type { Pointers } from "./element-decoder.ts";
import { GlobalHeap } from "./global-heap.ts";
import type { ObjectNames } from "./object-names.ts";
import type { Objects } from "./objects.ts";
import { readRegion } from "./region.ts";
import { readExtent } from "./storage.ts";
import type { Fields } from "./structures/fields.ts";

/** What a reference of HDF5 1.12 refers to. */
const REFERENCE_TYPES = { object: 2, region: 3, attribute: 4 };
const EXTERNAL = 1;

const readText = (fields: Fields): string => decodeText(fields.bytes(fields.unsigned(2)));

/** Follows the pointers in elements that are as the file stores them. */
export class FilePointers implements Pointers {
  private readonly heap: GlobalHeap;

  constructor(
    private readonly objects: Objects,
    private readonly names: ObjectNames,
    /** The same for another file, by the name that this one has for it. */
    private readonly pointersOf: (file: string) => FilePointers,
  ) {
    this.heap = new GlobalHeap(objects.file);
  }

  text(element: Uint8Array): Uint8Array {
    return this.items(element, 1);
  }

  sequence(element: Uint8Array, itemBytes: number): Uint8Array {
    return this.items(element, itemBytes).slice();
  }

  /** Nothing keeps a reference valid, so one that leads nowhere is a value like any other. */
  reference(element: Uint8Array, to: "object" | "region" | "any"): Value {
    if (element.every((byte) => byte === 0)) return null;
    const fields = this.objects.file.over(element);
    const value = to === "any" ? this.anyReference(fields) : this.oldReference(fields, to);
    return value === undefined ? `(reference to nothing: ${Buffer.from(element).toString("hex")})` : value;
  }

  private items(element: Uint8Array, itemBytes: number): Uint8Array {
    const fields = this.objects.file.over(element);
    const length = fields.unsigned(4) * itemBytes;
    const object = (length && this.heap.object(fields)) || element.subarray(0, 0);
    if (object.length && object.length < length) throw damaged("a string or a sequence overruns its place in the heap");
    return object.subarray(0, length);
  }

  private heapObject(key: Fields): Fields | undefined {
    const object = unlessFaulty(() => this.heap.object(key));
    return object && this.objects.file.over(object);
  }

  private nameOf(address: number): string | undefined {
    const path = this.names.pathOf(address);
    return path ?? unlessFaulty(() => this.objects.header(address) && "(unnamed object)");
  }

  private region(address: number, target: string, selection: Fields): Value {
    const size = (): number => {
      const { shape } = readExtent(this.objects.require(this.objects.header(address), "dataspace").fields);
      return shape ? product(shape) : 0;
    };
    return regionValue(readRegion(selection, target, size));
  }

  private oldReference(fields: Fields, to: "object" | "region"): Value | undefined {
    if (to === "object") return this.nameOf(fields.address());
    const selection = this.heapObject(fields);
    if (!selection) return undefined;
    const address = selection.address();
    const target = this.nameOf(address);
    return target && this.region(address, target, selection);
  }

  private anyReference(element: Fields): Value | undefined {
    const [type, flags] = element.bytes(2);
    if (!type) return null;
    // Only a reference to an object of the same file fits in the element itself.
    const fields = type === REFERENCE_TYPES.object && !(flags & EXTERNAL) ? element : this.heapObject(element.skip(4));
    if (!fields) return undefined;
    const address = fields.unsigned(fields.unsigned(1));
    const file = flags & EXTERNAL ? readText(fields) : undefined;
    const owner = file === undefined ? this : unlessFaulty(() => this.pointersOf(file));
    if (!owner) return `(reference into ${file}, which cannot be opened)`;
    const path = owner.nameOf(address);
    if (!path) return undefined;
    const target = file === undefined ? path : `${file}:${path}`;
    if (type === REFERENCE_TYPES.attribute) return `attribute ${readText(fields)} of ${target}`;
    return type === REFERENCE_TYPES.region ? owner.region(address, target, fields.skip(8)) : target;
  }
}
