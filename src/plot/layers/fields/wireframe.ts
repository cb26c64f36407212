// The outlines of a stated mesh's faces. The GPU draws them with the field, and a vector file has them as a path.

import { transformsOf } from "../../../mesh/cell-frame.ts";
import { nodesOfFace } from "../../../mesh/cell-locate.ts";
import { type CellMesh, faceCount, nodePosition, ownValues } from "../../../mesh/cell-mesh.ts";
import { edgeMesh } from "../../../mesh/edge-mesh.ts";
import { cssOf, rgbaOf } from "../../drawing/color.ts";
import { inset, type Mark, type Point, type Rect } from "../../drawing/marks.ts";
import type { GpuLayer } from "../../figure/picture.ts";
import { cellViewOf } from "../../sampling/cell-view.ts";
import { type Edges, pointAlong, runsInView, spacesFor } from "../../sampling/edges.ts";
import type { Viewing } from "../../sampling/fineness.ts";
import { straightened, type Transforms } from "../../sampling/placement.ts";
import type { CellSampler } from "../../sampling/sampler.ts";
import { pixelsPerDegree } from "../../spaces/sight.ts";
import type { Space } from "../../spaces/space.ts";
import { evenKnots, pathOfRuns, traceCurve } from "../../spaces/trace-curve.ts";

/** A grey shows on both ends of a colour map and on either page, and is not taken for an isoline. */
const COLOR = rgbaOf("#8c8c8cd9");
const WIDTH = 0.7;
const FADED_AREA = 16;
/** More would make a file that is slow to open, of lines that hide the field. */
const MAX_TRACED_FACES = 50_000;
/** The GPU draws this many pieces of an arc for each that a path starts from. */
const PIECES_A_KNOT = 16;

/** Roughly, in square pixels: as if the faces filled their extent evenly. */
function meanFaceArea(mesh: CellMesh, space: Space, frame: Rect): number {
  const [across, up] = mesh.extent.map(([low, high], axis) => {
    if (space.kind !== "plane") return (high - low) * (space.kind === "sphere" ? pixelsPerDegree(space, frame) : 1);
    const scale = axis ? space.y : space.x;
    return Math.abs(scale.toPixel(high) - scale.toPixel(low));
  });
  return (across * up) / faceCount(mesh);
}

export function withWireframe(layer: GpuLayer, frame: Rect, notes: Set<string>): GpuLayer {
  if (layer.kind !== "field") return layer;
  const [first] = layer.samplers;
  if (first?.kind === "cells" && meanFaceArea(first.mesh, layer.space, frame) < FADED_AREA)
    notes.add("the wireframe fades where cells are tiny: zoom in to see it");
  const wireframe = { color: COLOR, width: WIDTH };
  const samplers = layer.samplers.map((sampler) => (sampler.kind === "cells" ? { ...sampler, wireframe } : sampler));
  return { ...layer, samplers };
}

/** A side that two faces share is there once. */
function sidesOf(mesh: CellMesh, faces: Iterable<number>): Edges {
  const transforms = transformsOf(mesh) as Transforms;
  const sides = new Map<string, Point[]>();
  for (const face of faces) {
    const nodes = nodesOfFace(mesh, face);
    for (const [k, node] of nodes.entries()) {
      const ends = [node, nodes[(k + 1) % nodes.length]].sort((a, b) => a - b);
      sides.set(
        ends.join(),
        ends.map((end) => straightened(transforms, nodePosition(mesh, end) as Point)),
      );
    }
  }
  const ends = [...sides.values()].flat();
  const [x, y] = [0, 1].map((axis) => Float64Array.from(ends, (end) => end[axis]));
  const stated = { x, y, edges: Int32Array.from(ends.keys()), alongGraticule: mesh.period > 0 };
  return { ...edgeMesh(stated, mesh.geographic, "edge"), transforms };
}

function reaches(points: Point[], { x, y, width, height }: Rect): boolean {
  const spans = (axis: number, low: number, high: number): boolean =>
    points.some((point) => point[axis] >= low) && points.some((point) => point[axis] <= high);
  return spans(0, x, x + width) && spans(1, y, y + height);
}

/** Undefined where too many faces are in view. */
export function wireframeMark(sampler: CellSampler, viewing: Viewing): Mark | undefined {
  const { mesh, values, interpolation, wireframe } = sampler;
  const { frame } = viewing;
  const own = ownValues(mesh, values);
  const hasValue = (face: number): boolean =>
    (mesh.location === "face" ? [face] : nodesOfFace(mesh, face)).some((item) => Number.isFinite(own[item]));
  const faces = new Set(cellViewOf(mesh, interpolation, viewing)?.buckets?.faces);
  if (!wireframe || faces.size > MAX_TRACED_FACES) return undefined;
  const edges = sidesOf(mesh, [...faces].filter(hasValue));
  const paths = spacesFor(edges, viewing.space).flatMap((space) =>
    runsInView(edges, space, frame).flatMap(({ first, count, pieces }) =>
      Array.from({ length: count }, (_, i) => {
        const at = (share: number): Point | undefined => space.toPage(pointAlong(edges, first + i, share));
        const traced = traceCurve(at, evenKnots(0, 1, Math.ceil(pieces / PIECES_A_KNOT)), frame);
        return pathOfRuns(traced.filter(({ points }) => reaches(points, inset(frame, -1))));
      }),
    ),
  );
  return { kind: "path", d: paths.join(""), stroke: cssOf(wireframe.color), width: wireframe.width };
}
