import { cross } from "d3-array";
import { framePointOf } from "../../src/mesh/cell-frame.ts";
import type { Point } from "../../src/plot/drawing/marks.ts";
import { type Charts, onFirstChart, stepsAt } from "../../src/plot/sampling/cell-charts.ts";
import { wrapDegrees } from "../../src/sphere/vector.ts";
import type { Binding, SampleTarget } from "./space-binding.ts";
import { bindSpace } from "./space-binding.ts";

/** In texels. */
const FIT_TOLERANCE = 0.02;
const FIT_CHECKS = [-1, -0.58, 0, 0.58, 1];

/** The terms in 1, x, y, x², xy and y² of a pixel's place, where that holds over the whole frame. */
function fittedTerms({ frame, space }: SampleTarget, charts: Charts): Point[] | undefined {
  const placeAt = (x: number, y: number): Point => {
    const page: Point = [frame.x + (frame.width * (1 + x)) / 2, frame.y + (frame.height * (1 - y)) / 2];
    const steps = stepsAt(charts.frame, space, page);
    return (steps && onFirstChart(charts, steps)) ?? [Number.NaN, Number.NaN];
  };
  const sum = (...parts: [weight: number, x: number, y: number][]): Point =>
    parts.reduce<Point>(
      (total, [weight, x, y]) => placeAt(x, y).map((at, k) => total[k] + weight * at) as Point,
      [0, 0],
    );
  const terms = [
    sum([1, 0, 0]),
    sum([0.5, 1, 0], [-0.5, -1, 0]),
    sum([0.5, 0, 1], [-0.5, 0, -1]),
    sum([0.5, 1, 0], [0.5, -1, 0], [-1, 0, 0]),
    sum([0.25, 1, 1], [0.25, -1, -1], [-0.25, 1, -1], [-0.25, -1, 1]),
    sum([0.5, 0, 1], [0.5, 0, -1], [-1, 0, 0]),
  ];
  const holds = cross(FIT_CHECKS, FIT_CHECKS).every(([x, y]) =>
    placeAt(x, y).every((at, axis) => {
      const fitted = [1, x, y, x * x, x * y, y * y].reduce((total, power, k) => total + power * terms[k][axis], 0);
      return Math.abs(fitted - at) < FIT_TOLERANCE;
    }),
  );
  return holds ? terms : undefined;
}

/** Supplies `findPlace`. A projection in float32 is good to a metre on the Earth, so a close view goes without. */
export function bindCharts(target: SampleTarget, charts: Charts): Binding {
  const { frame, cube, middle, texel } = charts;
  const terms = frame.geographic && fittedTerms(target, charts);
  if (terms) {
    const [terms01, terms23, terms45] = [0, 2, 4].map((k) => [...terms[k], ...terms[k + 1]]);
    const halfSize = [target.size.width / 2, target.size.height / 2];
    // An include is put in even where a condition leaves it out.
    return {
      slots: { space: "spaces/plane.glsl" },
      defines: ["FITTED"],
      uniforms: { terms01, terms23, terms45, halfSize },
    };
  }
  if (!frame.geographic)
    return bindSpace(target, (value, axis) => (framePointOf(frame, [value, value])[axis] - middle[axis]) / texel[axis]);
  const { slots, defines, uniforms } = bindSpace(target, (value, axis) => (axis ? value : wrapDegrees(value, -180)));
  if (frame.sphere) return { slots, defines: [...defines, "CUBE"], uniforms: { ...uniforms, toCube: cube.flat() } };
  const [degrees] = frame.unit;
  const toChart = [...middle.map((steps) => steps * degrees), ...texel.map((steps) => 1 / (steps * degrees))];
  return { slots, defines: [...defines, "ANGLES"], uniforms: { ...uniforms, toChart } };
}
