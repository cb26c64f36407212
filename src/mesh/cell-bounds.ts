// What encloses each face, and each run of faces in the file's order, so that a search passes over most of them.
//
// A bound is four numbers. On a sphere they are a centre and a radius; else a centre's x and y, and the reach along y and x.
import { STEPS } from "./cell-frame.ts";
import { type CellMesh, faceCount } from "./cell-mesh.ts";
import { greater } from "./coverage.ts";
import { shortWay } from "./mesh.ts";

const RUN = 32;
const MAX_RADIUS = 2 ** 31 - 1;
/** The radius of what encloses nothing. */
const EMPTY = -1;
/** For the rounding of a centre. */
const SLACK = 3;

/**
 * Encloses groups of items. Group g has those from `starts[g]` up to `starts[g + 1]`, by way of `members` if given.
 * Longitudes do not wrap here, as a run must lie in the same turn as each of its faces.
 */
function enclose(
  mesh: CellMesh,
  items: Int32Array,
  stride: 3 | 4,
  starts: Int32Array,
  members?: Int32Array,
): Int32Array {
  const { sphere } = mesh;
  const bounds = new Int32Array(4 * (starts.length - 1));
  for (let group = 0; group < starts.length - 1; group++) {
    const end = starts[group + 1];
    let x = 0;
    let y = 0;
    let z = 0;
    let count = 0;
    for (let i = starts[group]; i < end; i++) {
      const at = stride * (members ? members[i] : i);
      if (stride === 4 && items[at + 3] === EMPTY) continue;
      count++;
      x += items[at];
      y += items[at + 1];
      z += items[at + 2];
    }
    const factor = sphere ? STEPS / (Math.sqrt(x * x + y * y + z * z) || 1) : 1 / count;
    x *= factor;
    y *= factor;
    z *= factor;
    let reach = 0;
    let rise = 0;
    for (let i = starts[group]; i < end; i++) {
      const at = stride * (members ? members[i] : i);
      const own = stride === 4 ? items[at + 3] : 0;
      if (own === EMPTY) continue;
      const dx = items[at] - x;
      const dy = items[at + 1] - y;
      const dz = items[at + 2] - z;
      const far = own + (sphere ? Math.sqrt(dx * dx + dy * dy + dz * dz) : Math.abs(dx));
      reach = greater(reach, far);
      if (!sphere) rise = greater(rise, Math.abs(dy) + items[at + 2]);
    }
    bounds[4 * group] = x;
    bounds[4 * group + 1] = y;
    bounds[4 * group + 2] = sphere ? z : Math.min(MAX_RADIUS, rise + SLACK);
    bounds[4 * group + 3] = count ? Math.min(MAX_RADIUS, reach + SLACK) : EMPTY;
  }
  return bounds;
}

/** As `enclose` for the faces of a sphere, which is where the time goes. */
function encloseOnSphere({ nodes, starts, corners }: CellMesh): Int32Array {
  const bounds = new Int32Array(4 * (starts.length - 1));
  for (let face = 0; face < starts.length - 1; face++) {
    const first = starts[face];
    const end = starts[face + 1];
    let x = 0;
    let y = 0;
    let z = 0;
    for (let i = first; i < end; i++) {
      const at = 3 * corners[i];
      x += nodes[at];
      y += nodes[at + 1];
      z += nodes[at + 2];
    }
    const factor = STEPS / (Math.sqrt(x * x + y * y + z * z) + 1e-9);
    x *= factor;
    y *= factor;
    z *= factor;
    let square = 0;
    for (let i = first; i < end; i++) {
      const at = 3 * corners[i];
      const dx = nodes[at] - x;
      const dy = nodes[at + 1] - y;
      const dz = nodes[at + 2] - z;
      square = greater(square, dx * dx + dy * dy + dz * dz);
    }
    bounds[4 * face] = x;
    bounds[4 * face + 1] = y;
    bounds[4 * face + 2] = z;
    bounds[4 * face + 3] = end > first ? Math.min(MAX_RADIUS, Math.sqrt(square) + SLACK) : EMPTY;
  }
  return bounds;
}

/** Between parallels and meridians, the middle of the box: the next row's corners would pull a mean aside. */
function encloseOnGraticule({ nodes, starts, corners, period }: CellMesh): Int32Array {
  const bounds = new Int32Array(4 * (starts.length - 1)).fill(EMPTY);
  for (let face = 0; face < starts.length - 1; face++) {
    if (starts[face + 1] === starts[face]) continue;
    const first = 3 * corners[starts[face]];
    let [west, east, south, north] = [0, 0, nodes[first + 1], nodes[first + 1]];
    for (let i = starts[face] + 1; i < starts[face + 1]; i++) {
      const x = shortWay(nodes[3 * corners[i]] - nodes[first], period);
      west = Math.min(west, x);
      east = Math.max(east, x);
      south = Math.min(south, nodes[3 * corners[i] + 1]);
      north = Math.max(north, nodes[3 * corners[i] + 1]);
    }
    bounds[4 * face] = (nodes[first] + (west + east) / 2) & (period - 1);
    bounds[4 * face + 1] = (south + north) / 2;
    bounds[4 * face + 2] = (north - south) / 2 + SLACK;
    bounds[4 * face + 3] = (east - west) / 2 + SLACK;
  }
  return bounds;
}

function encloseFaces(mesh: CellMesh): Int32Array {
  if (mesh.sphere) return encloseOnSphere(mesh);
  return mesh.period ? encloseOnGraticule(mesh) : enclose(mesh, mesh.nodes, 3, mesh.starts, mesh.corners);
}

const known = new WeakMap<CellMesh, Int32Array[]>();

/** The faces' bounds, then those of their runs, and so on up to one. */
function levelsOf(mesh: CellMesh): Int32Array[] {
  const levels = known.get(mesh) ?? [encloseFaces(mesh)];
  for (let below = levels[levels.length - 1]; below.length > 4; levels.push(below)) {
    const count = below.length / 4;
    const starts = new Int32Array(Math.ceil(count / RUN) + 1).map((_, run) => Math.min(count, run * RUN));
    below = enclose(mesh, below, 4, starts);
  }
  known.set(mesh, levels);
  return levels;
}

/** A face's centre here is the mean of its corners, or the middle of its meridians and parallels. */
export const faceBounds = (mesh: CellMesh): Int32Array => levelsOf(mesh)[0];

/** Whether the bound that starts at `at` may hold something that is looked for. */
export type BoundTest = (bounds: Int32Array, at: number) => boolean;

/** Visits, in order, the runs of faces that pass a test. */
export function visitRuns(mesh: CellMesh, passes: BoundTest, visit: (first: number, end: number) => void): void {
  const levels = levelsOf(mesh);
  const descend = (level: number, first: number, end: number): void => {
    const bounds = levels[level];
    if (!level) visit(first, end);
    else
      for (let run = first; run < end; run++)
        if (bounds[4 * run + 3] !== EMPTY && passes(bounds, 4 * run))
          descend(level - 1, run * RUN, Math.min(levels[level - 1].length / 4, (run + 1) * RUN));
  };
  descend(levels.length - 1, 0, Math.min(1, faceCount(mesh)));
}
