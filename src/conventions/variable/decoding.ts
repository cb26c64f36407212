import type { DataType, IntegerType } from "../../model/data-type.ts";
import type { Quantity } from "../../model/field.ts";
import type { Note } from "../../model/note.ts";
import type { FloatArray, NumericArray } from "../../model/values.ts";
import { fillsOf } from "./fills.ts";
import { type Limits, limitsOf, NO_LIMITS } from "./limits.ts";
import { packingOf } from "./packing.ts";
import type { Restated } from "./restated.ts";
import { type Stored, viewAs, withStatedSign } from "./stored-numbers.ts";

/** With more fill values than this, one loop over the elements is quicker than a search for each. */
const MAX_SEARCHED_FILLS = 2;
/** NumPy's NaT, which xarray stores without declaring it a fill value. */
const NOT_A_TIME = -(2n ** 63n);

/** The built-in search is many times quicker than a loop over the stretches between fill values. */
function blank(values: FloatArray, fill: number): void {
  for (let i = values.indexOf(fill); i >= 0; i = values.indexOf(fill, i))
    do values[i++] = Number.NaN;
    while (values[i] === fill);
}

const fitsSingle = (type: DataType): boolean => "bytes" in type && type.bytes <= (type.class === "float" ? 4 : 2);

/** The rules of CF and ISTP that turn stored numbers into values: fill, valid range, sign and packing. */
export class Decoding {
  /** Results are float32. */
  readonly single: boolean;
  readonly packed: boolean;
  readonly notes: Note[];
  /** The type that the stored bytes are read as, where its sign is not the stored one. */
  private readonly resigned?: IntegerType;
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
    if (this.fills.includes(stored) || (this.nanIsFill && Number.isNaN(stored))) return true;
    const { low, high, unpacked } = this.limits;
    const value = unpacked ? this.unpack(stored) : stored;
    return value < (low[column] ?? low[0]) || value > (high[column] ?? high[0]);
  }

  unpack(stored: Stored): number {
    if (!this.packed) return Number(stored);
    const scaled = Number(stored) * this.scale;
    return this.single ? Math.fround(Math.fround(scaled) + this.offset) : scaled + this.offset;
  }

  /** Values for plots, NaN where missing. `stored` may be overwritten. */
  toFloats(stored: NumericArray, columnAt: (position: number) => number): FloatArray {
    const values = this.reinterpret(stored);
    const Kind = this.single ? Float32Array : Float64Array;
    const result = values instanceof Kind ? values : new Kind(values.length);
    const plain = !this.packed && !this.limits.by && this.fills.length <= MAX_SEARCHED_FILLS;
    if (plain && typeof values[0] === "number") {
      if (result !== values) result.set(values as FloatArray);
      for (const fill of this.fills) blank(result, Number(fill));
      return result;
    }
    const { limitsVary } = this;
    for (let i = 0; i < result.length; i++)
      result[i] = this.isMissing(values[i], limitsVary ? columnAt(i) : 0) ? Number.NaN : this.unpack(values[i]);
    return result;
  }
}
