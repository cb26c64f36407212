// Sorts cells into buckets, so that a pixel tests a few cells and not all. A plane has one chart; a sphere has the six
// faces of a cube, on which great circles are straight.
//
// `nodes` has four numbers a node. Nodes 0 to 5 are the charts' boxes (left, bottom, width, height), and 6 to 11 their
// roots. A leaf is (first entry, count, 0, 0); any other node is (first child, 0, columns, rows). `entries` lists cells.
import { cornersOfCell, type Mesh, type Shape, shortWay } from "./mesh.ts";

export const CHARTS = 6;
const LEAF_SIZE = 12;
const MAX_DEPTH = 6;
/** Float32 counts exactly up to here. */
const MAX_ENTRIES = 2 ** 24;
/** More than float32 rounding can move a point across a chart. */
const SLACK = 1e-6;

type Box = [left: number, bottom: number, width: number, height: number];

/** Cells as they lie on one chart: eight numbers each in `outlines`. */
interface Sheet {
  cells: number[];
  outlines: number[];
}

function planeSheet(shape: Shape, cells: number[]): Sheet {
  const { vertices, period } = shape;
  const sheet: Sheet = { cells: [], outlines: [] };
  const corners: number[] = [];
  for (const cell of cells) {
    const first = vertices[4 * cornersOfCell(shape, cell, corners)[0]];
    const xs = corners.map((corner) => first + shortWay(vertices[4 * corner] - first, period));
    // A cell across the seam shows at both sides.
    for (const shift of period && (Math.min(...xs) < 0 || Math.max(...xs) > 1)
      ? [0, Math.min(...xs) < 0 ? period : -period]
      : [0]) {
      sheet.cells.push(cell);
      for (let k = 0; k < 4; k++) sheet.outlines.push(xs[k] + shift, vertices[4 * corners[k] + 1]);
    }
  }
  return sheet;
}

const WHOLE_FACE = [-1, -1, 1, -1, 1, 1, -1, 1];

function faceSheet(shape: Shape, cells: number[], face: number): Sheet {
  const { vertices } = shape;
  const [axis, sign] = [face >> 1, face & 1 ? -1 : 1];
  const sheet: Sheet = { cells: [], outlines: [] };
  const corners: number[] = [];
  const outline = WHOLE_FACE.slice();
  for (const cell of cells) {
    cornersOfCell(shape, cell, corners);
    // The face is where depth ≥ |u| and depth ≥ |v|. A cell with all corners beyond one of those four planes misses it.
    let [beyond, nearest] = [15, 1];
    for (let k = 0; k < 4; k++) {
      const at = 4 * corners[k];
      const [depth, u, v] = [
        sign * vertices[at + axis],
        vertices[at + ((axis + 1) % 3)],
        vertices[at + ((axis + 2) % 3)],
      ];
      const reach = depth + SLACK;
      beyond &= Number(u > reach) | (Number(-u > reach) << 1) | (Number(v > reach) << 2) | (Number(-v > reach) << 3);
      nearest = Math.min(nearest, depth);
      outline[2 * k] = u / depth;
      outline[2 * k + 1] = v / depth;
    }
    if (beyond) continue;
    sheet.cells.push(cell);
    sheet.outlines.push(...(nearest > 1e-3 ? outline : WHOLE_FACE));
  }
  return sheet;
}

function boxOf({ outlines }: Sheet, limit: number): Box {
  const [low, high] = [
    [limit, limit],
    [-limit, -limit],
  ];
  for (let i = 0; i < outlines.length; i++) {
    if (outlines[i] < low[i & 1]) low[i & 1] = outlines[i];
    if (outlines[i] > high[i & 1]) high[i & 1] = outlines[i];
  }
  const [left, bottom] = low.map((end) => Math.fround(Math.max(-limit, end) - SLACK));
  const [right, top] = high.map((end) => Math.min(limit, end) + SLACK);
  return [left, bottom, Math.fround(Math.max(SLACK, right - left)), Math.fround(Math.max(SLACK, top - bottom))];
}

/** Calls `visit` for each bucket that an outline touches. Row by row, so that a long thin cell takes few. */
function cover(
  outlines: number[],
  at: number,
  box: Box,
  columns: number,
  rows: number,
  visit: (bucket: number) => void,
): void {
  const [perX, perY] = [columns / box[2], rows / box[3]];
  const lowest = Math.min(outlines[at + 1], outlines[at + 3], outlines[at + 5], outlines[at + 7]) - SLACK;
  const highest = Math.max(outlines[at + 1], outlines[at + 3], outlines[at + 5], outlines[at + 7]) + SLACK;
  const lastRow = Math.min(rows - 1, Math.floor((highest - box[1]) * perY));
  for (let row = Math.max(0, Math.floor((lowest - box[1]) * perY)); row <= lastRow; row++) {
    const [bottom, top] = [box[1] + row / perY - SLACK, box[1] + (row + 1) / perY + SLACK];
    let [left, right] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (let k = 0; k < 8; k += 2) {
      const [x0, y0, x1, y1] = [
        outlines[at + k],
        outlines[at + k + 1],
        outlines[at + ((k + 2) & 7)],
        outlines[at + ((k + 3) & 7)],
      ];
      if ((y0 < bottom && y1 < bottom) || (y0 > top && y1 > top)) continue;
      const slope = y0 === y1 ? 0 : (x1 - x0) / (y1 - y0);
      const from = x0 + slope * (Math.min(top, Math.max(bottom, y0)) - y0);
      const to = x1 + slope * (Math.min(top, Math.max(bottom, y1)) - y1);
      left = Math.min(left, from, to);
      right = Math.max(right, from, to);
    }
    const last = Math.min(columns - 1, Math.floor((right + SLACK - box[0]) * perX));
    for (let column = Math.max(0, Math.floor((left - SLACK - box[0]) * perX)); column <= last; column++)
      visit(row * columns + column);
  }
}

/** As many buckets as cells, shaped like the average cell. */
function divisionOf({ outlines }: Sheet, members: Int32Array, box: Box): [columns: number, rows: number] {
  let [width, height] = [0, 0];
  for (const member of members) {
    const at = 8 * member;
    const reach = (axis: number): number =>
      Math.abs(outlines[at + axis] - outlines[at + 4 + axis]) +
      Math.abs(outlines[at + 2 + axis] - outlines[at + 6 + axis]);
    width += Math.min(1, reach(0) / box[2]);
    height += Math.min(1, reach(1) / box[3]);
  }
  const count = members.length;
  const columns = Math.max(1, Math.min(count, Math.round(Math.sqrt((count * height) / width) || 1)));
  return [columns, Math.max(1, Math.round(count / columns))];
}

class TreeBuilder {
  readonly nodes: number[] = new Array(8 * CHARTS).fill(0);
  readonly entries: number[] = [];

  /** Slivers and fans can be split without end, so the entries that splitting may add are rationed. */
  constructor(private allowance: number) {}

  fill(node: number, sheet: Sheet, members: Int32Array, box: Box, depth: number): void {
    const split = members.length > LEAF_SIZE && depth < MAX_DEPTH && Math.min(box[2], box[3]) > 8 * SLACK;
    if (split && this.split(node, sheet, members, box, depth)) return;
    this.nodes[4 * node] = this.entries.length;
    this.nodes[4 * node + 1] = members.length;
    for (const member of members) this.entries.push(sheet.cells[member]);
  }

  private split(node: number, sheet: Sheet, members: Int32Array, box: Box, depth: number): boolean {
    let [columns, rows] = divisionOf(sheet, members, box);
    let starts = new Int32Array(0);
    for (let total = Number.POSITIVE_INFINITY; ; [columns, rows] = [Math.ceil(columns / 2), Math.ceil(rows / 2)]) {
      if (columns * rows < 2) return false;
      const counts = new Int32Array(columns * rows + 1);
      for (const member of members)
        cover(sheet.outlines, 8 * member, box, columns, rows, (bucket) => counts[bucket + 1]++);
      for (let bucket = 1; bucket < counts.length; bucket++) counts[bucket] += counts[bucket - 1];
      [starts, total] = [counts, counts[counts.length - 1]];
      if (total > (members.length * columns * rows) / 2 && depth > 0) return false;
      if (total - members.length > Math.min(this.allowance, 10 * members.length)) continue;
      this.allowance -= total - members.length;
      break;
    }
    const sorted = new Int32Array(starts[starts.length - 1]);
    const ends = starts.slice();
    for (const member of members)
      cover(sheet.outlines, 8 * member, box, columns, rows, (bucket) => {
        sorted[ends[bucket]++] = member;
      });
    const first = this.nodes.length / 4;
    this.nodes[4 * node] = first;
    this.nodes[4 * node + 2] = columns;
    this.nodes[4 * node + 3] = rows;
    for (let bucket = 0; bucket < columns * rows; bucket++) this.nodes.push(0, 0, 0, 0);
    const [width, height] = [box[2] / columns, box[3] / rows];
    for (let bucket = 0; bucket < columns * rows; bucket++) {
      const part: Box = [
        box[0] + (bucket % columns) * width,
        box[1] + Math.floor(bucket / columns) * height,
        width,
        height,
      ];
      this.fill(first + bucket, sheet, sorted.subarray(starts[bucket], ends[bucket]), part, depth + 1);
    }
    return true;
  }
}

/** Only `cells` will be found. */
export function indexed(shape: Shape, cells: number[]): Mesh {
  const builder = new TreeBuilder(Math.min(MAX_ENTRIES - 2 * cells.length, 100_000 + 16 * cells.length));
  for (let chart = 0; chart < (shape.sphere ? CHARTS : 1); chart++) {
    const sheet = shape.sphere ? faceSheet(shape, cells, chart) : planeSheet(shape, cells);
    const box = boxOf(sheet, shape.sphere ? 1 : Math.max(2, 2 * shape.period));
    for (const [i, number] of box.entries()) builder.nodes[4 * chart + i] = number;
    builder.fill(CHARTS + chart, sheet, Int32Array.from(sheet.cells.keys()), box, 0);
  }
  return { ...shape, nodes: new Float32Array(builder.nodes), entries: new Float32Array(builder.entries) };
}
