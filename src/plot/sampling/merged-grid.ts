// A grid as it is drawn at some size, on a plane, on a curved space or by a mesh.

import { vertexPosition } from "../../mesh/mesh.ts";
import type { FloatArray } from "../../model/values.ts";
import type { Point } from "../drawing/marks.ts";
import { curvedAxesOf, placeAlongAxis } from "./curved-axis.ts";
import { type Bent, finenessOnPlane, finenessWhenBent, perPixelAt, type Viewing } from "./fineness.ts";
import type { Grid } from "./grid.ts";
import { type Coverage, type Mergeable, type Merging, mergedValues } from "./merged.ts";
import { nodeCount, placeOf, sampleAtNode, unstraightened } from "./placement.ts";
import type { MeshSampler } from "./sampler.ts";

export const mergeableOf = ({ values, x, summary, peaks }: Grid): Mergeable => ({
  values,
  columns: x.indices.length,
  peaks: peaks ?? summary?.peaks,
});

const countsOf = ({ x, y }: Grid): Point => [x.indices.length, y.indices.length];

const mergedGrids = new WeakMap<FloatArray, Grid>();

function mergedOver(grid: Grid, coverage: Coverage, merging: Merging): Grid {
  const values = mergedValues(grid, mergeableOf(grid), coverage, merging);
  if (values === grid.values) return grid;
  const companion =
    grid.companion && mergedValues(grid.companion, { ...mergeableOf(grid), values: grid.companion }, coverage, merging);
  const merged = mergedGrids.get(values) ?? { ...grid, values, companion };
  mergedGrids.set(values, merged);
  return merged;
}

const bentCoverage = (bent: Bent, viewing: Viewing): Coverage => ({
  fineness: finenessWhenBent(bent, viewing),
  around: (cell) => perPixelAt(bent, cell, viewing),
});

const wholeCell = (place: number[], counts: Point): Point | undefined =>
  place.every((at, axis) => at > -1 && at < counts[axis])
    ? (place.map((at) => Math.max(0, Math.floor(at))) as Point)
    : undefined;

export function mergedGrid(grid: Grid, merging: Merging, viewing: Viewing): Grid {
  const { space, pixelRatio } = viewing;
  if (space.kind === "plane")
    return mergedOver(grid, { fineness: finenessOnPlane(grid, space.x, space.y, pixelRatio) }, merging);
  const counts = countsOf(grid);
  const axes = curvedAxesOf(grid, space.kind === "sphere");
  const bent: Bent = {
    counts,
    positionOf: ([column, row]) => [grid.x.tables[0].centres[column], grid.y.tables[0].centres[row]],
    cellAt: (position) =>
      wholeCell(
        axes.map((axis, i) => placeAlongAxis(axis, position[i], true)),
        counts,
      ),
  };
  return mergedOver(grid, bentCoverage(bent, viewing), merging);
}

type PlacedGrid = Pick<MeshSampler, "placement" | "grid" | "first" | "step">;

/** Between the mesh's nodes, the position of any place among the slice's samples. It does not hold across a seam. */
export function positionBetweenNodes(
  { mesh, transforms, stride, counts }: MeshSampler["placement"],
  place: Point,
): Point | undefined {
  const nodes = place.map((at, axis) =>
    Math.max(0, Math.min(nodeCount(counts[axis], stride[axis]) - 2, Math.floor(at / stride[axis]))),
  );
  const [s, t] = nodes.map((node, axis) => {
    const [before, after] = [node, node + 1].map((at) => sampleAtNode(at, counts[axis], stride[axis]));
    return (place[axis] - before) / (after - before);
  });
  const vertices = new Float32Array(4);
  for (const corner of [0, 1, 2, 3]) {
    const weight = (corner & 1 ? s : 1 - s) * (corner >> 1 ? t : 1 - t);
    const at = 4 * ((nodes[1] + (corner >> 1)) * mesh.columns + nodes[0] + (corner & 1));
    for (let part = 0; part < 3 && weight; part++) vertices[part] += weight * mesh.vertices[at + part];
  }
  const position = unstraightened(transforms, vertexPosition({ ...mesh, vertices }, 0));
  return Number.isFinite(position[0] + position[1]) ? position : undefined;
}

export function mergedMeshGrid({ placement, grid, first, step }: PlacedGrid, merging: Merging, viewing: Viewing): Grid {
  const counts = countsOf(grid);
  const bent: Bent = {
    counts,
    positionOf: (cell) =>
      positionBetweenNodes(placement, cell.map((at, axis) => first[axis] + at * step[axis]) as Point),
    cellAt(position) {
      const place = placeOf(placement, position);
      return (
        place &&
        wholeCell(
          place.map((at, axis) => (at - first[axis]) / step[axis]),
          counts,
        )
      );
    },
  };
  return mergedOver(grid, bentCoverage(bent, viewing), merging);
}
