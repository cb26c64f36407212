import { along, type Interval, needsPositive, widened } from "../../../model/transform.ts";
import type { Curve } from "../../data/series/line-data.ts";
import { type AxisData, axisOver, windowOf } from "../../data/subject/axis-data.ts";
import type { LayerView } from "../../document/view.ts";

const PADDING = 0.04;

/** Spans the values whose x is in view, so that zooming along x fills the height again. */
export function valueAxis(view: LayerView, curves: Curve[], [low, high]: Interval): AxisData {
  const visible = curves.map(({ points: { x, y } }) => y.filter((_, i) => x[i] >= low && x[i] <= high));
  const values = visible.some((ys) => ys.some(Number.isFinite)) ? visible : curves.map(({ points }) => points.y);
  const fields = curves.map(({ subject }) => subject.field);
  const [field] = fields;
  const units = fields.every((other) => other.units === field.units) ? field.units : undefined;
  const same = fields.every(({ path, name }) => path === field.path && name === field.name);
  const axis = axisOver(
    values,
    same ? { ...field, title: field.name.trim(), down: false, role: undefined } : { title: units ?? "" },
  );
  const { transform } = windowOf({ ...view, yRange: null }, "y", axis);
  const tips = curves.flatMap(({ points: { x, y, minus, plus } }) => {
    const reach = (errors: Float64Array, sign: number): Float64Array =>
      y.map((value, i) => (x[i] >= low && x[i] <= high ? value + sign * errors[i] : Number.NaN));
    return minus && plus ? [reach(plus, 1), ...(needsPositive(transform) ? [] : [reach(minus, -1)])] : [];
  });
  const { extent, minPositive } = axisOver([...values, ...tips], field);
  const span = widened([needsPositive(transform) ? minPositive : extent[0], extent[1]], transform);
  const padded = [along(transform, span, -PADDING), along(transform, span, 1 + PADDING)].map((end, i) =>
    Number.isFinite(end) ? end : span[i],
  );
  return { ...axis, padded: padded as Interval };
}

export function whyNoLine(curves: Curve[]): string {
  const what = curves.some(({ draft }) => draft) ? "sampled value" : "value";
  const undrawable = curves.some(({ points }) => points.undrawable);
  return undrawable ? `Every ${what} is missing, infinite or without an x` : `Every ${what} is missing`;
}
