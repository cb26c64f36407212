// How a whole grid lies, judged at some of its nodes.

import { cross, quantile, range } from "d3-array";
import { centringOn, crossProduct, dot, separation } from "../../../sphere/vector.ts";
import type { Point } from "../../drawing/marks.ts";
import { evenChoice, SPREAD_SIDE } from "../../sampling/grid.ts";
import type { GridHeading } from "./heading.ts";
import type { Lattice } from "./lattice.ts";
import { nodeDirection, nodePosition, sizeOf } from "./lattice.ts";

function someNodes(lattice: Lattice): Point[] {
  const [columns, rows] = sizeOf(lattice).map((count) => evenChoice(range(count), SPREAD_SIDE));
  return cross(columns, rows);
}

/** In degrees, how far a heading strays from east. A few nodes at a seam or a fold do not count. */
export function turnFromEast(heading: GridHeading): number {
  const { lattice } = heading;
  const [columns] = sizeOf(lattice);
  const turns = someNodes(lattice).map((node) => {
    const at = node[1] * columns + node[0];
    const [, east] = centringOn(lattice.longitudes[at], lattice.latitudes[at]);
    const direction = nodeDirection(heading, node);
    return direction && separation(direction, east);
  });
  return quantile(turns, 0.97) ?? 0;
}

/** In degrees, how far a heading's stored angles are from the lines of its grid. A tripolar grid turns in only a fifth of its rows. */
export function misfitOf(heading: GridHeading): number {
  const misfits = someNodes(heading.lattice).map((node) => {
    const [stored, traced] = [heading, { ...heading, angles: undefined }].map((way) => nodeDirection(way, node));
    return stored && traced && separation(stored, traced);
  });
  return quantile(misfits, 0.9) ?? 0;
}

/** Whether y lies clockwise from x, seen from above. */
export function isLeftHanded([x, y]: GridHeading[]): boolean {
  const senses = someNodes(x.lattice).map((node) => {
    const [up, first, second] = [nodePosition(x.lattice, node), nodeDirection(x, node), nodeDirection(y, node)];
    return up && first && second && dot(up, crossProduct(first, second));
  });
  return (quantile(senses, 0.5) ?? 0) < 0;
}
