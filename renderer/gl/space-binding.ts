import type { Framebuffer2D } from "regl";
import type { Point, Rect, Size } from "../../src/plot/drawing/marks.ts";
import { centreOf } from "../../src/plot/drawing/marks.ts";
import type { DotLayer } from "../../src/plot/figure/picture.ts";
import type { Normaliser } from "../../src/plot/paint/normaliser.ts";
import type { Dots } from "../../src/plot/sampling/placement.ts";
import type { PolarSpace } from "../../src/plot/spaces/polar-space.ts";
import type { Placing, Space } from "../../src/plot/spaces/space.ts";
import type { SphereSpace } from "../../src/plot/spaces/sphere-space.ts";
import type { Gpu, Uniforms } from "./gpu.ts";
/** What a pass needs to include a space. */
export interface Binding {
  slots: Record<string, string>;
  defines: (string | false | undefined)[];
  uniforms: Uniforms;
}

/** Where and how a layer's samplers write. */
export interface SampleTarget {
  gpu: Gpu;
  buffer: Framebuffer2D;
  /** The part of the page that the buffer covers, and its size in pixels. */
  frame: Rect;
  size: Size;
  space: Space;
  normaliser: Normaliser;
  /** The buffer's pixels to one of the page's, where the frame is not measured in those. */
  pixelRatio?: number;
  /** The buffer holds an earlier picture, so the pass must write every pixel. */
  uncleared?: boolean;
}

/** The pixels that a pass is for. */
export type Pixels = Omit<SampleTarget, "buffer">;

/** The place on the page of a pixel of the buffer. */
export function pageOf({ frame, size }: Pick<SampleTarget, "frame" | "size">, column: number, row: number): Point {
  return [
    frame.x + ((column + 0.5) * frame.width) / size.width,
    frame.y + frame.height - ((row + 0.5) * frame.height) / size.height,
  ];
}

function bindSphere({ projection, rotation }: SphereSpace, slots: Binding["slots"], uniforms: Uniforms): Binding {
  const { name, limits, cone } = projection;
  // GLSL reads a matrix by columns, which makes these rows the inverse rotation.
  return {
    slots: { ...slots, projection: `projections/${name}.glsl` },
    defines: ["SPHERE"],
    uniforms: { ...uniforms, limits, cone, toData: rotation.flat() },
  };
}

function bindPolar({ shape: { radial, compass, sector } }: PolarSpace, toPlane: number[]): Binding {
  const [from, to] = radial.domain.map(radial.transform.forward);
  return {
    slots: { space: "spaces/polar.glsl" },
    defines: [compass && "COMPASS", radial.transform.kind === "log" && "LOG_RADIUS"],
    uniforms: { toPlane, sector, radial: [radial.pixels[0], from, (to - from) / radial.length] },
  };
}

/** From a pixel of the buffer to the plane of a curved space: a shift, then a scale. */
function toPlane({ frame, size }: Pick<SampleTarget, "frame" | "size">, { origin, scale }: Placing): number[] {
  const [across, up] = [size.width / frame.width, size.height / frame.height];
  return [
    (origin[0] - frame.x) * across,
    (frame.y + frame.height - origin[1]) * up,
    1 / (scale[0] * across),
    -1 / (scale[1] * up),
  ];
}

/** From the plane of a curved space to the frame, which spans -1 to 1: a scale, then a shift. */
export function toFrame(frame: Rect, { origin, scale }: Placing): number[] {
  const [x, y] = centreOf(frame);
  const [across, up] = [2 / frame.width, -2 / frame.height];
  return [scale[0] * across, scale[1] * up, (origin[0] - x) * across, (origin[1] - y) * up];
}

/** Supplies `dataPoint`. On a plane, `convert` gives each coordinate as the pass wants it. */
export function bindSpace(
  target: Omit<SampleTarget, "buffer" | "normaliser">,
  convert: (value: number, axis: number) => number = (value) => value,
): Binding {
  const { gpu, space, size } = target;
  if (space.kind === "sphere")
    return bindSphere(space, { space: "spaces/sphere.glsl" }, { toPlane: toPlane(target, space) });
  if (space.kind === "polar") return bindPolar(space, toPlane(target, space));
  const [xLookup, yLookup] = [size.width, size.height].map((count, axis) => {
    const data = new Float32Array(4 * count);
    for (let i = 0; i < count; i++)
      data[4 * i] = convert((axis ? space.y : space.x).toValue(pageOf(target, i, i)[axis]), axis);
    return gpu.table(axis ? "yLookup" : "xLookup", data, count);
  });
  return { slots: { space: "spaces/plane.glsl" }, defines: [], uniforms: { xLookup, yLookup } };
}

/** Supplies `framePoint`, from a dot's vertex to the frame. */
export function bindForward(
  space: DotLayer["space"],
  frame: Rect,
  dots: Pick<Dots, "transforms" | "origin" | "unit">,
): Binding {
  if (space.kind === "sphere")
    return bindSphere(space, { forward: "spaces/sphere-forward.glsl" }, { toFrame: toFrame(frame, space) });
  const [x, y] = [space.x, space.y].map((scale, axis) => {
    const [start, length] = axis ? [frame.y + frame.height, -frame.height] : [frame.x, frame.width];
    const at = (vertex: number): number =>
      (2 * (scale.toPixel(dots.transforms[axis].inverse(dots.origin[axis] + vertex * dots.unit[axis])) - start)) /
        length -
      1;
    return [at(1) - at(0), at(0)];
  });
  return {
    slots: { forward: "spaces/plane-forward.glsl" },
    defines: [],
    uniforms: { toFrame: [x[0], y[0], x[1], y[1]] },
  };
}
