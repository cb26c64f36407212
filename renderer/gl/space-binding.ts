import type { Framebuffer2D } from "regl";
import type { Point, Rect, Size } from "../../src/plot/drawing/marks.ts";
import type { Normaliser } from "../../src/plot/paint/normaliser.ts";
import type { Dots } from "../../src/plot/sampling/placement.ts";
import type { Space } from "../../src/plot/spaces/space.ts";
import type { Gpu, Uniforms } from "./gpu.ts";
/** What a pass needs to include a space. */
export interface Binding {
  slots: Record<string, string>;
  defines: string[];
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
}

/** The place on the page of a pixel of the buffer. */
export function pageOf({ frame, size }: SampleTarget, column: number, row: number): Point {
  return [
    frame.x + ((column + 0.5) * frame.width) / size.width,
    frame.y + frame.height - ((row + 0.5) * frame.height) / size.height,
  ];
}

/** Supplies `dataPoint`. On a plane, `convert` gives each coordinate as the pass wants it. */
export function bindSpace(
  target: SampleTarget,
  convert: (value: number, axis: number) => number = (value) => value,
): Binding {
  const { gpu, space, size } = target;
  const [xLookup, yLookup] = [size.width, size.height].map((count, axis) => {
    const data = new Float32Array(4 * count);
    for (let i = 0; i < count; i++)
      data[4 * i] = convert((axis ? space.y : space.x).toValue(pageOf(target, i, i)[axis]), axis);
    return gpu.table(axis ? "yLookup" : "xLookup", data, count);
  });
  return { slots: { space: "spaces/plane.glsl" }, defines: [], uniforms: { xLookup, yLookup } };
}

/** Supplies `framePoint`, from a dot's vertex to the frame. */
export function bindForward(space: Space, frame: Rect, dots: Dots): Binding {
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
