import { locateInGrid } from "../../mesh/locate.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { vertexPosition } from "../../mesh/mesh.ts";
import type { QuadMesh } from "../../mesh/quad-mesh.ts";
import type { Transform } from "../../model/transform.ts";
import type { FloatArray } from "../../model/values.ts";
import { wrapDegrees } from "../../sphere/vector.ts";
import type { Point } from "../drawing/marks.ts";

/** The scales of x and y, in which the edges of a mesh on a plane are straight. */
export type Transforms = [x: Transform, y: Transform];

export const straightened = ([x, y]: Transforms, point: Point): Point => [x.forward(point[0]), y.forward(point[1])];
export const unstraightened = ([x, y]: Transforms, point: Point): Point => [x.inverse(point[0]), y.inverse(point[1])];

/** Where a slice's samples lie. The mesh has a node at every `stride`th sample, and at the last. */
export interface GridPlacement {
  mesh: QuadMesh;
  transforms: Transforms;
  stride: Point;
  /** How many samples there are along x and y. */
  counts: Point;
}

export interface Dots extends Pick<Mesh, "sphere" | "origin" | "unit" | "vertices"> {
  transforms: Transforms;
  values: FloatArray;
  /** In pixels. Without them each is 1. */
  radii?: Float32Array;
}

export const nodeCount = (count: number, stride: number): number => Math.ceil((count - 1) / stride) + 1;

/** The sample at a node. A node that closes a seam lies one past the last. */
export const sampleAtNode = (node: number, count: number, stride: number): number =>
  node < nodeCount(count, stride) ? Math.min(node * stride, count - 1) : count;

/** A point's place among the slice's samples, with fractions. */
export function placeOf({ mesh, transforms, stride, counts }: GridPlacement, point: Point): Point | undefined {
  return locateInGrid(mesh, ...straightened(transforms, point))?.map((node, axis) => {
    const [before, after] = [0, 1].map((next) => sampleAtNode(Math.floor(node) + next, counts[axis], stride[axis]));
    return before + (after - before) * (node % 1);
  }) as Point | undefined;
}

/** The sample that stands at a place beyond a seam. */
export function acrossSeams({ counts: [columns, rows] }: GridPlacement, [column, row]: Point): Point {
  return row >= rows ? [columns - 1 - (column % columns), rows - 1] : [column % columns, row];
}

export function positionAt({ mesh, transforms, stride }: GridPlacement, [column, row]: Point): Point | undefined {
  if (stride[0] > 1 || stride[1] > 1) return undefined;
  return unstraightened(transforms, vertexPosition(mesh, row * mesh.columns + column));
}

/** A point with its longitude, if it has one, taken round to lie within half a turn of another's. */
export const besideOf = ([x, y]: Point, [near]: Point, geographic: boolean): Point => [
  geographic ? wrapDegrees(x, near - 180) : x,
  y,
];
