import type { Size } from "../../drawing/marks.ts";
import type { Canvas } from "../../figure/figure.ts";
import type { Picture } from "../../figure/picture.ts";
import type { LineScene } from "../../load.ts";
import { composeLinePlot } from "./line-plot.ts";

const STRIP_SHARE = 0.3;
const MIN_STRIP_HEIGHT = 150;

export const stripHeight = ({ height }: Size): number =>
  Math.round(Math.min(height / 2, Math.max(MIN_STRIP_HEIGHT, STRIP_SHARE * height)));

/** Adds line plots side by side below a picture, down to the canvas's lower edge. */
export function withStrip(main: Picture, scenes: LineScene[], canvas: Canvas): Picture {
  const size = { width: Math.floor(canvas.width / scenes.length), height: canvas.height - main.height };
  const picture = { ...main, height: canvas.height, panels: [...main.panels], marks: [...main.marks] };
  for (const [i, scene] of scenes.entries()) {
    const [dx, dy] = [i * size.width, main.height];
    const {
      panels: [panel],
      marks,
    } = composeLinePlot(scene.view, scene, { ...canvas, ...size });
    picture.marks.push({ kind: "group", marks: [...panel.marks, ...marks], transform: `translate(${dx} ${dy})` });
    picture.panels.push({
      ...panel,
      frame: { ...panel.frame, x: panel.frame.x + dx, y: panel.frame.y + dy },
      marks: [],
      probe([x, y]) {
        const probe = panel.probe([x - dx, y - dy]);
        return probe?.marker && { ...probe, marker: [probe.marker[0] + dx, probe.marker[1] + dy] };
      },
      move: () => ({}),
    });
  }
  return picture;
}
