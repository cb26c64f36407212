import { median } from "d3-array";
import { wrapDegrees } from "../../../sphere/vector.ts";
import { compose } from "../../compose.ts";
import type { Point } from "../../drawing/marks.ts";
import { inset } from "../../drawing/marks.ts";
import type { Panel } from "../../figure/picture.ts";
import type { FieldData, Scene } from "../../load.ts";
import { loadScene, loadSubjects } from "../../load.ts";
import { extentOf } from "../../sampling/grid.ts";
import { pixelsPerDegree } from "../../spaces/sight.ts";
import { latticeOver } from "../../spaces/space.ts";
import type { SphereSpace } from "../../spaces/sphere-space.ts";
import { loadPickedSeries } from "../../views/common/picked-series.ts";
import type { LoadContext } from "../cache/context.ts";
import { refineLines } from "../series/line-data.ts";
import { windowOf } from "../subject/axis-data.ts";
import { extremesOf } from "./exact-statistics.ts";
import type { GridData, GridWindow } from "./grid-data.ts";
import { refineGrid } from "./grid-data.ts";
import { refineHealpix } from "./healpix-data.ts";
import { refineMesh } from "./mesh-data.ts";

const PROBES = 24;

/** What a curved space shows of a grid: one window, or one on each side of the grid's seam. */
function curvedWindows({ overview }: GridData, { frame, space }: Panel, pixelRatio: number): GridWindow[] {
  const start = extentOf([overview.x.tables[0].centres])[0];
  const probes = latticeOver(frame, PROBES, PROBES).flatMap(([x, y]) => {
    const [here, right, up] = [space.fromPage([x, y]), space.fromPage([x + 1, y]), space.fromPage([x, y + 1])];
    if (!here || !right || !up) return [];
    const perPixel = [0, 1].map((axis) =>
      Math.hypot(...[right, up].map((near) => (axis ? near[1] - here[1] : wrapDegrees(near[0] - here[0], -180)))),
    );
    return [{ at: [wrapDegrees(here[0], start), here[1]], perPixel }];
  });
  probes.sort((a, b) => a.at[0] - b.at[0]);
  const split = probes.findIndex(({ at }, i) => i > 0 && at[0] - probes[i - 1].at[0] > 180);
  const groups = split > 0 ? [probes.slice(0, split), probes.slice(split)] : [probes].filter(({ length }) => length);
  const steps = [0, 1].map((axis) => median(probes, ({ perPixel }) => perPixel[axis]) ?? 1);
  const spare = steps.map((step) => (step * Math.max(frame.width, frame.height)) / PROBES);
  return groups.map((group) => {
    const ranges = [0, 1].map((axis) =>
      extentOf([group.map(({ at }) => at[axis])]).map((end, side) => end + (side ? 1 : -1) * spare[axis]),
    );
    const pixels = ranges.map(
      ([low, high], axis) => pixelRatio * Math.min(2 * frame.width, (high - low) / steps[axis]),
    );
    return { ranges, pixels } as GridWindow;
  });
}

async function refineField(context: LoadContext, data: FieldData, panel: Panel): Promise<FieldData> {
  const { frame, space } = panel;
  const { pixelRatio } = context.canvas;
  const pixels: Point = [frame.width * pixelRatio, frame.height * pixelRatio];
  if (data.kind === "points") return data;
  if (data.kind === "grid")
    return refineGrid(
      context,
      data,
      space.kind === "plane"
        ? [{ ranges: [space.x.domain, space.y.domain], pixels }]
        : curvedWindows(data, panel, pixelRatio),
    );
  const points = latticeOver(
    inset(frame, -frame.width / PROBES / 2, -frame.height / PROBES / 2),
    2 * PROBES,
    2 * PROBES,
  )
    .map((point) => space.fromPage(point))
    .filter((point) => point !== undefined);
  if (data.kind === "mesh") return refineMesh(context, data, points, Math.max(...pixels));
  return refineHealpix(context, data, points, 1 / (pixelRatio * pixelsPerDegree(space as SphereSpace, frame)));
}

/** Adds the detail that the view's ranges and size call for. */
export async function refineScene(context: LoadContext, scene: Scene): Promise<Scene> {
  const { view, canvas } = context;
  if (scene.kind === "table") return scene;
  if (scene.kind === "line")
    return { ...scene, lines: await refineLines(context, scene.lines, windowOf(view, "x", scene.lines.x)) };
  const [fields, vectors] = [[...scene.fields], scene.vectors && [...scene.vectors]];
  if (fields.some((data) => data.kind !== "points" && data.overview.reduced)) {
    const { panels } = compose(view, scene, canvas);
    for (const [i, data] of fields.entries()) {
      fields[i] = await refineField(context, data, panels[i]);
      if (vectors) vectors[i] = await Promise.all(vectors[i].map((part) => refineField(context, part, panels[i])));
    }
  }
  const extremes = await Promise.all(fields.map((data) => extremesOf(context, data)));
  return {
    ...scene,
    fields,
    vectors,
    extremes,
    picked: fields.length ? await loadPickedSeries(context, scene.subjects[0]) : [],
  };
}

/** All that a view needs. */
export async function loadWholeScene(context: LoadContext): Promise<Scene> {
  return refineScene(context, await loadScene(context, await loadSubjects(context)));
}
