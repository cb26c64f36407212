import { rgbaOf } from "../../src/plot/drawing/color.ts";
import { dashLengths } from "../../src/plot/drawing/marks.ts";
import type { StrokeLayer } from "../../src/plot/figure/picture.ts";
import type { Surface } from "./field-layer.ts";
import { LIST_WIDTH } from "./gpu.ts";
import { colorUniform } from "./paint-tables.ts";
import { bindSpace } from "./space-binding.ts";

export function drawStrokeLayer(
  { gpu, frame, viewport, pixelRatio }: Surface,
  { space, runs, color, line, clip }: StrokeLayer,
): void {
  const count = runs.reduce((total, { length }) => total + length / 2, 0);
  if (!count) return;
  const width = Math.min(count, LIST_WIDTH);
  const points = new Float32Array(4 * width * Math.ceil(count / width));
  const pattern = dashLengths(line.dash, line.width).map((length) => length * pixelRatio);
  // Only the place within the dashes is kept, because float32 cannot hold the length of a line that comes from afar.
  const period = pattern.reduce((total, length) => total + length, 0) || 1;
  let at = 0;
  for (const run of runs)
    for (let i = 0; i < run.length; i += 2, at += 4) {
      const [x, y] = [(run[i] - frame.x) * pixelRatio, (frame.y + frame.height - run[i + 1]) * pixelRatio];
      points[at] = x;
      points[at + 1] = y;
      points[at + 2] = i
        ? (points[at - 2] + Math.sqrt((x - points[at - 4]) ** 2 + (y - points[at - 3]) ** 2)) % period
        : 0;
      points[at + 3] = Number(i + 2 < run.length);
    }
  const coverage = gpu.buffer("coverage", viewport, "uint8");
  gpu.run({
    fragment: "layers/stroke.frag.glsl",
    target: coverage,
    keepGreatest: true,
    geometry: { vertex: "layers/stroke.vert.glsl", attributes: {}, count: 6 * (count - 1) },
    uniforms: {
      points: gpu.table("points", points, width),
      size: [viewport.width, viewport.height],
      width: line.width * pixelRatio,
      dashes: [0, 1, 2, 3].map((i) => pattern[i % pattern.length] ?? 0),
    },
  });
  const { slots, defines, uniforms } = bindSpace({ gpu, frame, size: viewport, space });
  gpu.run({
    fragment: "layers/ink.frag.glsl",
    slots,
    defines: [...defines, clip && "CLIPPED"],
    target: viewport,
    uniforms: { ...uniforms, coverage, origin: [viewport.x, viewport.y], ink: colorUniform(rgbaOf(color)) },
  });
}
