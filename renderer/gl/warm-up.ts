import { whole } from "../../src/model/selection.ts";
import { LINEAR } from "../../src/model/transform.ts";
import { indexGridAxis } from "../../src/plot/data/fields/grid-axis.ts";
import { TRANSPARENT } from "../../src/plot/drawing/color.ts";
import { plainPaint } from "../../src/plot/paint/paint.ts";
import { Scale } from "../../src/plot/scales/scale.ts";
import { PlaneSpace } from "../../src/plot/spaces/plane-space.ts";
import { drawFieldLayer } from "./field-layer.ts";
import { discardGpu, sharedGpu } from "./shared-gpu.ts";

/** Draws a tiny contour plot, so that the GL context and the usual shaders are ready while a file is still being read. */
export function warmUp(): void {
  const axis = indexGridAxis(whole(2));
  const frame = { x: 0, y: 0, width: 2, height: 2 };
  const scale = new Scale(LINEAR, [0, 1], [0, 2]);
  const line = { color: TRANSPARENT, width: 1, dash: "solid" } as const;
  const grid = { values: new Float32Array(4), x: axis, y: axis, reduced: false };
  try {
    const gpu = sharedGpu();
    gpu.beginFrame(frame);
    drawFieldLayer(
      { gpu, frame, viewport: frame, pixelRatio: 1, whole: frame },
      {
        kind: "field",
        space: new PlaneSpace(scale, scale),
        samplers: [{ kind: "grid", grid, interpolation: "linear" }],
        paint: plainPaint("bands", { levels: [0.5], lines: [line] }),
      },
    );
    gpu.flush();
  } catch {
    // The first real picture reports the fault.
    discardGpu();
  }
}
