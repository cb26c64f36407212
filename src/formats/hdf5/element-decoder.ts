import { typeName } from "../../model/data-type.ts";
import { DataError, damaged } from "../../model/errors.ts";
import { product } from "../../model/selection.ts";
import { decodeText } from "../../model/text.ts";
import { listOf, type Value, type Values } from "../../model/values.ts";
import { copyPattern } from "../io/strided.ts";
import type { H5Module } from "./h5wasm.ts";
import type { Layout } from "./layout.ts";

export type ReferenceNamer = (reference: Uint8Array, to: "object" | "region") => string | null;

function extract(bytes: Uint8Array, stride: number, offset: number, size: number): Uint8Array {
  if (offset + size > stride) throw damaged("a compound's member lies outside it");
  const count = bytes.length / stride;
  const packed = new Uint8Array(count * size);
  copyPattern(bytes, { offset, axes: [{ count, stride }], run: size }, packed);
  return packed;
}

/** Turns what the library read into values, and frees the memory that it allocated for variable-length parts. */
export class ElementDecoder {
  constructor(
    private readonly module: H5Module,
    private readonly nameReference: ReferenceNamer,
  ) {}

  /** With `member`, only the part that it leads to, with array types flattened. */
  decode(bytes: Uint8Array, layout: Layout, member?: readonly number[]): Values {
    try {
      return member ? this.part(bytes, layout, member) : this.values(bytes, layout);
    } finally {
      this.release(bytes, layout);
    }
  }

  private part(bytes: Uint8Array, layout: Layout, [position, ...deeper]: readonly number[]): Values {
    if (layout.type.class === "array" && layout.base)
      return this.part(bytes, layout.base, position === undefined ? [] : [position, ...deeper]);
    if (position === undefined) return this.values(bytes, layout);
    const member = layout.members?.[position];
    if (!member) throw new DataError(`a ${typeName(layout.type)} has no member ${position}`);
    return this.part(extract(bytes, layout.size, member.offset, member.layout.size), member.layout, deeper);
  }

  private values(bytes: Uint8Array, layout: Layout): Values {
    const { type, size, numbers, members, base } = layout;
    if (numbers) return numbers(bytes);
    const each = (value: (element: Uint8Array, index: number) => Value): Value[] =>
      Array.from({ length: bytes.length / size }, (_, i) => value(bytes.subarray(i * size, (i + 1) * size), i));
    if (members) {
      const columns = members.map((_, position) => this.column(bytes, layout, position));
      return each((_, i) => columns.map((column) => column[i]));
    }
    if (type.class === "array" && base) {
      const flat = this.values(bytes, base);
      const length = product(type.shape);
      return each((_, i) => listOf(flat.slice(i * length, (i + 1) * length)));
    }
    if (base) return each((element) => listOf(this.values(this.sequence(element, base), base)));
    if (type.class === "string") return each((element) => this.text(element, layout));
    if (type.class === "opaque") return each((element) => Buffer.from(element).toString("hex"));
    if (type.class === "reference") return each((element) => this.nameReference(element, type.to));
    throw new DataError(`values of the type ${typeName(type)} cannot be read`);
  }

  private column(bytes: Uint8Array, { size, members = [] }: Layout, position: number): Values {
    const { offset, layout } = members[position];
    return this.values(extract(bytes, size, offset, layout.size), layout);
  }

  private text(element: Uint8Array, { type, spacePadded }: Layout): string {
    if (type.class === "string" && type.length !== undefined)
      return spacePadded ? decodeText(element).replace(/ +$/, "") : decodeText(element);
    const pointer = wordAt(element, 0);
    return pointer ? decodeText(this.module.HEAPU8.subarray(pointer)) : "";
  }

  /** A sequence is a length and a pointer. */
  private sequence(element: Uint8Array, base: Layout): Uint8Array {
    const pointer = wordAt(element, 4);
    return this.module.HEAPU8.slice(pointer, pointer + wordAt(element, 0) * base.size);
  }

  private release(bytes: Uint8Array, layout: Layout): void {
    if (!holdsPointers(layout)) return;
    const { type, size, members, base } = layout;
    if (members) {
      for (const { offset, layout } of members) this.release(extract(bytes, size, offset, layout.size), layout);
    } else if (type.class === "array" && base) this.release(bytes, base);
    else {
      for (let at = 0; at < bytes.length; at += size) {
        if (base && holdsPointers(base)) this.release(this.sequence(bytes.subarray(at), base), base);
        this.module._free(wordAt(bytes, base ? at + 4 : at));
      }
    }
  }
}

function wordAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> 0;
}

function holdsPointers({ type, members = [], base }: Layout): boolean {
  if (type.class === "vlen" || (type.class === "string" && type.length === undefined)) return true;
  return base ? holdsPointers(base) : members.some(({ layout }) => holdsPointers(layout));
}
