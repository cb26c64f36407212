// The terrain, or the sea floor, under a section on true levels.

import { broadcast, indicesOf } from "../../../model/selection.ts";
import { wrapDegrees } from "../../../sphere/vector.ts";
import type { Point } from "../../drawing/marks.ts";
import { extentOf } from "../../sampling/grid.ts";
import type { LoadContext } from "../cache/context.ts";
import type { AxisData } from "../subject/axis-data.ts";
import { coordinateSlice } from "../subject/index-texts.ts";
import { selectionOf } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";

const MAX_COLUMNS = 2 ** 14;
/** The axis takes in a ground that lies no further from the levels than this share of their span. */
const NEAR = 0.15;

interface Section {
  subject: Subject;
  x: AxisData;
  y: AxisData;
  /** Its outline, in unbroken pieces. */
  ground?: Point[][];
}

function unbroken(points: Point[]): Point[][] {
  const pieces: Point[][] = [[]];
  for (const point of points)
    if (Number.isNaN(point[1])) pieces.push([]);
    else pieces[pieces.length - 1].push(point);
  return pieces.filter(({ length }) => length > 1);
}

/** Any other field stays as it is. */
export async function withGround<Data extends Section>({ cached }: LoadContext, data: Data): Promise<Data> {
  const { field, plan, x, y } = data.subject;
  const { coordinate, ground } = field.trueLevels ?? {};
  if (!ground || y?.recipe !== coordinate?.recipe || plan.xDim === undefined || data.y.indices) return data;
  const selection = selectionOf(plan);
  const columns = selection[plan.xDim];
  if (columns.count > MAX_COLUMNS) return data;
  const lowest = selection.with(plan.yDim ?? 0, { start: 0, count: 1, step: 1 });
  const [stored, places] = await Promise.all([
    cached("numbers", coordinateSlice(ground, lowest)),
    x && !data.x.indices ? cached("numbers", coordinateSlice(x, lowest)) : indicesOf(columns),
  ]);
  const heights = broadcast(stored, ground.dims.includes(plan.xDim) ? [0] : [], [columns.count]);
  const [west] = data.x.extent;
  const onAxis = (place: number): number =>
    data.x.role === "longitude" && (place < west || place > data.x.extent[1]) ? wrapDegrees(place, west) : place;
  const points = Array.from(places, (place, i): Point => [onAxis(place), heights[i]]).filter(
    ([at]) => !Number.isNaN(at),
  );
  const [low, high] = data.y.extent;
  const near = heights.filter((height) => Math.max(low - height, height - high) <= NEAR * (high - low));
  const padded = extentOf([data.y.padded, near]);
  return { ...data, y: { ...data.y, padded }, ground: unbroken(points.sort((a, b) => a[0] - b[0])) };
}
