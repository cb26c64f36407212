// Small curvilinear grids of one size that together cover a surface: the faces of a cubed sphere, tiles, spectral elements.

import type { StatedMesh } from "../../model/topology.ts";
import { anglesOf, RADIANS, type Vector } from "../../sphere/vector.ts";
import type { PointArrays } from "./points.ts";

/** How patches lie in an array. */
export interface Patches {
  count: number;
  rows: number;
  columns: number;
  /** From one patch, row and column to the next. */
  steps: [patch: number, row: number, column: number];
}

/** The points on the rims of two patches are one if they lie within this part of a cell. */
const NEAR = { stated: 0.05, estimated: 0.45 };

export const indexIn = ({ steps }: Patches, patch: number, row: number, column: number): number =>
  patch * steps[0] + row * steps[1] + column * steps[2];

export const packedPatches = (count: number, rows: number, columns: number): Patches => ({
  count,
  rows,
  columns,
  steps: [rows * columns, columns, 1],
});

function storeVector(into: Float64Array, at: number, longitude: number, latitude: number): void {
  const across = Math.cos(latitude * RADIANS);
  into[3 * at] = across * Math.cos(longitude * RADIANS);
  into[3 * at + 1] = across * Math.sin(longitude * RADIANS);
  into[3 * at + 2] = Math.sin(latitude * RADIANS);
}

interface RimNode {
  node: number;
  at: Vector;
  reach: number;
}

function rimNodesOf({ x, y }: PointArrays, nodes: Patches, near: number): RimNode[] {
  const { count, rows, columns } = nodes;
  const held = new Float64Array(3);
  const vectorOf = (node: number): Vector => {
    storeVector(held, 0, x[node], y[node]);
    return [held[0], held[1], held[2]];
  };
  const rim: RimNode[] = [];
  for (let patch = 0; patch < count; patch++)
    for (let row = 0; row < rows; row++)
      for (let column = 0; column < columns; column += row % (rows - 1) ? columns - 1 : 1) {
        const node = indexIn(nodes, patch, row, column);
        const at = vectorOf(node);
        const beside = [
          indexIn(nodes, patch, row ? row - 1 : 1, column),
          indexIn(nodes, patch, row, column ? column - 1 : 1),
        ];
        const reach = near * Math.min(...beside.map((other) => distance(at, vectorOf(other))));
        if (reach > 0) rim.push({ node, at, reach });
      }
  return rim;
}

const distance = (a: Vector, b: Vector): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

/** Along a direction that no seam keeps still in. */
const depthOf = ({ at }: RimNode): number => 0.48 * at[0] + 0.6 * at[1] + 0.64 * at[2];

/** The node that stands for each other node on a seam. It is moved to their middle, so that no crack is left. */
function weld(points: PointArrays, nodes: Patches, near: number): Map<number, number> {
  const rim = rimNodesOf(points, nodes, near).sort((a, b) => depthOf(a) - depthOf(b));
  const standIns = new Map<number, number>();
  for (const [i, first] of rim.entries()) {
    if (standIns.has(first.node)) continue;
    const sum: Vector = [...first.at];
    let apart = false;
    for (let j = i + 1; j < rim.length && depthOf(rim[j]) - depthOf(first) <= first.reach; j++) {
      const other = rim[j];
      const gap = distance(first.at, other.at);
      if (gap > Math.min(first.reach, other.reach) || standIns.has(other.node)) continue;
      standIns.set(other.node, first.node);
      for (const axis of [0, 1, 2]) sum[axis] += other.at[axis];
      apart ||= gap > 0;
    }
    if (apart) [points.x[first.node], points.y[first.node]] = anglesOf(sum);
  }
  return standIns;
}

/** The quadrangles between the nodes, each at its index in `cells`. */
function quadsBetween(nodes: Patches, cells: Patches, standIns = new Map<number, number>()): Int32Array {
  const { count, rows, columns } = cells;
  const [, up, across] = nodes.steps;
  const quads = new Int32Array(4 * count * rows * columns);
  for (let patch = 0; patch < count; patch++)
    for (let row = 0; row < rows; row++)
      for (let column = 0; column < columns; column++) {
        const [at, first] = [4 * indexIn(cells, patch, row, column), indexIn(nodes, patch, row, column)];
        quads[at] = first;
        quads[at + 1] = first + across;
        quads[at + 2] = first + across + up;
        quads[at + 3] = first + up;
        if (row && column && row < rows - 1 && column < columns - 1) continue;
        for (let corner = at; corner < at + 4; corner++) quads[corner] = standIns.get(quads[corner]) ?? quads[corner];
      }
  return quads;
}

/** For values at the points, where neighbouring patches both have those on their rims. */
export function meshOfNodes(points: PointArrays, nodes: Patches): StatedMesh {
  const cells = packedPatches(nodes.count, nodes.rows - 1, nodes.columns - 1);
  return { ...points, faces: { nodes: quadsBetween(nodes, cells), width: 4 } };
}

/** For values in the cells, whose corners have a row and a column more. */
export function meshOfCorners(corners: PointArrays, nodes: Patches, cells: Patches, near = NEAR.stated): StatedMesh {
  return { ...corners, faces: { nodes: quadsBetween(nodes, cells, weld(corners, nodes, near)), width: 4 } };
}

/** Gives each missing vector that has two known ones in a line beside it the next place on that line. */
function extrapolate(vectors: Float64Array, lines: number, lineStep: number, length: number, step: number): void {
  const isKnown = (at: number): boolean => !Number.isNaN(vectors[3 * at]);
  for (let line = 0; line < lines; line++) {
    const found: [at: number, from: number][] = [];
    for (let i = 0, at = line * lineStep; i < length; i++, at += step) {
      if (isKnown(at)) continue;
      if (i + 2 < length && isKnown(at + step) && isKnown(at + 2 * step)) found.push([at, step]);
      else if (i >= 2 && isKnown(at - step) && isKnown(at - 2 * step)) found.push([at, -step]);
    }
    for (const [at, from] of found)
      for (let axis = 0; axis < 3; axis++)
        vectors[3 * at + axis] = 2 * vectors[3 * (at + from) + axis] - vectors[3 * (at + 2 * from) + axis];
  }
}

/** MITgcm leaves zeros where it did not compute a part of a tile. */
function hasPosition({ x, y }: PointArrays, cell: number, beside: number): boolean {
  return !Number.isNaN(x[cell] + y[cell]) && Boolean(x[cell] || y[cell] || x[beside] || y[beside]);
}

/** For values in the cells, of which only the centres are known. Each corner lies amid the four centres round it. */
export function meshOfCentres(centres: PointArrays, cells: Patches): StatedMesh {
  const { count, rows, columns } = cells;
  const nodes = packedPatches(count, rows + 1, columns + 1);
  const [x, y] = [0, 1].map(() => new Float64Array(count * nodes.steps[0]));
  const width = columns + 2;
  const padded = new Float64Array(3 * (rows + 2) * width);
  const unplaced: number[] = [];
  for (let patch = 0; patch < count; patch++) {
    padded.fill(Number.NaN);
    for (let row = 0; row < rows; row++)
      for (let column = 0; column < columns; column++) {
        const cell = indexIn(cells, patch, row, column);
        if (hasPosition(centres, cell, indexIn(cells, patch, row, column ? column - 1 : 1)))
          storeVector(padded, (row + 1) * width + column + 1, centres.x[cell], centres.y[cell]);
        else unplaced.push(cell);
      }
    extrapolate(padded, rows + 2, width, width, 1);
    extrapolate(padded, width, 1, rows + 2, width);
    const sumAt = (at: number): number =>
      padded[at] + padded[at + 3] + padded[at + 3 * width] + padded[at + 3 * width + 3];
    for (let row = 0; row <= rows; row++)
      for (let column = 0; column <= columns; column++) {
        const [at, node] = [3 * (row * width + column), indexIn(nodes, patch, row, column)];
        [x[node], y[node]] = anglesOf([sumAt(at), sumAt(at + 1), sumAt(at + 2)]);
      }
  }
  const mesh = meshOfCorners({ x, y }, nodes, cells, NEAR.estimated);
  for (const cell of unplaced) mesh.faces?.nodes.fill(-1, 4 * cell, 4 * cell + 4);
  return mesh;
}
