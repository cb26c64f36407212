import type { Framebuffer2D } from "regl";
import { rgbaOf } from "../../src/plot/drawing/color.ts";
import type { Rect } from "../../src/plot/drawing/marks.ts";
import type { SegmentLayer } from "../../src/plot/figure/picture.ts";
import { Normaliser } from "../../src/plot/paint/normaliser.ts";
import type { EdgeRun } from "../../src/plot/sampling/edges.ts";
import { bindPaint, type Surface } from "./field-layer.ts";
import { colorUniform } from "./paint-tables.ts";
import { type Binding, bindForward } from "./space-binding.ts";

/** A draw of many more vertices may outlast a driver's patience. */
const MAX_PIECES_A_PASS = 2 ** 18;

/** Neighbours that are drawn alike, as one. */
function joined(runs: EdgeRun[]): EdgeRun[] {
  const all: EdgeRun[] = [];
  for (const run of runs) {
    const last = all.at(-1);
    const alike = last?.pieces === run.pieces && last.cut === run.cut;
    if (alike && last.first + last.count === run.first && last.count * last.pieces < MAX_PIECES_A_PASS)
      last.count += run.count;
    else all.push({ ...run });
  }
  return all;
}

function drawRuns(
  { gpu, frame, viewport, pixelRatio }: Surface,
  { space, edges, runs, width }: SegmentLayer,
  target: Framebuffer2D | Rect,
  { defines, uniforms }: Omit<Binding, "slots">,
): void {
  const forward = bindForward(space, frame, edges);
  const azimuthal = space.kind === "sphere" && Boolean(space.projection.kind.reach);
  for (const { first, count, pieces, cut } of joined(runs)) {
    const sides = cut ? 2 : 1;
    gpu.run({
      fragment: "layers/segments.frag.glsl",
      slots: forward.slots,
      defines: [...forward.defines, ...defines, azimuthal && "AZIMUTHAL", edges.alongGraticule && "GRATICULE"],
      target,
      keepGreatest: true,
      geometry: { vertex: "layers/segments.vert.glsl", attributes: {}, count: 6 * sides * pieces * count },
      uniforms: {
        ...forward.uniforms,
        ...uniforms,
        ...{ first, pieces, sides },
        ends: gpu.list(edges.ends, 4),
        size: [viewport.width, viewport.height],
        width: width * pixelRatio,
      },
    });
  }
}

export function drawSegmentLayer(surface: Surface, layer: SegmentLayer): void {
  const { gpu, viewport, pixelRatio } = surface;
  const { style } = layer;
  if ("paint" in style) {
    const normaliser = Normaliser.for(style.paint);
    const { defines, uniforms } = bindPaint(gpu, style.paint, normaliser, pixelRatio);
    drawRuns(surface, layer, viewport, {
      defines: [...defines, "VALUED", style.nearest && "NEAREST"],
      uniforms: { ...uniforms, values: gpu.list(style.values, 1, normaliser) },
    });
    return;
  }
  // Through a buffer of coverage, so that the nodes where edges meet are no darker.
  const coverage = gpu.buffer("coverage", viewport, "uint8");
  const fading = style.fading.map((length) => length * pixelRatio);
  drawRuns(surface, layer, coverage, { defines: [], uniforms: { fading } });
  gpu.run({
    fragment: "layers/ink.frag.glsl",
    slots: { space: "spaces/plane.glsl" },
    target: viewport,
    uniforms: { coverage, origin: [viewport.x, viewport.y], ink: colorUniform(rgbaOf(style.color)) },
  });
}
