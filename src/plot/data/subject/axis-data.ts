import { DataError } from "../../../model/errors.ts";
import { labelOf, listsThings, type Quantity, type Role } from "../../../model/field.ts";
import type { Range } from "../../../model/selection.ts";
import type { TimeEncoding } from "../../../model/time.ts";
import {
  type Interval,
  needsPositive,
  reversed,
  type Transform,
  transformOf,
  widened,
} from "../../../model/transform.ts";
import { placeOnAxis } from "../../../time/axis-time.ts";
import { calendarName } from "../../../time/calendar.ts";
import { calendarOf, fromSeconds } from "../../../time/encoding.ts";
import { parseIso } from "../../../time/iso.ts";
import type { LayerView } from "../../document/view.ts";
import { extentOf } from "../../sampling/grid.ts";
import { formatNumber } from "../../scales/format.ts";
import type { AxisWindow } from "../../scales/scale.ts";
import type { LoadContext } from "../cache/context.ts";
import { indexTexts } from "./index-texts.ts";
import type { Subject } from "./subject.ts";

const MAX_NAMED_TICKS = 500;

/** What runs along an axis, and how far. */
export interface AxisData {
  label: string;
  /** From the smallest to the largest coordinate. */
  extent: Interval;
  /** The extent with the room that the picture wants around it, as for the outer halves of cells. */
  padded: Interval;
  minPositive: number;
  units?: string;
  role?: Role;
  time?: TimeEncoding;
  log?: boolean;
  down?: boolean;
  leftwards?: boolean;
  /** The axis counts indices, which may have names. */
  indices?: { names?: Map<number, string> };
}

export function axisOver(values: ArrayLike<number>[], quantity: Partial<Quantity> & { title: string }): AxisData {
  const { units, role, time, log, down } = quantity;
  const extent = extentOf(values);
  return {
    label: labelOf(quantity),
    extent,
    padded: extent,
    minPositive: extentOf(values, 0)[0],
    units,
    role,
    time,
    log,
    down,
  };
}

export async function indexAxis(
  context: LoadContext,
  { field }: Subject,
  dim: number,
  range: Range,
): Promise<AxisData> {
  const { name, labels } = field.dims[dim];
  const named =
    (labels || listsThings(field.dims[dim])) && range.count <= MAX_NAMED_TICKS
      ? await indexTexts(context.cached, field, dim, range).catch(() => undefined)
      : undefined;
  const names = named && new Map(named.map((text, i) => [range.start + i * range.step, text]));
  const ends = [range.start, range.start + (range.count - 1) * range.step];
  const axis = axisOver([ends], { title: names ? name : `${name} (index)` });
  return { ...axis, minPositive: Math.max(1, axis.extent[0]), indices: { names } };
}

/** One axis for panels that share it. */
export function mergeAxes(axes: AxisData[]): AxisData {
  const union = (key: "extent" | "padded"): Interval => extentOf(axes.map((axis) => axis[key]));
  return {
    ...axes[0],
    extent: union("extent"),
    padded: union("padded"),
    minPositive: Math.min(...axes.map(({ minPositive }) => minPositive)),
  };
}

function rangeEnd(end: number | string, { time }: AxisData, name: string): number {
  if (typeof end === "number") return placeOnAxis(time, end);
  if (!time) throw new DataError(`the ${name} range has the date ${end}, but the ${name} axis is not a time`);
  const instant = parseIso(calendarOf(time), end);
  if (!instant) throw new DataError(`${end} is not a date of the ${calendarName(calendarOf(time))} calendar`);
  return fromSeconds(time, instant.seconds + instant.fraction);
}

export function axisTransform(view: LayerView, name: "x" | "y", axis: AxisData): Transform {
  const kind = view[`${name}Scale`] ?? (axis.log && axis.extent[1] > 0 ? "log" : "linear");
  const threshold =
    view.symlogThreshold ?? 10 ** Math.floor(Math.log10(Math.max(-axis.extent[0], axis.extent[1]) || 1) - 2);
  return transformOf(kind, threshold);
}

/** The part of an axis that a view shows. A `bare` picture spans exactly the smallest to the largest coordinate. */
export function windowOf(view: LayerView, name: "x" | "y", axis: AxisData, bare = false): AxisWindow {
  const transform = axisTransform(view, name, axis);
  const { kind } = transform;
  const asked = view[`${name}Range`]?.map((end) => rangeEnd(end, axis, name)) as Interval | undefined;
  let [low, high] = axis.extent[0] <= axis.extent[1] ? (bare ? axis.extent : axis.padded) : [1, 1];
  if (needsPositive(transform) && low <= 0) low = axis.minPositive;
  if (needsPositive(transform) && !(Math.min(...(asked ?? [low, high])) > 0))
    throw new DataError(`a ${kind} scale needs ${name} above 0${asked ? `, not ${asked.join(" to ")}` : ""}`);
  const natural = widened([low, high], transform);
  const domain = asked ?? ((name === "y" ? axis.down : axis.leftwards) && !bare ? reversed(natural) : natural);
  return { transform, domain: view[`${name}Reverse`] ? reversed(domain) : domain };
}

export function checkLatitudes(name: string, extent: Interval): void {
  const wrong = extent.find((latitude) => Math.abs(latitude) > 90.001);
  if (wrong !== undefined)
    throw new DataError(
      Number.isFinite(wrong)
        ? `${name} has the latitude ${formatNumber(wrong)}, which is not between -90 and 90`
        : `every position in ${name} is missing`,
    );
}

export function sphereAxes(): { x: AxisData; y: AxisData } {
  return {
    x: axisOver([[-180, 180]], { title: "longitude", role: "longitude" }),
    y: axisOver([[-90, 90]], { title: "latitude", role: "latitude" }),
  };
}
