import type { GridPlacement } from "../../sampling/placement.ts";
import type { Lattice } from "./lattice.ts";

/** Along a lattice's rows (axis 0) or columns, forwards or backwards; then perhaps a quarter turn anticlockwise. */
export interface GridLine {
  axis: number;
  sign: number;
  quarterTurn?: boolean;
}

/** A direction along a grid. Where the file gives its angle at a node, in radians anticlockwise from east, that counts. */
export interface GridHeading {
  by: "grid";
  lattice: Lattice;
  line: GridLine;
  angles?: Float64Array;
  /** Added to the angles, which are those of the grid's x. */
  offset?: number;
}

/** Which way one component of a vector points. */
export type Heading =
  /** Along the plot's own x or y, which may be east and north. */
  | { by: "axis"; axis: number }
  /** East or north, over axes that are neither. */
  | { by: "compass"; lattice: Lattice }
  /** Along a curved grid on a plane. */
  | { by: "mesh"; placement: GridPlacement; line: GridLine }
  | GridHeading;
