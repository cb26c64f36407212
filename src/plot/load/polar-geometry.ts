import { pickRange } from "../../model/address.ts";
import { DataError } from "../../model/errors.ts";
import type { Coordinate, Field } from "../../model/field.ts";
import { degreesPer, inDegrees, spanCoordinate } from "../../model/field.ts";
import { RADIANS } from "../../sphere/vector.ts";
import { extentOf } from "../sampling/grid.ts";
import { suitsSeries } from "../view/kinds.ts";
import type { Plan } from "../view/plan.ts";
import { selectionOf } from "../view/plan.ts";
import type { LoadContext } from "./context.ts";
import type { Geometry } from "./geometry.ts";
import { coordinateSlice } from "./subject.ts";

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

/** `flat` is how the samples would lie on a plane. Its x becomes the angle, in degrees, and its y the radius. */
export async function polarGeometry(context: LoadContext, field: Field, flat: Geometry): Promise<Geometry> {
  const { view } = context;
  const { plan } = flat;
  if (field.sweeps && !view.coords.length && plan.yDim !== undefined) {
    const sweep = field.sweeps[view.sweep];
    if (!sweep) throw new DataError(`there is no sweep ${view.sweep}; the last is ${field.sweeps.length - 1}`);
    const picks = plan.picks[0].count === field.shape[0] ? plan.picks.with(0, pickRange(sweep.rays)) : plan.picks;
    const own = { picks, xDim: 0, yDim: 1 };
    return {
      geometry: "grid",
      plan: own,
      ...(await angleInDegrees(context, sweep.angle, own)),
      y: field.dims[1].coordinate,
      sweep,
    };
  }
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
  return {
    ...flat,
    geometry: yDim === undefined || few ? "curves" : flat.geometry,
    ...(await angleInDegrees(context, given, plan)),
  };
}
