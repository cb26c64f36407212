// The dots of a dense track that are worth drawing.

import { allocateLike, type FloatArray } from "../../model/values.ts";
import { RADIANS } from "../../sphere/vector.ts";
import type { Rect } from "../drawing/marks.ts";
import { pixelsPerDegree } from "../spaces/sight.ts";
import type { Space } from "../spaces/space.ts";
import { planeWindow } from "./edges.ts";
import type { Dots } from "./placement.ts";

/** Fewer are drawn sooner than they are thinned. */
const MIN_THINNED = 2 ** 16;
/** A dot this near to a later one is hidden by it. */
const HIDDEN_PIXELS = 0.5;

const latest = new WeakMap<Dots, { key: string; thinned: Dots }>();

/** Without those that the next one kept lies within `reach` of, along each axis of the vertices. */
export function withoutHidden(dots: Dots, reach: number[]): Dots {
  const { vertices, values, sphere } = dots;
  const kept = new Int32Array(values.length);
  let [first, over] = [kept.length, -1];
  for (let i = values.length - 1; i >= 0; i--) {
    const at = 4 * i;
    if (!Number.isFinite(values[i] + vertices[at])) continue;
    // Maps stretch the parallels near the poles.
    const share = sphere ? Math.sqrt(vertices[at] ** 2 + vertices[at + 1] ** 2) : 1;
    let hidden = over >= 0;
    for (let axis = 0; hidden && axis < reach.length; axis++)
      hidden = Math.abs(vertices[at + axis] - vertices[over + axis]) < share * reach[axis];
    if (hidden) continue;
    kept[--first] = i;
    over = at;
  }
  const count = kept.length - first;
  const thinned = { ...dots, vertices: new Float32Array(4 * count), values: allocateLike(values, count) as FloatArray };
  for (let to = 0; to < count; to++) {
    const from = kept[first + to];
    thinned.values[to] = values[from];
    for (let axis = 0; axis < 4; axis++) thinned.vertices[4 * to + axis] = vertices[4 * from + axis];
  }
  return thinned;
}

/** The reach goes by powers of two, so that panning and most steps of a zoom reuse the last result. */
export function thinnedDots(dots: Dots, space: Space, frame: Rect, pixelRatio: number): Dots {
  if (dots.values.length < MIN_THINNED || space.kind === "polar") return dots;
  const pixels =
    space.kind === "sphere"
      ? Array<number>(3).fill(pixelsPerDegree(space, frame) / RADIANS)
      : planeWindow(dots, space).map((window) => window.pixels);
  const reach = pixels.map((perUnit) => 2 ** Math.floor(Math.log2(HIDDEN_PIXELS / (perUnit * pixelRatio))));
  const [key, known] = [String(reach), latest.get(dots)];
  if (known?.key === key) return known.thinned;
  const thinned = withoutHidden(dots, reach);
  latest.set(dots, { key, thinned });
  return thinned;
}
