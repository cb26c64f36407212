import { type Pick, pickRange } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import type { Coordinate, Field, Sweep } from "../../../model/field.ts";
import { degreesPer, inDegrees, spanCoordinate } from "../../../model/field.ts";
import { lastIndex, type Range, whole } from "../../../model/selection.ts";
import { RADIANS } from "../../../sphere/vector.ts";
import { extentOf } from "../../sampling/grid.ts";
import type { LoadContext } from "../cache/context.ts";
import { coordinateSlice } from "./index-texts.ts";
import { type Plan, selectionOf, suitsSeries } from "./plan.ts";
import type { SliceGeometry } from "./slice-geometry.ts";

/** Without units, angles up to this size that are not all whole are taken for radians. */
const MAX_RADIANS = 40;

async function angleInDegrees(
  { view, cached }: LoadContext,
  angle: Coordinate,
  plan: Plan,
): Promise<{ x: Coordinate; notes: string[] }> {
  const stated =
    degreesPer(view.angleUnit ?? angle.units) ?? degreesPer(/(deg|rad)(ree|ian)?s?$/i.exec(angle.name)?.[1]);
  const values = stated ? [] : await cached("numbers", coordinateSlice(angle, selectionOf(plan)));
  const size = Math.max(...extentOf([values]).map(Math.abs));
  const unit =
    size <= 2 * Math.PI + 0.01 || (size <= MAX_RADIANS && !values.every(Number.isInteger)) ? "radians" : "degrees";
  // The role makes angles that pass a full turn run on.
  const x: Coordinate = { ...inDegrees(angle, stated ?? degreesPer(unit)), role: "longitude", time: undefined };
  return { x, notes: stated ? [] : [`${angle.name} has no units, and is taken to be in ${unit}`] };
}

/** The sweep that picked rays are of, whichever the view names. */
function sweepHolding(sweeps: Sweep[], picked: Range): Sweep {
  const [first, last] = [picked.start, lastIndex(picked)].sort((a, b) => a - b);
  const touched = sweeps.filter(({ rays }) => rays.start <= last && lastIndex(rays) >= first);
  if (touched.length === 1) return touched[0];
  const label = `rays ${first} to ${last}, of ${touched.length || "no"} sweeps`;
  return { ...(touched[0] ?? sweeps[0]), label };
}

async function sweepGeometry(context: LoadContext, field: Field, picked: Pick[]): Promise<SliceGeometry> {
  const { sweeps = [] } = field;
  const everyRay = picked[0].count === field.shape[0];
  const sweep = everyRay ? sweeps[context.view.sweep] : sweepHolding(sweeps, picked[0]);
  if (!sweep) throw new DataError(`there is no sweep ${context.view.sweep}; the last is ${sweeps.length - 1}`);
  const plan = { picks: everyRay ? picked.with(0, pickRange(sweep.rays)) : picked, xDim: 0, yDim: 1 };
  const y = sweep.range ?? field.dims[1].coordinate;
  return { geometry: "grid", plan, ...(await angleInDegrees(context, sweep.angle, plan)), y, sweep };
}

/** Undefined where the slice is no sweep of a radar, or its axes were picked by hand. */
export async function radarGeometry(
  context: LoadContext,
  field: Field,
  plan: Plan,
): Promise<SliceGeometry | undefined> {
  const { unfolded } = field;
  if (context.view.coords.length) return undefined;
  if (unfolded?.sweeps && !field.recipe && plan.picks[0].count === field.shape[0]) {
    const picks = unfolded.shape.map((size) => pickRange(whole(size)));
    return { ...(await sweepGeometry(context, unfolded, picks)), field: unfolded };
  }
  return field.sweeps && plan.yDim !== undefined ? sweepGeometry(context, field, plan.picks) : undefined;
}

/** `flat` is how the samples would lie on a plane. Its x becomes the angle, in degrees, and its y the radius. */
export async function polarGeometry(context: LoadContext, field: Field, flat: SliceGeometry): Promise<SliceGeometry> {
  const { view } = context;
  const { plan } = flat;
  const sweep = await radarGeometry(context, field, plan);
  if (sweep) return sweep;
  const { xDim, yDim, picks } = plan;
  if (xDim === undefined) throw new DataError(`${field.path} is a single value, which makes no curve`);
  const size = field.shape[xDim];
  const span = view.thetaRange?.map((end) => end / RADIANS) ?? [0, 360 - 360 / size];
  const given =
    flat.x && (view.coords[0] || view.xData || !flat.x.time)
      ? flat.x
      : spanCoordinate("angle", xDim, size, span, "degrees");
  const few =
    yDim !== undefined &&
    !flat.y &&
    picks[yDim].count < picks[xDim].count &&
    suitsSeries([picks[xDim].count, picks[yDim].count]);
  const angle = await angleInDegrees(context, given, plan);
  if (yDim === undefined || few) return { ...flat, ...angle, geometry: "curves" };
  const perSample = [flat.x, flat.y].some((axis) => axis && axis.dims.length > 1);
  return { ...flat, ...angle, geometry: perSample ? "mesh" : "grid" };
}
