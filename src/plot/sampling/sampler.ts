import type { Grid } from "./grid.ts";

export type Interpolation = "nearest" | "linear" | "smooth";

export interface GridSampler {
  kind: "grid";
  grid: Grid;
  interpolation: Interpolation;
}

/** Gives a field's value at any point of a space. */
export type Sampler = GridSampler;
