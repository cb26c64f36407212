import type { SegmentLayer } from "../../src/plot/figure/picture.ts";
import { Normaliser } from "../../src/plot/paint/normaliser.ts";
import type { EdgeRun } from "../../src/plot/sampling/edges.ts";
import { bindPaint, type Surface } from "./field-layer.ts";
import { bindForward } from "./space-binding.ts";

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

export function drawSegmentLayer(
  { gpu, frame, viewport, pixelRatio }: Surface,
  { space, edges, runs, width, style }: SegmentLayer,
): void {
  const normaliser = Normaliser.for(style.paint);
  const { defines, uniforms } = bindPaint(gpu, style.paint, normaliser, pixelRatio);
  const forward = bindForward(space, frame, edges);
  const azimuthal = space.kind === "sphere" && Boolean(space.projection.kind.reach);
  for (const { first, count, pieces, cut } of joined(runs)) {
    const sides = cut ? 2 : 1;
    gpu.run({
      fragment: "layers/segments.frag.glsl",
      slots: forward.slots,
      defines: [
        ...forward.defines,
        ...defines,
        azimuthal && "AZIMUTHAL",
        edges.alongGraticule && "GRATICULE",
        style.nearest && "NEAREST",
      ],
      target: viewport,
      geometry: { vertex: "layers/segments.vert.glsl", attributes: {}, count: 6 * sides * pieces * count },
      uniforms: {
        ...forward.uniforms,
        ...uniforms,
        ...{ first, pieces, sides },
        ends: gpu.list(edges.ends, 4),
        values: gpu.list(style.values, 1, normaliser),
        size: [viewport.width, viewport.height],
        width: width * pixelRatio,
      },
    });
  }
}
