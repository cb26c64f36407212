import type { Coordinate, Field, Sweep } from "../../../model/field.ts";
import type { Topology } from "../../../model/topology.ts";
import type { Plan } from "./plan.ts";

/** How the samples of a slice lie. A grid has a coordinate for each axis, or none; a mesh has positions for each sample; cells are those that the file states. */
export interface SliceGeometry {
  geometry: "grid" | "mesh" | "cells" | "points" | "healpix" | "sweep" | "curves";
  plan: Plan;
  x?: Coordinate;
  y?: Coordinate;
  sweep?: Sweep;
  /** For cells: a dataset that has their mesh, and that mesh over this field's dimensions. */
  mesh?: { path: string; topology: Topology };
  /** It is a profile: its lines run along x, but x is drawn up the page. */
  upright?: boolean;
  /** Where the plan is over another shape than the dataset's, the field in that shape. */
  field?: Field;
  /** What had to be guessed. */
  notes?: string[];
}

/** Positions that follow from a projection are smooth, have no gaps, and are slow to work out. */
export const isProjected = (position: Coordinate | undefined): boolean => position?.recipe?.by === "located";
