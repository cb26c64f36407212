// Cells in rows of latitude. Where two rows meet, each has the other's corners too, so that contours run on across.

import { bisectLeft, sum } from "d3-array";
import type { StatedMesh } from "../../model/topology.ts";
import { wrapDegrees } from "../../sphere/vector.ts";
import { checkEntries } from "./rows.ts";

/** Corners closer than one part in so many of a degree are the same. */
const PARTS = 1e9;

/** Points that follow one another eastwards, `width` degrees apart. */
export interface Run {
  row: number;
  longitude: number;
  width: number;
  count: number;
}

/** Halfway to the next row. The outermost rows reach to a pole that is less than a row away. */
function limitsOf(latitudes: number[]): number[] {
  const beyond = (last: number, inner = last): number => {
    const step = last - inner;
    return Math.abs(last + step) >= 90 ? 90 * Math.sign(last) : last + step / 2;
  };
  const between = latitudes.slice(1).map((latitude, row) => (latitude + latitudes[row]) / 2);
  return [beyond(latitudes[0], latitudes[1]), ...between, beyond(latitudes[latitudes.length - 1], latitudes.at(-2))];
}

const westOf = ({ longitude, width }: Run, cell: number): number =>
  (Math.round(wrapDegrees(longitude + (cell - 0.5) * width) * PARTS) / PARTS) % 360;

/** Rising, and each once. */
function cornersOf(runs: Run[]): Float64Array {
  const all = new Float64Array(sum(runs, ({ count }) => count + 1));
  let length = 0;
  for (const run of runs) for (let cell = 0; cell <= run.count; cell++) all[length++] = westOf(run, cell);
  all.sort();
  length = 0;
  for (let i = 0; i < all.length; i++) if (!length || all[i] !== all[length - 1]) all[length++] = all[i];
  return all.subarray(0, length);
}

export function meshOfRuns(path: string, latitudes: number[], runs: Run[]): StatedMesh {
  const cells = sum(runs, ({ count }) => count);
  checkEntries(path, 4 * cells);
  const byRow = latitudes.map((): Run[] => []);
  for (const run of runs) byRow[run.row].push(run);
  const limits = limitsOf(latitudes);
  const lines = limits.map((_, line) => cornersOf([byRow[line - 1] ?? [], byRow[line] ?? []].flat()));
  const firsts = [0];
  for (const [line, { length }] of lines.entries()) firsts.push(firsts[line] + length);
  const [x, y] = [0, 1].map(() => new Float64Array(firsts[lines.length]));
  for (const [line, longitudes] of lines.entries()) {
    x.set(longitudes, firsts[line]);
    y.fill(limits[line], firsts[line], firsts[line + 1]);
  }

  /** Each cell's nodes run eastwards along its row's first limit, and back along the second. */
  function walk(nodes?: Int32Array, width = 0): number {
    let [face, most] = [0, 0];
    for (const run of runs) {
      const [near, far] = [lines[run.row], lines[run.row + 1]];
      let [from, back] = [near, far].map((line) => bisectLeft(line, westOf(run, 0)));
      for (let cell = 1; cell <= run.count; cell++, face++) {
        const east = westOf(run, cell);
        let out = 1;
        let home = 1;
        while (near[(from + out) % near.length] !== east) out++;
        while (far[(back + home) % far.length] !== east) home++;
        most = Math.max(most, out + home + 2);
        if (nodes) {
          let at = face * width;
          for (let i = 0; i <= out; i++) nodes[at++] = firsts[run.row] + ((from + i) % near.length);
          for (let i = home; i >= 0; i--) nodes[at++] = firsts[run.row + 1] + ((back + i) % far.length);
        }
        from += out;
        back += home;
      }
    }
    return most;
  }
  const width = walk();
  checkEntries(path, width * cells);
  const nodes = new Int32Array(width * cells).fill(-1);
  walk(nodes, width);
  return { x, y, faces: { nodes, width }, alongGraticule: true };
}
