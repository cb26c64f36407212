import { median } from "d3-array";
import { wrapDegrees } from "../../../sphere/vector.ts";
import type { Point } from "../../drawing/marks.ts";
import { inset, type Rect, samplesPerPixel } from "../../drawing/marks.ts";
import { extentOf } from "../../sampling/grid.ts";
import { pixelsPerDegree } from "../../spaces/sight.ts";
import { latticeOver, type Space } from "../../spaces/space.ts";
import type { SphereSpace } from "../../spaces/sphere-space.ts";
import type { LoadContext } from "../cache/context.ts";
import { type FieldData, hasOverview } from "./field-data.ts";
import { type GridData, refineGrid } from "./grid-data.ts";
import type { GridWindow } from "./grid-details.ts";
import { refineHealpix } from "./healpix-data.ts";
import { refineMesh } from "./mesh-data.ts";

const PROBES = 24;
const MAX_PROBE_SPACING = 40;

/** Where a field lies on the page. One that repeats round a plane has a space for each turn. */
export interface Exposure {
  frame: Rect;
  spaces: Space[];
}

/** What a curved space shows of a grid: one window, or one on each side of the grid's seam. */
function curvedWindows({ overview }: GridData, frame: Rect, space: Space, pixelRatio: number): GridWindow[] {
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

/** Adds the detail that the zoom and the size of the frame call for. */
export async function refineField(
  context: LoadContext,
  data: FieldData,
  { frame, spaces }: Exposure,
): Promise<FieldData> {
  if (!hasOverview(data) || !data.overview.reduced || !spaces.length) return data;
  const pixelRatio = samplesPerPixel(context.canvas);
  const pixels: Point = [frame.width * pixelRatio, frame.height * pixelRatio];
  if (data.kind === "grid") {
    const windows = spaces.flatMap((space): GridWindow[] =>
      space.kind === "plane"
        ? [{ ranges: [space.x.domain, space.y.domain], pixels, transforms: [space.x.transform, space.y.transform] }]
        : curvedWindows(data, frame, space, pixelRatio),
    );
    return refineGrid(context, data, windows);
  }
  const [space] = spaces;
  // No tile of a HEALPix map may lie between the probes.
  const probes = Math.max(2 * PROBES, Math.ceil(Math.max(...pixels) / MAX_PROBE_SPACING));
  const points = latticeOver(inset(frame, -frame.width / probes, -frame.height / probes), probes, probes)
    .map((point) => space.fromPage(point))
    .filter((point) => point !== undefined);
  if (data.kind === "mesh") return refineMesh(context, data, points, Math.max(...pixels));
  const degrees = 1 / (pixelRatio * pixelsPerDegree(space as SphereSpace, frame));
  return refineHealpix(context, data, points, degrees, pixels[0] * pixels[1]);
}
