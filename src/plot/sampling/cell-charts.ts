// The part of a mesh's world that is in view, on flat charts whose unit, the texel, is about a pixel.
//
// A sphere is seen from its centre on the six faces of a cube, where great circles are straight. A plane is its own chart.
import { median } from "d3-array";
import { type CellFrame, framePointOf, STEPS } from "../../mesh/cell-frame.ts";
import { shortWay } from "../../mesh/mesh.ts";
import type { Interval } from "../../model/transform.ts";
import type { Rotation, Vector } from "../../sphere/vector.ts";
import { anglesOf, centringOn, crossProduct, dot, IDENTITY, lengthOf, plus, scaled } from "../../sphere/vector.ts";
import { intersection, type Point, type Rect } from "../drawing/marks.ts";
import { pointBetween, type Space } from "../spaces/space.ts";
import type { Viewing } from "./fineness.ts";

const LATTICE = 16;
const BISECTIONS = 10;
const STEPS_PER_DOUBLING = 2;
/** The share of the view's width that is added on each side, so that a pan seldom needs new charts. */
const MARGIN = 0.12;
const EIGHTH_TURN = Math.PI / 4;
/** A view that needs more of the sphere gets all of it, and keeps it however it turns. */
const WIDE_SHARE = 0.6;
const MAX_TEXELS = 2 ** 23;

export type Box = [x: Interval, y: Interval];

/** How a mesh's steps become texels. */
export interface Charting {
  frame: CellFrame;
  /** In steps, along x and y. */
  texel: Point;
  /** On a sphere, the cube's axes. */
  cube: Rotation;
  /** On a plane, the place of the chart's origin. */
  middle: Point;
}

export interface Charts extends Charting {
  /** What is covered of each, in texels. */
  boxes: (Box | undefined)[];
}

/** A texel's angle; 0 on a plane. */
export const curvatureOf = ({ frame, texel }: Charting): number => (frame.sphere ? texel[0] / STEPS : 0);

/** A point in view, in steps, and how far along x and y the view may go on from it before the next. */
interface Probe {
  at: Vector;
  reach: Point;
}

export interface CellSight {
  probes: Probe[];
  /** The usual pixel, rounded, in steps. */
  texel: Point;
}

/** A point of the page in a mesh's steps. */
export function stepsAt(frame: CellFrame, space: Space, page: Point): Vector | undefined {
  const point = space.fromPage(page);
  if (!point || (frame.geographic && Math.abs(point[1]) > 90)) return undefined;
  const steps = framePointOf(frame, point);
  return Number.isFinite(steps[0] + steps[1]) ? steps : undefined;
}

/** Less what lies beyond the map, or beyond a pole. */
function shownPart(geographic: boolean, { frame, space }: Viewing): Rect | undefined {
  const between = ([left, top]: Point, [right, bottom]: Point): Rect | undefined => {
    const [x, y] = [Math.min(left, right), Math.min(top, bottom)];
    return intersection(frame, { x, y, width: Math.abs(right - left), height: Math.abs(bottom - top) }, 0);
  };
  if (space.kind === "sphere")
    return between(space.place(space.projection.box.low), space.place(space.projection.box.high));
  if (space.kind !== "plane" || !geographic || space.y.transform.kind !== "linear") return frame;
  return between([frame.x, space.y.toPixel(90)], [frame.x + frame.width, space.y.toPixel(-90)]);
}

const inSteps = (size: number): number => 2 ** (Math.round(STEPS_PER_DOUBLING * Math.log2(size)) / STEPS_PER_DOUBLING);

function surveyed(frame: CellFrame, viewing: Viewing): CellSight | undefined {
  const part = shownPart(frame.geographic, viewing);
  if (!part) return undefined;
  const side = LATTICE + 1;
  const spacing = [part.width / LATTICE, part.height / LATTICE];
  const pages = Array.from(
    { length: side * side },
    (_, i): Point => [part.x + (i % side) * spacing[0], part.y + Math.floor(i / side) * spacing[1]],
  );
  const places = pages.map((page) => stepsAt(frame, viewing.space, page));
  const stride = (from: Vector, to: Vector): Vector =>
    plus(to, from, -1).with(0, shortWay(to[0] - from[0], frame.period)) as Vector;
  const probes: Probe[] = [];
  const join = (from: Vector, to: Vector): void => {
    const step = stride(from, to);
    const reach = (frame.sphere ? [lengthOf(step), lengthOf(step)] : [Math.abs(step[0]), Math.abs(step[1])]) as Point;
    probes.push({ at: from, reach }, { at: to, reach });
  };
  const joinToEdge = (inside: number, outside: number): void => {
    let last = places[inside] as Vector;
    for (let round = 0, share = 0, step = 0.5; round < BISECTIONS; round++, step /= 2) {
      const found = stepsAt(frame, viewing.space, pointBetween(pages[inside], pages[outside], share + step));
      if (found) [last, share] = [found, share + step];
    }
    join(places[inside] as Vector, last);
  };
  const pixels: Point[] = [];
  for (const [i, here] of places.entries()) {
    const neighbours = [i % side < LATTICE ? i + 1 : i, i + side < places.length ? i + side : i];
    const [right, down] = neighbours.map((next, axis) => {
      const there = places[next];
      if (next === i || !(here || there)) return undefined;
      if (!here || !there) return here ? joinToEdge(i, next) : joinToEdge(next, i);
      join(here, there);
      return scaled(stride(here, there), 1 / (spacing[axis] * viewing.pixelRatio));
    });
    if (!right || !down) continue;
    const even = Math.sqrt(lengthOf(crossProduct(right, down)));
    pixels.push(frame.sphere ? [even, even] : [Math.hypot(right[0], down[0]), Math.hypot(right[1], down[1])]);
  }
  const usual = (axis: number): number =>
    median(pixels, (pixel) => pixel[axis]) || (median(probes, ({ reach }) => reach[axis]) ?? 0) / spacing[axis] || 1;
  return probes.length ? { probes, texel: [inSteps(usual(0)), inSteps(usual(1))] } : undefined;
}

const sights = new WeakMap<Space, { frame: CellFrame; key: string; sight: CellSight | undefined }>();

/** Undefined where nothing is in view. The drawing, the readout and the inspector all ask about one picture. */
export function cellSightOf(frame: CellFrame, viewing: Viewing): CellSight | undefined {
  const key = JSON.stringify([viewing.frame, viewing.pixelRatio]);
  const known = sights.get(viewing.space);
  if (known?.frame === frame && known.key === key) return known.sight;
  const sight = surveyed(frame, viewing);
  sights.set(viewing.space, { frame, key, sight });
  return sight;
}

/** A face of the cube: its normal, and its x and y. shaders/sampling/cell-charts.glsl counts them alike. */
export function axesOfChart(cube: Rotation, chart: number): Rotation {
  const axis = chart >> 1;
  return [scaled(cube[axis], chart & 1 ? -1 : 1), cube[(axis + 1) % 3], cube[(axis + 2) % 3]];
}

function include(box: Box | undefined, other: Box): Box {
  if (!box) return other;
  for (let axis = 0; axis < 2; axis++) {
    box[axis][0] = Math.min(box[axis][0], other[axis][0]);
    box[axis][1] = Math.max(box[axis][1], other[axis][1]);
  }
  return box;
}

/** In angles about the chart's axes, which may go beyond its edges. */
function anglesInSight({ probes }: CellSight, [normal, ...axes]: Rotation, margin: number): Box | undefined {
  let box: Box | undefined;
  for (const { at, reach } of probes) {
    const depth = dot(at, normal);
    const radius = reach[0] + margin;
    if (depth + radius < STEPS / Math.sqrt(3)) continue;
    const around = axes.map((axis): Interval => {
      const along = dot(at, axis);
      const sine = radius / Math.sqrt(along * along + depth * depth);
      const [angle, half] = [Math.atan2(along, depth), sine < 1 ? Math.asin(sine) : 2 * Math.PI];
      return [Math.max(-EIGHTH_TURN, angle - half), Math.min(EIGHTH_TURN, angle + half)];
    }) as Box;
    if (around.every(([low, high]) => low <= high)) box = include(box, around);
  }
  return box;
}

function boxOnPlane({ probes }: CellSight, { frame: { period }, middle, texel }: Charting, margin: number): Box {
  let box: Box | undefined;
  for (const { at, reach } of probes) {
    const [x, y] = [shortWay(at[0] - middle[0], period), at[1] - middle[1]];
    box = include(box, [
      [x - reach[0], x + reach[0]],
      [y - reach[1], y + reach[1]],
    ]);
  }
  return (box as Box).map(([low, high], axis) => {
    const [from, to] = [low - margin * (high - low), high + margin * (high - low)];
    if (!period) return [from / texel[axis], to / texel[axis]];
    if (axis)
      return [Math.max(from, -period / 4 - middle[1]), Math.min(to, period / 4 - middle[1])].map((y) => y / texel[1]);
    return (Math.max(-from, to) < period / 2 ? [from, to] : [-period / 2, period / 2]).map((x) => x / texel[0]);
  }) as Box;
}

/** `margin` is a share of the view's width. */
function boxesOf(sight: CellSight, charting: Charting, margin: number): Charts["boxes"] {
  const { frame, cube, texel } = charting;
  if (!frame.sphere) return [boxOnPlane(sight, charting, margin)];
  const width = margin && LATTICE * (median(sight.probes, ({ reach }) => reach[0]) ?? 0);
  return Array.from({ length: 6 }, (_, chart) =>
    anglesInSight(sight, axesOfChart(cube, chart), margin * width)?.map((angles) =>
      angles.map((angle) => (Math.tan(angle) * STEPS) / texel[0]),
    ),
  ) as Charts["boxes"];
}

const areaOf = (boxes: Charts["boxes"]): number =>
  boxes.reduce((total, box) => total + (box ? (box[0][1] - box[0][0]) * (box[1][1] - box[1][0]) : 0), 0);

/** `coarseness` enlarges the texels. */
export function chartsFor(frame: CellFrame, sight: CellSight, coarseness = 1): Charts {
  const { probes } = sight;
  const texel = sight.texel.map((size) => size * coarseness) as Point;
  const sum = probes.reduce<Vector>((total, { at }) => plus(total, at), [0, 0, 0]);
  const { at } = probes[probes.length >> 1];
  const cube = frame.sphere ? centringOn(...anglesOf(sum)) : IDENTITY;
  // On whole texels, so that a pan does not move the cells among them.
  const middle = texel.map((size, axis) => size * Math.round(at[axis] / size)) as Point;
  const charting = { frame, texel, cube, middle };
  const boxes = boxesOf(sight, charting, MARGIN);
  const half = STEPS / texel[0];
  if (frame.sphere && 24 * half * half <= Math.min(MAX_TEXELS, areaOf(boxes) / WIDE_SHARE))
    return { ...charting, cube: IDENTITY, boxes: Array(6).fill(Array(2).fill([-half, half])) };
  return areaOf(boxes) > MAX_TEXELS ? chartsFor(frame, sight, coarseness * Math.SQRT2) : { ...charting, boxes };
}

export function covers(charts: Charts, sight: CellSight): boolean {
  return boxesOf(sight, charts, 0).every(
    (box, chart) =>
      !box ||
      box.every(([low, high], axis) => {
        const held = charts.boxes[chart]?.[axis];
        return held && held[0] <= low + 0.01 && held[1] >= high - 0.01;
      }),
  );
}

/** A place in steps, on the first chart; undefined if it lies on another. */
export function onFirstChart({ frame, cube, middle, texel }: Charting, at: Vector): Point | undefined {
  if (!frame.sphere) return [shortWay(at[0] - middle[0], frame.period) / texel[0], (at[1] - middle[1]) / texel[1]];
  const [depth, x, y] = cube.map((axis) => dot(axis, at));
  const factor = STEPS / texel[0] / depth;
  return depth > Math.max(Math.abs(x), Math.abs(y)) ? [x * factor, y * factor] : undefined;
}
