// Where a mesh's edges lie on the page.

import { range } from "d3-array";
import { BLOCK_EDGES, BLOCK_NUMBERS, type EdgeMesh, edgeCount } from "../../mesh/edge-mesh.ts";
import { shortWay } from "../../mesh/mesh.ts";
import { Projection } from "../../sphere/projections/projection.ts";
import { anglesOf, centringOn, lengthOf, plus, RADIANS, rotate, scaled, type Vector } from "../../sphere/vector.ts";
import type { Point, Rect } from "../drawing/marks.ts";
import type { PlaneSpace } from "../spaces/plane-space.ts";
import { sightOf } from "../spaces/sight.ts";
import type { Space } from "../spaces/space.ts";
import { SphereSpace } from "../spaces/sphere-space.ts";
import { type Transforms, unstraightened } from "./placement.ts";

/** An arc is drawn in straight pieces that stray from it by about this many pixels. */
const FLAT_PIXELS = 0.1;
const MAX_PIECES = 64;
const MAX_TURNS = 8;
const PLATE = new Projection("equirectangular");

export interface Edges extends EdgeMesh {
  transforms: Transforms;
}

/** Some edges that are in view. */
export interface EdgeRun {
  first: number;
  count: number;
  /** How many straight pieces each is drawn in. */
  pieces: number;
  /** They may cross the line along which the map is cut open. */
  cut: boolean;
  /** Their mean length and that of the longest, roughly and in pixels. */
  mean: number;
  longest: number;
}

interface Block extends Pick<EdgeRun, "first" | "count" | "mean" | "longest"> {
  centre: Vector;
  radius: number;
}

export function blocksIn(edges: EdgeMesh): Block[] {
  return Array.from({ length: edges.blocks.length / BLOCK_NUMBERS }, (_, block) => {
    const [x, y, z, radius, longest, mean] = edges.blocks.subarray(BLOCK_NUMBERS * block);
    const first = block * BLOCK_EDGES;
    return { first, count: Math.min(BLOCK_EDGES, edgeCount(edges) - first), centre: [x, y, z], radius, longest, mean };
  });
}

function runsOnSphere(edges: Edges, space: SphereSpace, frame: Rect): EdgeRun[] {
  const sight = sightOf(space, frame);
  const sightChord = 2 * Math.sin((sight.radius * RADIANS) / 2);
  const pixels = sight.pixelsPerDegree / RADIANS;
  const { limits, kind } = space.projection;
  return blocksIn(edges).flatMap(({ first, count, centre, radius, longest, mean }) => {
    const [x, y, z] = rotate(space.rotation, centre);
    if (lengthOf(plus(centre, sight.centre, -1)) > sightChord + radius || x + radius < limits[0]) return [];
    // Arcs bend the more, the nearer they are to where the projection tears a point into a line.
    const toTear = (kind.reach ? Math.hypot(x + 1, y, z) : Math.hypot(x, y, Math.abs(z) - 1)) - radius;
    const bend = (longest / Math.max(longest / 4, Math.min(1, toTear))) ** 2 || 0;
    const needed = Math.sqrt((pixels * bend) / (8 * FLAT_PIXELS)) / 2;
    const pieces = Math.min(MAX_PIECES, 2 ** Math.max(0, Math.ceil(Math.log2(needed))));
    const cut = !kind.reach && Math.abs(y) <= radius && x <= radius;
    return [{ first, count, pieces, cut, mean: mean * pixels, longest: longest * pixels }];
  });
}

/** What a plane shows along each axis, in the vertices' units, and how many pixels one of those is. */
export function planeWindow(
  edges: Pick<Edges, "transforms" | "origin" | "unit">,
  space: PlaneSpace,
): { low: number; high: number; pixels: number }[] {
  return [space.x, space.y].map(({ domain, length }, axis) => {
    const ends = domain.map((end) => (edges.transforms[axis].forward(end) - edges.origin[axis]) / edges.unit[axis]);
    return { low: Math.min(...ends), high: Math.max(...ends), pixels: length / Math.abs(ends[1] - ends[0]) };
  });
}

function runsOnPlane(edges: Edges, space: PlaneSpace): EdgeRun[] {
  const windows = planeWindow(edges, space);
  const pixels = Math.sqrt(windows[0].pixels * windows[1].pixels);
  return blocksIn(edges).flatMap(({ first, count, centre, radius, mean, longest }) =>
    windows.every(({ low, high }, axis) => centre[axis] + radius >= low && centre[axis] - radius <= high)
      ? [{ first, count, pieces: 1, cut: false, mean: mean * pixels, longest: longest * pixels }]
      : [],
  );
}

/** The spaces that draw some edges. A plane over longitude and latitude is a map, once for each turn that it shows. */
export function spacesFor(edges: Edges, space: Space): (PlaneSpace | SphereSpace)[] {
  if (space.kind === "polar") return [];
  if (space.kind === "sphere" || !edges.sphere) return [space];
  const { x, y } = space;
  const turns = Math.min(MAX_TURNS, Math.ceil(Math.abs(x.domain[1] - x.domain[0]) / 360 - 1e-9));
  const scale = [x, y].map(({ domain, pixels }) => (pixels[1] - pixels[0]) / (domain[1] - domain[0]) / RADIANS);
  return range(turns).map((turn) => {
    const middle = (x.domain[0] + x.domain[1]) / 2 + 360 * (turn - (turns - 1) / 2);
    return new SphereSpace(PLATE, centringOn(middle, 0), [x.toPixel(middle), y.toPixel(0)], scale as Point);
  });
}

export const runsInView = (edges: Edges, space: PlaneSpace | SphereSpace, frame: Rect): EdgeRun[] =>
  space.kind === "sphere" ? runsOnSphere(edges, space, frame) : runsOnPlane(edges, space);

export function endOf({ ends }: EdgeMesh, edge: number, end: number): Vector {
  const at = 8 * edge + 4 * end;
  return [ends[at], ends[at + 1], ends[at + 2]];
}

export const valueIndexOf = ({ ends }: EdgeMesh, edge: number, end: number): number => ends[8 * edge + 4 * end + 3];

/** In data coordinates, a share of the way along an edge. It is the twin of shaders/layers/segments.vert.glsl. */
export function pointAlong(edges: Edges, edge: number, share: number): Point {
  const { sphere, origin, unit, transforms, alongGraticule } = edges;
  const [from, to] = [endOf(edges, edge, 0), endOf(edges, edge, 1)];
  if (alongGraticule) {
    const [start, end] = [from, to].map(anglesOf);
    const [west, east] = [Math.abs(from[2]) < 1 ? start[0] : end[0], Math.abs(to[2]) < 1 ? end[0] : start[0]];
    return [west + share * shortWay(east - west, 360), start[1] + share * (end[1] - start[1])];
  }
  const between = plus(scaled(from, 1 - share), to, share);
  if (sphere) return anglesOf(between);
  return unstraightened(transforms, [origin[0] + between[0] * unit[0], origin[1] + between[1] * unit[1]]);
}
