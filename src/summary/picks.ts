// An even choice of a slice's samples, taken as its pieces go by. It is the same however the file is cut into chunks.

import { bisectLeft } from "d3-array";
import type { FloatArray } from "../model/values.ts";
import type { Area } from "./grid-blocks.ts";
import { evenPick } from "./summary.ts";

/** With fewer finite picks than this, as in a field that is nearly all missing, the blocks' values say more. */
const MIN_PICKS = 500;

export class Picks {
  private readonly positions: Float64Array;
  private readonly values: Float64Array;

  /** `unread` is the value of the samples that come in no piece. */
  constructor(
    count: number,
    rows: number,
    private readonly columns: number,
    unread = Number.NaN,
  ) {
    this.positions = new Float64Array(count).map((_, i) => evenPick(i, rows * columns)).sort();
    this.values = new Float64Array(count).fill(unread);
  }

  take({ top, left, height, width }: Area, values: FloatArray): void {
    const { positions, columns } = this;
    const end = (top + height - 1) * columns + left + width;
    for (let i = bisectLeft(positions, top * columns + left); i < positions.length && positions[i] < end; i++) {
      const row = Math.floor(positions[i] / columns);
      const column = positions[i] - row * columns - left;
      if (column >= 0 && column < width) this.values[i] = values[(row - top) * width + column];
    }
  }

  /** The finite ones, in rising order. */
  sample(blockValues: FloatArray): Float64Array {
    const { length } = this.values;
    const picked = this.values.filter(Number.isFinite);
    if (picked.length >= Math.min(length, MIN_PICKS)) return picked.sort();
    const known = blockValues.filter(Number.isFinite);
    const count = Math.min(length, known.length);
    return new Float64Array(count).map((_, i) => known[Math.floor((i * known.length) / count)]).sort();
  }
}
