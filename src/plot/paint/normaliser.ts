import type { Tree } from "../../formula/tree.ts";
import { call, literal } from "../../formula/tree.ts";
import type { Transform } from "../../model/transform.ts";
import type { FloatArray } from "../../model/values.ts";
import type { Paint } from "./paint.ts";

/** Far beyond any level, yet safe to interpolate in float32. */
const LIMIT = 1e30;

/** Brings values into the reach of the GPU's float32: (transform(value) − offset) × scale, computed in float64. */
export class Normaliser {
  constructor(
    readonly transform: Transform,
    readonly offset: number,
    readonly scale: number,
  ) {}

  /**
   * The offset is 0 and the scale 1 unless the paint needs them, and the scale is a power of two.
   * So ordinary float32 data goes up as it is, and most changes of levels keep the same textures.
   */
  static for({ transform, range, levels }: Paint): Normaliser {
    const marks = (levels.length > 1 ? levels : range).map(transform.forward);
    let [finest, anchor] = [Number.POSITIVE_INFINITY, 0];
    for (let i = 1; i < marks.length; i++) {
      const gap = marks[i] / 2 - marks[i - 1] / 2;
      if (gap > 0 && gap < finest) [finest, anchor] = [gap, marks[i - 1]];
    }
    if (!Number.isFinite(finest)) return new Normaliser(transform, 0, 1);
    const exponent = Math.max(-1000, Math.min(1000, 40 * Math.round(Math.log2(finest) / 40)));
    return new Normaliser(transform, Math.abs(anchor) > 1000 * finest ? anchor : 0, 2 ** -exponent);
  }

  get key(): string {
    return [this.transform.kind, this.transform.threshold, this.offset, this.scale].join();
  }

  apply(value: number): number {
    const normalised = (this.transform.forward(value) - this.offset) * this.scale;
    return Number.isFinite(value) ? Math.max(-LIMIT, Math.min(LIMIT, normalised)) : Number.NaN;
  }

  undo(normalised: number): number {
    return this.transform.inverse(normalised / this.scale + this.offset);
  }

  /** `apply`, as a formula. */
  applyTo(value: Tree): Tree {
    const { kind, threshold } = this.transform;
    const forward = {
      linear: value,
      log: call("log10", value),
      symlog: call("asinh", call("divide", value, literal(threshold))),
      reciprocal: call("divide", literal(-1), call("pow", call("sqrt", value), literal(2))),
    }[kind];
    return call("multiply", call("subtract", forward, literal(this.offset)), literal(this.scale));
  }

  /** `undo`, as a formula. */
  undoIn(normalised: Tree): Tree {
    const { kind, threshold } = this.transform;
    const value = call("add", call("divide", normalised, literal(this.scale)), literal(this.offset));
    return {
      linear: value,
      log: call("pow", literal(10), value),
      symlog: call("multiply", call("sinh", value), literal(threshold)),
      reciprocal: call("divide", literal(-1), value),
    }[kind];
  }

  applyToAll(values: FloatArray): Float32Array {
    const identity = this.transform.kind === "linear" && this.offset === 0 && this.scale === 1;
    if (identity && values instanceof Float32Array) return values;
    const result = new Float32Array(values.length);
    for (let i = 0; i < values.length; i++) result[i] = this.apply(values[i]);
    return result;
  }
}
