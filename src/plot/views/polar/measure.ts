import { LINEAR } from "../../../model/transform.ts";
import type { Point } from "../../drawing/marks.ts";
import { inset } from "../../drawing/marks.ts";
import { Scale } from "../../scales/scale.ts";
import { PolarSpace } from "../../spaces/polar-space.ts";
import type { PolarCurve } from "./curves.ts";

/** Curves are measured as if drawn with this radius in pixels, which gives about five digits. */
const MEASURING_RADIUS = 6000;
const SCAN_LINES = 3000;
const MAX_CROSSINGS = 3e6;

/** Closed polygons, each with x and y in turn. */
export type Rings = Float64Array[];

/** An open piece is closed through the origin. */
export function ringsOf(runs: Float64Array[], origin: Point): Rings {
  return runs.map((run) => {
    if (Math.hypot(run[0] - run[run.length - 2], run[1] - run[run.length - 1]) < 0.01) return run;
    const ring = new Float64Array(run.length + 2);
    ring.set(run);
    ring.set(origin, run.length);
    return ring;
  });
}

/** The first winds one way and the second the other, so that they cancel where both are. */
export function bandRings(first: Rings, second: Rings): Rings {
  return [...first, ...second.map((ring) => ring.map((_, i) => ring[ring.length - 2 - i + 2 * (i % 2)]))];
}

function forEachEdge(rings: Rings, visit: (x0: number, y0: number, x1: number, y1: number) => void): void {
  for (const ring of rings)
    for (let i = 0; i < ring.length; i += 2)
      visit(ring[i], ring[i + 1], ring[(i + 2) % ring.length], ring[(i + 3) % ring.length]);
}

/** Sums, along even scan lines, the stretches whose winding number is inside. So overlaps count once. */
export function filledArea(rings: Rings, evenOdd: boolean): number {
  let [top, bottom, travel] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0];
  forEachEdge(rings, (_x0, y0, _x1, y1) => {
    top = Math.min(top, y0);
    bottom = Math.max(bottom, y0);
    travel += Math.abs(y1 - y0);
  });
  if (!(bottom > top)) return 0;
  const count = Math.ceil(Math.max(32, Math.min(SCAN_LINES, (MAX_CROSSINGS * (bottom - top)) / travel)));
  const step = (bottom - top) / count;
  const lines = Array.from({ length: count }, (): [number[], number[]] => [[], []]);
  forEachEdge(rings, (x0, y0, x1, y1) => {
    const [from, to] = [
      Math.ceil((Math.min(y0, y1) - top) / step - 0.5),
      Math.ceil((Math.max(y0, y1) - top) / step - 0.5),
    ];
    for (let line = from; line < to; line++)
      lines[line][Number(y1 > y0)].push(x0 + ((x1 - x0) * (top + (line + 0.5) * step - y0)) / (y1 - y0));
  });
  let inside = 0;
  for (const line of lines) {
    const [ups, downs] = line.map((crossings) => Float64Array.from(crossings).sort());
    for (let up = 0, down = 0, last = 0; up < ups.length || down < downs.length; ) {
      const filled = evenOdd ? (up - down) % 2 !== 0 : up !== down;
      const x = down === downs.length || ups[up] < downs[down] ? ups[up++] : downs[down++];
      if (filled) inside += x - last;
      last = x;
    }
  }
  return inside * step;
}

function lengthOfRuns(runs: Float64Array[]): number {
  let total = 0;
  for (const run of runs)
    for (let i = 2; i < run.length; i += 2)
      total += Math.sqrt((run[i] - run[i - 2]) ** 2 + (run[i + 1] - run[i - 1]) ** 2);
  return total;
}

export interface Measures {
  length: number;
  area: number;
}

const known = new WeakMap<object, { key: string; measures: Measures }>();

/** Of one curve, or of the band between two; in the data's units, whatever the scale. Undefined where that has no end or no meaning. */
export function measuresOf(curves: PolarCurve[], evenOdd: boolean): Measures | undefined {
  const reach = Math.max(...curves.map(({ extent }) => extent[1]));
  if (!(reach > 0) || curves.some(({ bounded, extent }) => !bounded || extent[0] !== 0)) return undefined;
  const [owner, key] = [curves[0].data?.radii, JSON.stringify([evenOdd, curves[0].data?.subject.x])];
  const kept = owner && curves.length === 1 ? known.get(owner) : undefined;
  if (kept?.key === key) return kept.measures;
  const space = new PolarSpace(
    { radial: new Scale(LINEAR, [0, reach], [0, 1]), compass: false, sector: [0, 360] },
    [0, 0],
    [MEASURING_RADIUS, MEASURING_RADIUS],
  );
  const all = curves.map((curve) =>
    curve.trace(space, inset({ x: 0, y: 0, width: 0, height: 0 }, -2 * MEASURING_RADIUS)),
  );
  const [first, second = []] = all.map((runs) => ringsOf(runs, [0, 0]));
  const unit = reach / MEASURING_RADIUS;
  const measures = {
    length: lengthOfRuns(all[0]) * unit,
    area: filledArea(bandRings(first, second), evenOdd) * unit ** 2,
  };
  if (owner && curves.length === 1) known.set(owner, { key, measures });
  return measures;
}
