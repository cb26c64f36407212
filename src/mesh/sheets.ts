// A mesh's cells as they lie on flat charts. A plane has one; a sphere has the six faces of a cube, on which great
// circles are straight.
import { cornersOfCell, type Shape, shortWay } from "./mesh.ts";

export const CHARTS = 6;
/** More than float32 rounding can move a point across a chart. */
export const SLACK = 1e-6;
/** A corner that is less deep than this lies too far out on a face's plane. */
const LEAST_DEPTH = 1e-3;
const WHOLE_FACE = [-1, -1, 1, -1, 1, 1, -1, 1];

export type Box = [left: number, bottom: number, width: number, height: number];

export interface Sheet {
  /** Cells. One that lies across a seam shows at both sides, and so is here a second time, as `~cell`. */
  members: Int32Array;
  /** What the members cover. */
  box(): Box;
  /** Writes x and y of four corners, and returns how many of them differ: a triangle's last is there twice. */
  outline(member: number, into: Float64Array): number;
}

export const cellOf = (member: number): number => member ^ (member >> 31);

/** The least box round some points, as far as they lie within `limit` of the origin. */
class Bounds {
  private readonly ends: Float64Array;

  constructor(private readonly limit: number) {
    this.ends = Float64Array.of(limit, limit, -limit, -limit);
  }

  add(x: number, y: number): void {
    const { ends } = this;
    if (x < ends[0]) ends[0] = x;
    if (y < ends[1]) ends[1] = y;
    if (x > ends[2]) ends[2] = x;
    if (y > ends[3]) ends[3] = y;
  }

  box(): Box {
    const { ends, limit } = this;
    const [left, bottom] = [ends[0], ends[1]].map((end) => Math.fround(Math.max(-limit, end) - SLACK));
    const [right, top] = [ends[2], ends[3]].map((end) => Math.min(limit, end) + SLACK);
    return [left, bottom, Math.fround(Math.max(SLACK, right - left)), Math.fround(Math.max(SLACK, top - bottom))];
  }
}

function boxOfOutlines(sheet: Sheet, limit: number): Box {
  const { members } = sheet;
  const bounds = new Bounds(limit);
  const outline = new Float64Array(8);
  for (let i = 0; i < members.length; i++) {
    const sides = sheet.outline(members[i], outline);
    for (let at = 0; at < 2 * sides; at += 2) bounds.add(outline[at], outline[at + 1]);
  }
  return bounds.box();
}

/** Quicker than by outlines, since it goes through the vertices in their order. */
function boxOfCorners(shape: Shape, cells: Int32Array, limit: number): Box {
  const { vertices } = shape;
  const isCorner = new Uint8Array(vertices.length / 4);
  const corners = [0, 0, 0, 0];
  for (let i = 0; i < cells.length; i++) {
    cornersOfCell(shape, cells[i], corners);
    for (let k = 0; k < 4; k++) isCorner[corners[k]] = 1;
  }
  const bounds = new Bounds(limit);
  for (let vertex = 0; vertex < isCorner.length; vertex++)
    if (isCorner[vertex]) bounds.add(vertices[4 * vertex], vertices[4 * vertex + 1]);
  return bounds.box();
}

class PlaneSheet implements Sheet {
  readonly members: Int32Array;
  private readonly corners = [0, 0, 0, 0];

  constructor(
    private readonly shape: Shape,
    cells: Int32Array,
  ) {
    this.members = shape.period ? this.withCopies(cells) : cells;
  }

  box(): Box {
    const { shape, members } = this;
    return shape.period ? boxOfOutlines(this, Math.max(2, 2 * shape.period)) : boxOfCorners(shape, members, 2);
  }

  outline(member: number, into: Float64Array): number {
    const { shape, corners } = this;
    const { vertices, period } = shape;
    cornersOfCell(shape, cellOf(member), corners);
    for (let k = 0; k < 4; k++) {
      into[2 * k] = vertices[4 * corners[k]];
      into[2 * k + 1] = vertices[4 * corners[k] + 1];
    }
    if (period) this.unwrap(into, member < 0);
    return shape.corners ? 3 : 4;
  }

  private unwrap(outline: Float64Array, isCopy: boolean): void {
    const { period } = this.shape;
    for (let at = 2; at < 8; at += 2) outline[at] = outline[0] + shortWay(outline[at] - outline[0], period);
    if (!isCopy) return;
    const shift = Math.min(outline[0], outline[2], outline[4], outline[6]) < 0 ? period : -period;
    for (let at = 0; at < 8; at += 2) outline[at] += shift;
  }

  private withCopies(cells: Int32Array): Int32Array {
    const members = new Int32Array(2 * cells.length);
    const at = new Float64Array(8);
    let count = 0;
    for (let i = 0; i < cells.length; i++) {
      members[count++] = cells[i];
      this.outline(cells[i], at);
      if (Math.min(at[0], at[2], at[4], at[6]) < 0 || Math.max(at[0], at[2], at[4], at[6]) > 1)
        members[count++] = ~cells[i];
    }
    return members.subarray(0, count);
  }
}

class FaceSheet implements Sheet {
  private readonly corners = [0, 0, 0, 0];

  constructor(
    private readonly shape: Shape,
    readonly members: Int32Array,
    private readonly face: number,
  ) {}

  box(): Box {
    return boxOfOutlines(this, 1);
  }

  outline(cell: number, into: Float64Array): number {
    const { shape, corners, face } = this;
    const { vertices } = shape;
    const axis = face >> 1;
    cornersOfCell(shape, cell, corners);
    for (let k = 0; k < 4; k++) {
      const at = 4 * corners[k];
      const depth = face & 1 ? -vertices[at + axis] : vertices[at + axis];
      if (!(depth > LEAST_DEPTH)) {
        into.set(WHOLE_FACE);
        return 4;
      }
      into[2 * k] = vertices[at + ((axis + 1) % 3)] / depth;
      into[2 * k + 1] = vertices[at + ((axis + 2) % 3)] / depth;
    }
    return shape.corners ? 3 : 4;
  }
}

/** A face is where depth ≥ |u| and depth ≥ |v|. This has a bit for each of those four planes that a point is beyond. */
function planesBeyond(depth: number, u: number, v: number): number {
  const reach = depth + SLACK;
  return Number(u > reach) | (Number(-u > reach) << 1) | (Number(v > reach) << 2) | (Number(-v > reach) << 3);
}

/** A cell with all corners beyond one plane of a face misses that face. */
function faceSheets(shape: Shape, cells: Int32Array): Sheet[] {
  const { vertices } = shape;
  const beyond = new Int32Array(vertices.length / 4);
  for (let vertex = 0; vertex < beyond.length; vertex++)
    for (let axis = 0; axis < 3; axis++) {
      const depth = vertices[4 * vertex + axis];
      const u = vertices[4 * vertex + ((axis + 1) % 3)];
      const v = vertices[4 * vertex + ((axis + 2) % 3)];
      beyond[vertex] |= (planesBeyond(depth, u, v) | (planesBeyond(-depth, u, v) << 4)) << (8 * axis);
    }
  const members = Array.from({ length: CHARTS }, () => new Int32Array(cells.length));
  const counts = new Int32Array(CHARTS);
  const corners = [0, 0, 0, 0];
  for (let i = 0; i < cells.length; i++) {
    cornersOfCell(shape, cells[i], corners);
    const shared = beyond[corners[0]] & beyond[corners[1]] & beyond[corners[2]] & beyond[corners[3]];
    for (let face = 0; face < CHARTS; face++)
      if (!((shared >> (4 * face)) & 15)) members[face][counts[face]++] = cells[i];
  }
  return members.map((list, face) => new FaceSheet(shape, list.subarray(0, counts[face]), face));
}

export const sheetsOf = (shape: Shape, cells: Int32Array): Sheet[] =>
  shape.sphere ? faceSheets(shape, cells) : [new PlaneSheet(shape, cells)];
