// Directions are blended as vectors in space, which unlike angles from east stay smooth over a pole or a seam.

import type { Range } from "../../../model/selection.ts";
import type { Vector } from "../../../sphere/vector.ts";
import {
  centringOn,
  crossProduct,
  dot,
  lengthOf,
  plus,
  scaled,
  unitOf,
  unitVector,
  wrapDegrees,
} from "../../../sphere/vector.ts";
import type { Point } from "../../drawing/marks.ts";
import { indexBefore } from "../../sampling/grid.ts";
import type { GridPlacement } from "../../sampling/placement.ts";
import { nodeCount, placeOf, sampleAtNode } from "../../sampling/placement.ts";
import type { GridHeading } from "./heading.ts";

/** In radians, about 100 m on the Earth. Over less, positions in float32 give no good direction. */
const MIN_CHORD = 1.6e-5;
const MAX_REACH = 64;

/** An axis of a plain grid: where some of the picked samples lie on the plot, and their indices. */
export interface LatticeAxis {
  centres: Float64Array;
  indices: Float64Array;
  picked: Range;
  periodic: boolean;
}

/** Where on the Earth some of a slice's samples lie: every `stride`th along the plot's x and y, and the last. */
export interface Lattice {
  longitudes: Float64Array;
  latitudes: Float64Array;
  stride: Point;
  /** How many samples the slice has along x and y. */
  counts: Point;
  /** Where they lie on the plot. */
  placement: GridPlacement | LatticeAxis[];
}

export const sizeOf = ({ counts, stride }: Lattice): Point => [
  nodeCount(counts[0], stride[0]),
  nodeCount(counts[1], stride[1]),
];

export function nodePosition(lattice: Lattice, [column, row]: Point): Vector | undefined {
  const [columns, rows] = sizeOf(lattice);
  if (column < 0 || column >= columns || row < 0 || row >= rows) return undefined;
  const [longitude, latitude] = [lattice.longitudes, lattice.latitudes].map((values) => values[row * columns + column]);
  return Number.isNaN(longitude + latitude) ? undefined : unitVector(longitude, latitude);
}

/** From the node before to the node after, or from the node itself where one is missing. */
function chordThrough(lattice: Lattice, node: Point, here: Vector, axis: number): Vector {
  let [before, after] = [here, here];
  for (let reach = 1; reach <= MAX_REACH && lengthOf(plus(after, before, -1)) < MIN_CHORD; reach *= 2) {
    before = nodePosition(lattice, node.with(axis, node[axis] - reach) as Point) ?? before;
    after = nodePosition(lattice, node.with(axis, node[axis] + reach) as Point) ?? after;
  }
  return plus(after, before, -1);
}

/** A unit vector that touches the sphere at a node. */
export function nodeDirection({ lattice, line, angles, offset = 0 }: GridHeading, node: Point): Vector | undefined {
  const here = nodePosition(lattice, node);
  if (!here) return undefined;
  const at = node[1] * sizeOf(lattice)[0] + node[0];
  if (angles && Number.isFinite(angles[at])) {
    const [, east, north] = centringOn(lattice.longitudes[at], lattice.latitudes[at]);
    return plus(scaled(east, Math.cos(angles[at] + offset)), north, Math.sin(angles[at] + offset));
  }
  const left = crossProduct(here, scaled(chordThrough(lattice, node, here, line.axis), line.sign));
  if (!lengthOf(left)) return undefined;
  return unitOf(line.quarterTurn ? left : crossProduct(left, here));
}

function placeAlong({ centres, indices, picked, periodic }: LatticeAxis, coordinate: number): number {
  const middle = (centres[0] + centres[centres.length - 1]) / 2;
  const value = periodic ? wrapDegrees(coordinate, middle - 180) : coordinate;
  const i = Math.max(0, Math.min(centres.length - 2, indexBefore(centres, value)));
  const index = indices[i] + ((indices[i + 1] - indices[i]) * (value - centres[i])) / (centres[i + 1] - centres[i]);
  return (index - picked.start) / picked.step;
}

/** The four nodes round a point of the plot, each with its share. */
function cornersAt(lattice: Lattice, point: Point): [node: Point, share: number][] {
  const { placement, counts, stride } = lattice;
  const place = Array.isArray(placement)
    ? placement.map((axis, i) => placeAlong(axis, point[i]))
    : placeOf(placement, point);
  if (!place) return [];
  const [[left, s], [low, t]] = place.map((sample, axis) => {
    const node = Math.max(0, Math.min(sizeOf(lattice)[axis] - 2, Math.floor(sample / stride[axis])));
    const [from, to] = [node, node + 1].map((end) => sampleAtNode(end, counts[axis], stride[axis]));
    return [node, (sample - from) / (to - from)];
  });
  return [
    [[left, low], (1 - s) * (1 - t)],
    [[left + 1, low], s * (1 - t)],
    [[left, low + 1], (1 - s) * t],
    [[left + 1, low + 1], s * t],
  ];
}

/** A heading at a longitude and latitude, as a unit vector's eastward and northward parts. */
export function compassParts(heading: GridHeading, at: Point): Point {
  const direction = cornersAt(heading.lattice, at).reduce<Vector>(
    (total, [node, share]) => plus(total, nodeDirection(heading, node) ?? [0, 0, 0], share),
    [0, 0, 0],
  );
  const [, east, north] = centringOn(...at).map((axis) => dot(axis, direction));
  return [east, north].map((part) => part / Math.hypot(east, north)) as Point;
}

/** Where on the Earth a point of the plot lies. */
export function positionUnder(lattice: Lattice, point: Point): Vector | undefined {
  let total: Vector | undefined;
  for (const [node, share] of cornersAt(lattice, point)) {
    const position = nodePosition(lattice, node);
    if (!position) return undefined;
    total = plus(total ?? [0, 0, 0], position, share);
  }
  return total && unitOf(total);
}
