// The commonest value of each block. Only the blocks that are partly seen keep their counts.

import type { FloatArray } from "../model/values.ts";

interface Rows {
  values: FloatArray;
  start: number;
  width: number;
  height: number;
  pitch: number;
}

interface Ballot {
  counts: Map<number, number>;
  seen: number;
}

function count({ counts }: Ballot, value: number, times: number): void {
  if (Number.isFinite(value)) counts.set(value, (counts.get(value) ?? 0) + times);
}

function countRows(ballot: Ballot, { values, start, width, height, pitch }: Rows): void {
  for (let row = 0; row < height; row++)
    for (let at = start + row * pitch, end = at + width; at < end; ) {
      const first = at++;
      while (at < end && values[at] === values[first]) at++;
      count(ballot, values[first], at - first);
    }
}

/** A tie goes to the lowest value, so that the order of reading decides nothing. */
function winnerOf({ counts }: Ballot): number {
  let [winner, most] = [Number.NaN, 0];
  for (const [value, times] of counts)
    if (times > most || (times === most && value < winner)) [winner, most] = [value, times];
  return winner;
}

export class Votes {
  private readonly open = new Map<number, Ballot>();

  /** A block's winner is written to `winners` once all its samples are in. */
  constructor(
    private readonly winners: FloatArray,
    private readonly sizeOf: (block: number) => number,
  ) {}

  /** `only` spares the counting, where the rows are known to hold one finite value. */
  add(block: number, rows: Rows, only?: { value: number; count: number }): void {
    const size = rows.width * rows.height;
    if (only && size === this.sizeOf(block)) {
      this.winners[block] = only.value;
      return;
    }
    const ballot = this.ballotOf(block);
    if (only) count(ballot, only.value, only.count);
    else countRows(ballot, rows);
    this.advance(block, ballot, size);
  }

  addRepeated(block: number, value: number, times: number): void {
    const ballot = this.ballotOf(block);
    count(ballot, value, times);
    this.advance(block, ballot, times);
  }

  private ballotOf(block: number): Ballot {
    return this.open.get(block) ?? { counts: new Map(), seen: 0 };
  }

  private advance(block: number, ballot: Ballot, size: number): void {
    const wasOpen = ballot.seen > 0;
    ballot.seen += size;
    if (ballot.seen < this.sizeOf(block)) {
      this.open.set(block, ballot);
      return;
    }
    if (wasOpen) this.open.delete(block);
    this.winners[block] = winnerOf(ballot);
  }
}
