import type { DataType, IntegerType } from "../../model/data-type.ts";
import { type Datum, numberDatum, type PlainData } from "../../model/datum.ts";
import type { Quantity } from "../../model/field.ts";
import type { Note } from "../../model/note.ts";
import type { Scratch } from "../../model/scratch.ts";
import type { FloatArray, NumericArray } from "../../model/values.ts";
import { blankFill, blankOutside, unpackDoubles, unpackSingles } from "./decoding-loops.ts";
import { fillsOf } from "./fills.ts";
import { type Limits, limitsOf, NO_LIMITS } from "./limits.ts";
import { packingOf } from "./packing.ts";
import type { Restated } from "./restated.ts";
import { type Stored, viewAs, withStatedSign } from "./stored-numbers.ts";

/** NumPy's NaT, which xarray stores without declaring it a fill value. */
const NOT_A_TIME = -(2n ** 63n);

const fitsSingle = (type: DataType): boolean => "bytes" in type && type.bytes <= (type.class === "float" ? 4 : 2);

/** The rules of CF and ISTP that turn stored numbers into values: fill, valid range, sign and packing. */
export class Decoding {
  /** Results are float32. */
  readonly single: boolean;
  readonly packed: boolean;
  readonly notes: Note[];
  /** The type that the stored bytes are read as, where its sign is not the stored one. */
  private readonly resigned?: IntegerType;
  /** Values are shown with the digits of a float32. */
  private readonly printsSingle: boolean;
  private readonly scale: number;
  private readonly offset: number;
  private readonly fills: Stored[];
  private readonly nanIsFill: boolean;
  private readonly limits: Limits;

  constructor(
    node: Pick<Restated, "attributes" | "unwritten" | "packingDoubts">,
    { path, type: storedType, time }: Pick<Quantity, "path" | "type" | "time">,
    lastDimension: number,
    unlimited = false,
  ) {
    const packing = packingOf(node, path);
    this.scale = packing.scale;
    this.offset = packing.offset;
    this.packed = packing.packed;
    const { type, notes: signNotes } = withStatedSign(node, path, storedType, this.packed);
    if (type.resigned && type.class === "integer") this.resigned = type;
    this.single = fitsSingle(type) && packing.single;
    this.printsSingle = this.packed ? this.single : type.class === "float" && type.bytes === 4;

    const fills = fillsOf(node, path, type, packing);
    this.nanIsFill = fills.values.some(Number.isNaN);
    this.fills = fills.values.filter((fill) => !Number.isNaN(fill));
    if (time && type.class === "integer" && type.bytes === 8) this.fills.push(NOT_A_TIME);
    // A mission outlives the valid range of its times, which are checked as dates instead.
    this.limits = unlimited || type.class === "time" ? NO_LIMITS : limitsOf(node, path, type, packing, lastDimension);
    this.notes = [...signNotes, ...packing.notes, ...(node.packingDoubts ?? []), ...fills.notes, ...this.limits.notes];
  }

  /** The attributes whose limits apply. */
  get limitedBy(): string | undefined {
    return this.limits.by;
  }

  /** True where some limit differs along the last dimension. */
  get limitsVary(): boolean {
    return this.limits.low.length > 1 || this.limits.high.length > 1;
  }

  reinterpret(stored: NumericArray): NumericArray {
    return this.resigned ? viewAs(this.resigned, stored) : stored;
  }

  /** `column` is the element's index in the last dimension. */
  isMissing(stored: Stored, column: number): boolean {
    const { fills } = this;
    for (let i = 0; i < fills.length; i++) if (fills[i] === stored) return true;
    if (this.nanIsFill && Number.isNaN(stored)) return true;
    const { low, high, unpacked, by } = this.limits;
    if (!by) return false;
    const value = unpacked ? this.unpack(stored) : stored;
    return value < (low[column] ?? low[0]) || value > (high[column] ?? high[0]);
  }

  unpack(stored: Stored): number {
    if (!this.packed) return Number(stored);
    const scaled = Number(stored) * this.scale;
    return this.single ? Math.fround(Math.fround(scaled) + this.offset) : scaled + this.offset;
  }

  /** Values for plots, NaN where missing. `stored` may be overwritten, and the result may lie in `scratch`. */
  toFloats(stored: NumericArray, columnAt: (position: number) => number, scratch?: Scratch): FloatArray {
    const values = this.reinterpret(stored);
    const Kind = this.single ? Float32Array : Float64Array;
    const result =
      values instanceof Kind ? values : (scratch?.array<FloatArray>(Kind, values.length) ?? new Kind(values.length));
    const { limitsVary } = this;
    // Floats hold every number of a narrower type, so they compare as the stored numbers would.
    if (!limitsVary && (result === values || values.BYTES_PER_ELEMENT < result.BYTES_PER_ELEMENT)) {
      if (result !== values) result.set(values as FloatArray);
      this.decodeInPlace(result);
      return result;
    }
    for (let i = 0; i < result.length; i++)
      result[i] = this.isMissing(values[i], limitsVary ? columnAt(i) : 0) ? Number.NaN : this.unpack(values[i]);
    return result;
  }

  /** Numbers for people, null where missing. */
  toData(stored: NumericArray, columnAt: (position: number) => number): Datum[] {
    const values = this.reinterpret(stored);
    const { limitsVary, packed, printsSingle } = this;
    const data = new Array<Datum>(values.length);
    for (let i = 0; i < data.length; i++) {
      const value = values[i];
      const isMissing = this.isMissing(value, limitsVary ? columnAt(i) : 0);
      data[i] = isMissing ? null : numberDatum(packed ? this.unpack(value) : value, printsSingle);
    }
    return data;
  }

  /** As `toData`, for types whose numbers a double holds. */
  toPlainData(stored: NumericArray, columnAt: (position: number) => number): PlainData {
    const numbers = this.reinterpret(stored);
    return {
      length: stored.length,
      values: this.toFloats(stored.slice(), columnAt),
      single: this.printsSingle,
      isMissing: (position) => this.isMissing(numbers[position], this.limitsVary ? columnAt(position) : 0),
    };
  }

  private decodeInPlace(values: FloatArray): void {
    const { by, unpacked } = this.limits;
    const low = Number(this.limits.low[0] ?? Number.NEGATIVE_INFINITY);
    const high = Number(this.limits.high[0] ?? Number.POSITIVE_INFINITY);
    for (const fill of this.fills) {
      const isOutside = !unpacked && (fill < low || fill > high);
      if (!isOutside) blankFill(values, Number(fill));
    }
    if (by && !unpacked) blankOutside(values, low, high);
    if (this.packed) {
      if (values instanceof Float32Array) unpackSingles(values, this.scale, this.offset);
      else unpackDoubles(values, this.scale, this.offset);
    }
    if (unpacked) blankOutside(values, low, high);
  }
}
