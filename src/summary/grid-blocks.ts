// Blocks that are rectangles of a grid.

import { bisectRight, max, pairs } from "d3-array";
import type { FloatArray } from "../model/values.ts";
import type { BlockLayout, Blocks, Patch, PatchSink } from "./blocks.ts";

/** Where each block starts along the rows and along the columns, and where the last ends. */
export type Edges = [rows: ArrayLike<number>, columns: ArrayLike<number>];

/** A rectangle of a grid's samples. */
export interface Area {
  top: number;
  left: number;
  height: number;
  width: number;
}

/** The part of an area that lies in one block, along one axis. */
interface Share {
  block: number;
  /** Its first sample, counted from the area's and from the block's. */
  inArea: number;
  inBlock: number;
  length: number;
  blockLength: number;
}

const longestOf = (edges: ArrayLike<number>): number => max(pairs(Array.from(edges), (start, end) => end - start)) ?? 0;

export function layoutOf([down, across]: Edges): BlockLayout {
  const columns = across.length - 1;
  return {
    columns,
    rows: down.length - 1,
    largest: longestOf(down) * longestOf(across),
    sizeOf(block) {
      const [row, column] = [Math.floor(block / columns), block % columns];
      return (down[row + 1] - down[row]) * (across[column + 1] - across[column]);
    },
  };
}

function sharesOf(edges: ArrayLike<number>, first: number, length: number): Share[] {
  const shares: Share[] = [];
  for (let block = bisectRight(edges, first) - 1; edges[block] < first + length; block++) {
    const from = Math.max(first, edges[block]);
    shares.push({
      block,
      inArea: from - first,
      inBlock: from - edges[block],
      length: Math.min(first + length, edges[block + 1]) - from,
      blockLength: edges[block + 1] - edges[block],
    });
  }
  return shares;
}

const isWhole = ({ length, blockLength }: Share): boolean => length === blockLength;

/** For each share, how many from there on are whole blocks of one length. */
function wholeAlikeFrom(shares: Share[]): Uint32Array {
  const counts = new Uint32Array(shares.length + 1);
  for (let at = shares.length - 1; at >= 0; at--)
    if (isWhole(shares[at])) counts[at] = 1 + (shares[at + 1]?.length === shares[at].length ? counts[at + 1] : 0);
  return counts;
}

/** Gives each block its part of an area's values. */
export function addArea(blocks: PatchSink, [down, across]: Edges, area: Area, values: FloatArray): void {
  const [rows, columns] = [sharesOf(down, area.top, area.height), sharesOf(across, area.left, area.width)];
  const patch: Patch = { values, start: 0, width: 0, height: 0, pitch: area.width, label: 0, labelPitch: 0 };
  const alike = wholeAlikeFrom(columns);
  for (const row of rows) {
    patch.height = row.length;
    for (let at = 0; at < columns.length; ) {
      const column = columns[at];
      const block = row.block * (across.length - 1) + column.block;
      patch.start = row.inArea * area.width + column.inArea;
      patch.width = column.length;
      patch.label = row.inBlock * column.blockLength + column.inBlock;
      patch.labelPitch = column.blockLength;
      const taken = (isWhole(row) && blocks.addWhole?.(block, alike[at], patch)) || 0;
      if (!taken) blocks.add(block, patch);
      at += taken || 1;
    }
  }
}

/** Gives the samples that lie in none of some areas one value. */
export function addRest(blocks: Blocks, edges: Edges, areas: Area[], value: number): void {
  const { columns, rows, sizeOf } = layoutOf(edges);
  const covered = new Float64Array(columns * rows);
  for (const { top, left, height, width } of areas) {
    const across = sharesOf(edges[1], left, width);
    for (const row of sharesOf(edges[0], top, height))
      for (const column of across) covered[row.block * columns + column.block] += row.length * column.length;
  }
  for (let block = 0; block < covered.length; block++) {
    const left = sizeOf(block) - covered[block];
    if (left) blocks.addRepeated(block, value, left);
  }
}

/** The row and the column of the sample that `addArea` gave a label. */
export function sampleAt([down, across]: Edges, block: number, label: number): [row: number, column: number] {
  const [row, column] = [Math.floor(block / (across.length - 1)), block % (across.length - 1)];
  const width = across[column + 1] - across[column];
  return [down[row] + Math.floor(label / width), across[column] + (label % width)];
}
