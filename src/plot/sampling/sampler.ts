import type { Tree } from "../../formula/tree.ts";
import type { CellMesh } from "../../mesh/cell-mesh.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { FloatArray } from "../../model/values.ts";
import type { Pixelisation } from "../../sphere/healpix.ts";
import type { Rgba } from "../drawing/color.ts";
import type { Point } from "../drawing/marks.ts";
import type { Expression } from "./expression.ts";
import type { Grid } from "./grid.ts";
import type { Merging } from "./merged.ts";
import type { GridPlacement, Transforms } from "./placement.ts";
export type Interpolation = "nearest" | "linear" | "smooth";

export interface GridSampler {
  kind: "grid";
  grid: Grid;
  interpolation: Interpolation;
}

/** A grid whose samples a mesh places. */
export interface MeshSampler {
  kind: "mesh";
  placement: GridPlacement;
  grid: Grid;
  /** The middle of the grid's first cell and its step, counted in the slice's samples. */
  first: Point;
  step: Point;
  /** The first of the slice's samples that it stands for. */
  start: Point;
  interpolation: Interpolation;
}

export interface TriangleSampler {
  kind: "triangles";
  mesh: Mesh;
  transforms: Transforms;
  /** One for each vertex. */
  values: FloatArray;
  interpolation: Interpolation;
}

/** Values on the faces or the nodes of a mesh that a file states. */
export interface CellSampler {
  kind: "cells";
  mesh: CellMesh;
  /** As they were read. */
  values: FloatArray;
  interpolation: Interpolation;
  /** For cells that are smaller than a pixel. Without it, one of them stands for all. */
  merging?: Merging;
  /** Outlines the faces that have a value and are large enough to see. The width is in the page's pixels. */
  wireframe?: { color: Rgba; width: number };
  /** Where it is sampled into a texture that is finer than the screen: how many texels make a pixel there. */
  coarseness?: number;
}

export interface FormulaSampler {
  kind: "formula";
  expression: Expression;
  /** There is a slit wherever this changes. */
  cut?: Tree;
}

/** A HEALPix map: all of it in its own order, or some square tiles of its faces. */
export interface HealpixSampler extends Pixelisation {
  kind: "healpix";
  values: FloatArray;
  /** `slots` has each tile's place among the values, or -1. */
  tiles?: { side: number; slots: Float32Array };
  interpolation: Interpolation;
}

/** Gives a field's value at any point of a space. */
export type Sampler = GridSampler | MeshSampler | TriangleSampler | CellSampler | FormulaSampler | HealpixSampler;

/** The field is in cells of one value each. */
export const showsCells = (samplers: Sampler[]): boolean =>
  samplers.some((sampler) => "interpolation" in sampler && sampler.interpolation === "nearest");

/** A sampler that draws one leaves its coverage as the companion of each value. */
export const wireframeOf = (samplers: Sampler[]): CellSampler["wireframe"] =>
  samplers.find((sampler) => sampler.kind === "cells")?.wireframe;

/** A field as the GPU sampled it: (value, companion, branch, present) for each pixel, the lowest row first. */
export interface Raster {
  data: Float32Array;
  width: number;
  height: number;
}
