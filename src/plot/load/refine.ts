import { compose } from "../compose.ts";
import type { Point } from "../drawing/marks.ts";
import type { Panel } from "../picture.ts";
import { latticeOver } from "../spaces/space.ts";
import { windowOf } from "./axis-data.ts";
import type { LoadContext } from "./context.ts";
import { refineGrid } from "./grid-data.ts";
import { refineLines } from "./line-data.ts";
import { refineMesh } from "./mesh-data.ts";
import { loadPickedSeries } from "./picked-series.ts";
import type { FieldData, Scene } from "./scene.ts";

const PROBES = 24;

async function refineField(context: LoadContext, data: FieldData, { frame, space }: Panel): Promise<FieldData> {
  const pixels: Point = [frame.width * context.canvas.pixelRatio, frame.height * context.canvas.pixelRatio];
  if (data.kind === "points") return data;
  if (data.kind === "grid") return refineGrid(context, data, [space.x.domain, space.y.domain], pixels);
  const points = latticeOver(frame, PROBES, PROBES)
    .map((point) => space.fromPage(point))
    .filter((point) => point !== undefined);
  return refineMesh(context, data, points, Math.max(...pixels));
}

/** Adds the detail that the view's ranges and size call for. */
export async function refineScene(context: LoadContext, scene: Scene): Promise<Scene> {
  const { view, canvas } = context;
  if (scene.kind === "table") return scene;
  if (scene.kind === "line")
    return { ...scene, lines: await refineLines(context, scene.lines, windowOf(view, "x", scene.lines.x)) };
  const fields = [...scene.fields];
  if (fields.some((data) => data.kind !== "points" && data.overview.reduced)) {
    const { panels } = compose(view, scene, canvas);
    for (const [i, data] of fields.entries()) fields[i] = await refineField(context, data, panels[i]);
  }
  return { ...scene, fields, picked: fields.length ? await loadPickedSeries(context, scene.subjects[0]) : [] };
}
