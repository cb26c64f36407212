import { type FloatType, float, type IntegerType, integer } from "../../model/data-type.ts";
import { damaged } from "../../model/errors.ts";
import { exactText, withTextsShown } from "../../model/exact-text.ts";
import type { Attribute, NamedDimension } from "../../model/source.ts";
import { decodeText } from "../../model/text.ts";
import type { NumericArray } from "../../model/values.ts";
import { Cursor } from "../io/cursor.ts";
import type { InputFile } from "../io/input-file.ts";
import { numbersFrom } from "../io/numbers.ts";

type ClassicType = IntegerType | FloatType | { class: "char" };

export interface ClassicVariable {
  name: string;
  dimensions: NamedDimension[];
  attributes: Attribute[];
  type: ClassicType;
  begin: number;
}

interface ClassicHeader {
  version: number;
  /** Undefined where the writer streamed the file and never went back to count. */
  records: number | undefined;
  dimensions: NamedDimension[];
  attributes: Attribute[];
  variables: ClassicVariable[];
}

export const CLASSIC_TAGS = { dimension: 10, variable: 11, attribute: 12 };
const MAX_RANK = 1024;
export const CLASSIC_TYPES: Record<number, ClassicType> = {
  1: integer(1),
  2: { class: "char" },
  3: integer(2),
  4: integer(4),
  5: float(4),
  6: float(8),
  7: integer(1, false),
  8: integer(2, false),
  9: integer(4, false),
  10: integer(8),
  11: integer(8, false),
};

export const sizeOf = (type: ClassicType): number => (type.class === "char" ? 1 : type.bytes);
export const padded = (bytes: number): number => Math.ceil(bytes / 4) * 4;

export function classicValues(bytes: Uint8Array, type: ClassicType): NumericArray {
  return type.class === "char" ? bytes : numbersFrom(bytes, type, true);
}

class HeaderParser {
  private readonly cursor: Cursor;
  private readonly version: number;
  private readonly countBytes: number;

  constructor(file: InputFile) {
    this.cursor = new Cursor(file, 3);
    this.version = this.cursor.unsigned(1);
    this.countBytes = this.version === 5 ? 8 : 4;
  }

  parse(): ClassicHeader {
    const stated = this.count();
    const dimensions = this.list("dimension", () => this.dimension());
    if (dimensions.filter(({ unlimited }) => unlimited).length > 1) throw damaged("it has two record dimensions");
    const attributes = this.list("attribute", () => this.attribute());
    const variables = this.list("variable", () => this.variable(dimensions));
    const streaming = stated === 256 ** this.countBytes - 1;
    return { version: this.version, records: streaming ? undefined : stated, dimensions, attributes, variables };
  }

  private count(): number {
    return this.cursor.unsigned(this.countBytes);
  }

  private paddedBytes(length: number): Uint8Array {
    return this.cursor.bytes(padded(length)).slice(0, length);
  }

  private name(): string {
    return decodeText(this.paddedBytes(this.count()));
  }

  private type(): ClassicType {
    const code = this.cursor.unsigned(4);
    if (!CLASSIC_TYPES[code] || (code > 6 && this.version !== 5))
      throw damaged(`${code} is not a type of this NetCDF variant`);
    return CLASSIC_TYPES[code];
  }

  private list<T>(kind: keyof typeof CLASSIC_TAGS, readItem: () => T): T[] {
    const tag = this.cursor.unsigned(4);
    const count = this.count();
    if (tag !== CLASSIC_TAGS[kind] && (tag !== 0 || count !== 0)) throw damaged(`the header's ${kind} list is missing`);
    return this.cursor.list(count, 8, readItem);
  }

  private dimension(): NamedDimension {
    const name = this.name();
    const size = this.count();
    if (!name || !Number.isSafeInteger(size)) throw damaged("a dimension has no name or an impossible size");
    return { name, size, unlimited: size === 0 };
  }

  private attribute(): Attribute {
    const name = this.name();
    const type = this.type();
    const bytes = this.paddedBytes(this.count() * sizeOf(type));
    if (type.class === "char") return withTextsShown({ name, type: { class: "string" }, values: [exactText(bytes)] });
    return { name, type, values: classicValues(bytes, type) };
  }

  private variable(known: NamedDimension[]): ClassicVariable {
    const name = this.name();
    const rank = this.count();
    if (rank > MAX_RANK) throw damaged(`variable ${name} claims ${rank} dimensions`);
    const dimensions = this.cursor.list(rank, 4, (position) => {
      const dimension = known[this.count()];
      if (!dimension || (dimension.unlimited && position > 0)) throw damaged(`variable ${name} has a wrong dimension`);
      return dimension;
    });
    const attributes = this.list("attribute", () => this.attribute());
    const type = this.type();
    // The stored size overflows for variables above 4 GiB, so it is computed from the shape instead.
    this.cursor.skip(this.countBytes);
    return { name, dimensions, attributes, type, begin: this.cursor.unsigned(this.version === 1 ? 4 : 8) };
  }
}

export function readClassicHeader(file: InputFile): ClassicHeader {
  return new HeaderParser(file).parse();
}
