import { type Box, type Sheet, SLACK } from "./sheets.ts";

const BLOCK_LENGTH = 2 ** 16;

/** A box in equal buckets, which are counted row by row. */
export interface Division {
  box: Box;
  columns: number;
  rows: number;
}

/** Bucket b has the members from `starts[b]` up to `starts[b + 1]`. */
export interface Buckets {
  starts: Int32Array;
  members: Int32Array;
}

/** Finds the buckets that cells touch. Row by row, so that a long thin cell takes few. One serves many divisions. */
export class Coverage {
  private readonly outline = new Float64Array(8);
  /** For each row, how far left and right the cell in hand reaches. */
  private reach = new Float64Array(0);
  /** For each member, how many spans it has, and then the first bucket of each and the one past its last. */
  private spans = new Int32Array(0);
  private block = new Int32Array(0);
  private used = 0;

  /** Undefined where the buckets would have more than `most` members in all. */
  sort(sheet: Sheet, members: Int32Array, division: Division, most: number): Buckets | undefined {
    const { columns, rows } = division;
    const room = members.length + 2 * (most + rows);
    if (this.spans.length < room) this.spans = new Int32Array(room);
    if (this.reach.length < 2 * rows) this.reach = new Float64Array(2 * rows);
    const starts = this.zeros(columns * rows + 2);
    const total = this.findSpans(sheet, members, division, most, starts);
    if (total > most) return undefined;
    accumulate(starts);
    return { members: this.deal(members, starts, total), starts };
  }

  /** Short lists are cut from a block: there may be a hundred thousand, and a buffer for each is slow. */
  private zeros(length: number): Int32Array {
    if (length > BLOCK_LENGTH / 16) return new Int32Array(length);
    if (this.used + length > this.block.length) [this.block, this.used] = [new Int32Array(BLOCK_LENGTH), 0];
    this.used += length;
    return this.block.subarray(this.used - length, this.used);
  }

  /** Counts in `changes[b + 1]` how many more members bucket b has than the one before. Returns the sum of all. */
  private findSpans(sheet: Sheet, members: Int32Array, division: Division, most: number, changes: Int32Array): number {
    const { outline, reach, spans } = this;
    const { box, columns, rows } = division;
    const [left, bottom] = box;
    const perX = columns / box[2];
    const perY = rows / box[3];
    const slackX = SLACK * perX;
    const slackY = SLACK * perY;
    let total = 0;
    for (let i = 0, written = 0; i < members.length && total <= most; i++) {
      const sides = sheet.outline(members[i], outline);
      for (let at = 0; at < 8; at += 2) {
        outline[at] = (outline[at] - left) * perX;
        outline[at + 1] = (outline[at + 1] - bottom) * perY;
      }
      const firstRow = firstAt(lesser(lesser(outline[1], outline[3]), lesser(outline[5], outline[7])) - slackY, rows);
      const endRow = endAt(greater(greater(outline[1], outline[3]), greater(outline[5], outline[7])) + slackY, rows);
      for (let row = firstRow; row < endRow; row++) {
        reach[2 * row] = columns + slackX + 1;
        reach[2 * row + 1] = -slackX - 1;
      }
      for (let from = 2 * sides - 2, to = 0; to < 2 * sides; from = to, to += 2) {
        const lower = to + (from - to) * Number(outline[from + 1] < outline[to + 1]);
        const x0 = outline[lower];
        const y0 = outline[lower + 1];
        const x1 = outline[from + to - lower];
        const y1 = outline[from + to - lower + 1];
        const slope = y0 === y1 ? 0 : (x1 - x0) / (y1 - y0);
        for (let row = firstAt(y0 - slackY, rows), end = endAt(y1 + slackY, rows); row < end; row++) {
          const enters = x0 + slope * greater(0, row - slackY - y0);
          const leaves = x1 + slope * lesser(0, row + 1 + slackY - y1);
          reach[2 * row] = lesser(reach[2 * row], lesser(enters, leaves));
          reach[2 * row + 1] = greater(reach[2 * row + 1], greater(enters, leaves));
        }
      }
      const head = written++;
      for (let row = firstRow; row < endRow; row++) {
        const first = row * columns + firstAt(reach[2 * row] - slackX, columns);
        const end = row * columns + endAt(reach[2 * row + 1] + slackX, columns);
        if (first >= end) continue;
        spans[written++] = first;
        spans[written++] = end;
        changes[first + 1]++;
        changes[end + 1]--;
        total += end - first;
      }
      spans[head] = (written - head) >> 1;
    }
    return total;
  }

  /** Moves each of `next[b + 1]` from the start of bucket b to its end. */
  private deal(members: Int32Array, next: Int32Array, total: number): Int32Array {
    const { spans } = this;
    const dealt = this.zeros(total);
    for (let i = 0, read = 0; i < members.length; i++) {
      const member = members[i];
      for (let left = spans[read++]; left > 0; left--, read += 2)
        for (let bucket = spans[read], end = spans[read + 1]; bucket < end; bucket++)
          dealt[next[bucket + 1]++] = member;
    }
    return dealt;
  }
}

/** `Math.min` and `Math.max` branch, and here the processor could not guess which way. */
const lesser = (a: number, b: number): number => 0.5 * (a + b - Math.abs(a - b));
export const greater = (a: number, b: number): number => 0.5 * (a + b + Math.abs(a - b));

/** The first of `count` buckets that reaches beyond a place, and the one past the last that starts before it. */
const firstAt = (place: number, count: number): number => (place > 0 ? (place < count ? place | 0 : count) : 0);
const endAt = (place: number, count: number): number => (place >= 0 ? (place < count ? (place | 0) + 1 : count) : 0);

/** Turns the changes of the buckets' sizes into their starts. */
function accumulate(changes: Int32Array): void {
  for (let at = 1, size = 0, start = 0; at < changes.length; at++) {
    size += changes[at];
    changes[at] = start;
    start += size;
  }
}
