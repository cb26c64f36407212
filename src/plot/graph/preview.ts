import { range } from "d3-array";
import type { Field } from "../../model/field.ts";
import type { Selection } from "../../model/selection.ts";
import { elementsTouched, single, strided } from "../../model/selection.ts";
import { LINEAR, transformOf, widened } from "../../model/transform.ts";
import type { FloatArray } from "../../model/values.ts";
import type { Reader } from "../../reader/protocol.ts";
import { permuted, transposed } from "../data/fields/grid-values.ts";
import { coordinateSlice } from "../data/subject/index-texts.ts";
import { CELL_NEEDS, SERIES_NEEDS } from "../data/subject/needs.ts";
import { planOf, selectionOf } from "../data/subject/plan.ts";
import { sliceOf } from "../data/subject/subject.ts";
import { overGrid } from "../data/subject/ungathered.ts";
import { cssOf } from "../drawing/color.ts";
import { COLOR_MAPS } from "../drawing/color-maps.ts";
import type { Mark, Pen, Point } from "../drawing/marks.ts";
import { polyline, rectPath } from "../drawing/marks.ts";
import { settingsOf } from "../edit.ts";
import { isHeavyTailed, robustRange, statisticsOf } from "../paint/statistics.ts";
import { directionOf } from "../sampling/grid.ts";
import { Scale } from "../scales/scale.ts";
import { DEFAULT_VIEW } from "../view.ts";
import { chooseView, offerOf } from "../views/choice.ts";
import { glyphColor } from "./graph-marks.ts";
import { meshPreview } from "./mesh-preview.ts";

export const PREVIEW_SIDE = 26;
const MIN_SIDE = 6;
const MAX_ELEMENTS = 2 ** 24;
const COLORS = 12;

/** A few samples of a dataset's first picture, in rows from the bottom. A line has one row. */
export interface Preview {
  values: FloatArray;
  columns: number;
  log: boolean;
}

/** Undefined where there is no picture, or where even a small one would unpack much of the file. */
export async function loadPreview(reader: Reader, path: string): Promise<Preview | undefined> {
  const stored = await reader("field", { path, raw: false });
  // Even a few points of a gathered grid need all of its list.
  const { field } = Math.max(...stored.shape) > MAX_ELEMENTS ? { field: stored } : overGrid(stored);
  const view = settingsOf(DEFAULT_VIEW);
  const { form } = chooseView(offerOf(view, { address: { path }, field })).type.needs;
  if (form === "table" || field.healpix?.stated || field.type.class === "complex") return undefined;
  if (field.topology && form === "field") {
    const values = await meshPreview(reader, field, field.topology, PREVIEW_SIDE, MAX_ELEMENTS);
    return values && { values, columns: PREVIEW_SIDE, log: Boolean(field.log) };
  }
  const plan = planOf(view, form === "series" ? SERIES_NEEDS : CELL_NEEDS, field, { path });
  const { xDim = 0, picks } = plan;
  const yDim = form === "series" ? undefined : plan.yDim;
  for (let side = PREVIEW_SIDE; side >= MIN_SIDE; side >>= 1) {
    const [x, y] = [xDim, yDim].map((dim) =>
      dim === undefined ? single(0) : strided(picks[dim], Math.ceil(picks[dim].count / side)),
    );
    const selection = selectionOf(plan, x, y);
    if (elementsTouched(selection, field.chunks) > MAX_ELEMENTS) continue;
    const read = await reader("numbers", sliceOf({ field, raw: false }, selection));
    const values = yDim !== undefined && xDim < yDim ? transposed(read, x.count, y.count) : read;
    const rows = range(y.count);
    const upright = yDim !== undefined && (await runsDown(reader, field, yDim, selection)) ? rows.toReversed() : rows;
    return { values: permuted(values, x.count, range(x.count), upright), columns: x.count, log: Boolean(field.log) };
  }
  return undefined;
}

async function runsDown(reader: Reader, { dims, image }: Field, dim: number, selection: Selection): Promise<boolean> {
  const { coordinate } = dims[dim];
  if (image || coordinate?.dims.length !== 1) return Boolean(image?.topDown);
  return directionOf(await reader("numbers", coordinateSlice(coordinate, selection))) < 0 !== Boolean(coordinate.down);
}

/** In a square from the origin; none where every sample is missing. */
export function previewMarks(pen: Pen, { values, columns, log }: Preview): Mark[] {
  const statistics = statisticsOf(values);
  const transform = log || isHeavyTailed(statistics) ? transformOf("log") : LINEAR;
  const extent = robustRange(statistics, transform);
  if (!extent || values.length < 2) return [];
  const scale = new Scale(transform, widened(extent, transform), [0, 1]);
  const shares = Array.from(values, (value) => Math.max(0, Math.min(1, scale.toPixel(value))));
  const ground: Mark = {
    kind: "path",
    d: rectPath({ x: 0, y: 0, width: PREVIEW_SIDE, height: PREVIEW_SIDE }),
    fill: pen.theme.frame,
  };
  if (columns === values.length) {
    const points = shares.flatMap((share, i): Point[] =>
      Number.isNaN(share)
        ? []
        : [[2 + (i / (columns - 1)) * (PREVIEW_SIDE - 4), PREVIEW_SIDE - 4 - share * (PREVIEW_SIDE - 8)]],
    );
    return [ground, { kind: "path", d: polyline(points), stroke: glyphColor("dataset", pen), width: 1.2 }];
  }
  const paths = range(COLORS).map(() => "");
  for (const [i, share] of shares.entries())
    if (!Number.isNaN(share))
      paths[Math.round(share * (COLORS - 1))] += `M${i % columns} ${Math.floor(i / columns)}h1v1h-1Z`;
  const { at } = COLOR_MAPS[pen.theme.colorMap];
  const marks = paths.map((d, i): Mark => ({ kind: "path", d, fill: cssOf(at(i / (COLORS - 1))), crisp: true }));
  const transform2d = `translate(0 ${PREVIEW_SIDE}) scale(${PREVIEW_SIDE / columns} ${(-PREVIEW_SIDE * columns) / values.length})`;
  return [ground, { kind: "group", marks, transform: transform2d }];
}
