import { ascending, LINEAR } from "../../src/model/transform.ts";
import type { Rect, Size } from "../../src/plot/drawing/marks.ts";
import type { FieldLayer } from "../../src/plot/figure/picture.ts";
import { Normaliser } from "../../src/plot/paint/normaliser.ts";
import type { Expression } from "../../src/plot/sampling/expression.ts";
import { extentOf, skipsSamples } from "../../src/plot/sampling/grid.ts";
import type { Raster, Sampler } from "../../src/plot/sampling/sampler.ts";
import type { Space } from "../../src/plot/spaces/space.ts";
import type { Gpu } from "./gpu.ts";
import { sampleCells } from "./sample-cells.ts";
import { readRaster, sampleFormula } from "./sample-formula.ts";
import { sampleDetailedGrid, sampleGrid } from "./sample-grid.ts";
import { sampleHealpix } from "./sample-healpix.ts";
import { sampleMesh, sampleTriangles } from "./sample-mesh.ts";
import type { SampleTarget } from "./space-binding.ts";

/** A layer's values at each pixel, and where it has a region, the margin of that. */
export interface Sampled {
  field: SampleTarget;
  region?: SampleTarget;
}

/** A second buffer over the same pixels, filled by a formula in x, y and the first one's values. */
export function sampleDerived(
  field: SampleTarget,
  name: string,
  expression: Expression,
  normaliser: Normaliser,
): SampleTarget {
  const target = { ...field, buffer: field.gpu.buffer(name, field.size), normaliser };
  sampleFormula(target, { expression }, field);
  return target;
}

/** Whether a detail spans all of the overview that is in view, which must then not show through its outages. */
function hidesOverview(detail: Sampler, overview: Sampler, space: Space): boolean {
  if (detail.kind !== "grid" || overview.kind !== "grid" || space.kind !== "plane") return false;
  return (["x", "y"] as const).every((axis) => {
    const [part, whole] = [detail.grid[axis], overview.grid[axis]];
    if (part.indices.length === whole.indices.length && part.indices.every((index, i) => index === whole.indices[i]))
      return true;
    const [detailed, all] = [part, whole].map(({ tables, reach = [] }) => extentOf([tables[0].centres, reach]));
    const [low, high] = ascending(space[axis].domain);
    // The outer cells of an overview that skips samples reach further than the samples' own.
    const ends = detail.interpolation === "nearest" && skipsSamples(overview.grid) ? [low, high] : all;
    return part.tables.length === 1 && detailed[0] <= Math.max(low, ends[0]) && detailed[1] >= Math.min(high, ends[1]);
  });
}

/** A layer's samplers, less those that later ones hide. */
export function samplersInView({ samplers, space }: FieldLayer): Sampler[] {
  return samplers.slice(
    Math.max(
      0,
      samplers.findLastIndex((sampler) => hidesOverview(sampler, samplers[0], space)),
    ),
  );
}

function sampleInto(target: SampleTarget, sampler: Sampler): void {
  if (sampler.kind === "grid") sampleGrid(target, sampler);
  else if (sampler.kind === "mesh") sampleMesh(target, sampler);
  else if (sampler.kind === "triangles") sampleTriangles(target, sampler);
  else if (sampler.kind === "cells") sampleCells(target, sampler);
  else if (sampler.kind === "healpix") sampleHealpix(target, sampler);
  else sampleFormula(target, sampler);
}

export function sampleLayer(gpu: Gpu, layer: FieldLayer, frame: Rect, size: Size, pixelRatio?: number): Sampled {
  const { space, paint, region } = layer;
  const samplers = samplersInView(layer);
  const uncleared = samplers[0]?.kind === "grid";
  const field: SampleTarget = {
    gpu,
    buffer: gpu.buffer("field", size, "float", !uncleared),
    frame,
    size,
    pixelRatio,
    space,
    normaliser: Normaliser.for(paint),
  };
  const [first, second] = samplers;
  if (samplers.length === 2 && first.kind === "grid" && second.kind === "grid")
    sampleDetailedGrid({ ...field, uncleared }, first, second);
  else
    for (const [i, sampler] of samplers.entries()) sampleInto({ ...field, uncleared: uncleared && i === 0 }, sampler);
  // Only the margin's sign counts, so the exact kind is magnified for its smallest values to survive in float32.
  return {
    field,
    region: region && sampleDerived(field, "region", region, new Normaliser(LINEAR, 0, region.exact ? 1e30 : 1)),
  };
}

/** The samples as the CPU's own, absent outside the region. */
export function readSampled({ field, region }: Sampled): Raster {
  const raster = readRaster(field);
  const margins = region && readRaster(region).data;
  if (margins)
    for (let at = 0; at < margins.length; at += 4) if (!margins[at + 3] || margins[at] < 0) raster.data[at + 3] = 0;
  return raster;
}
