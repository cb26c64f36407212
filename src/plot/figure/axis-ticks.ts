import { ascending } from "../../model/transform.ts";
import type { AxisData } from "../data/subject/axis-data.ts";
import { fitText, type Pen } from "../drawing/marks.ts";
import { formatToResolution } from "../scales/format.ts";
import { multiples, numberTicks, type Tick } from "../scales/number-ticks.ts";
import type { AxisWindow } from "../scales/scale.ts";
import { formatTime, timeTicks } from "../scales/time-ticks.ts";

const MAX_NAME_WIDTH = 130;
const DENSER_TICKS = [1.5, 2, 3];
const DEGREE_STEPS = [15, 30, 45, 60, 90, 180];

function ticksAbout(pen: Pen, axis: AxisData, { domain, transform }: AxisWindow, count: number): Tick[] {
  const [low, high] = ascending(domain);
  const names = axis.indices?.names;
  if (names) {
    const visible = [...names].filter(([value]) => value >= low && value <= high);
    return visible.map(([value, name]) => ({ value, label: fitText(pen, name, MAX_NAME_WIDTH, pen.theme.fontSize) }));
  }
  const times = axis.time && transform.kind === "linear" ? timeTicks(domain, count, axis.time) : [];
  if (times.length) return times;
  const angular =
    (axis.role === "longitude" || axis.role === "latitude") && transform.kind === "linear" && (high - low) / count > 12;
  const step = angular ? DEGREE_STEPS.find((degrees) => degrees * count * 1.25 >= high - low) : undefined;
  if (step) return multiples([low, high], step).map((value) => ({ value, label: String(value).replace("-", "−") }));
  return numberTicks(domain, count, transform, Boolean(axis.indices));
}

const labelCount = (ticks: Tick[]): number => ticks.filter(({ label }) => label).length;

/** As many round ticks as have room for their labels along `length` pixels. */
export function axisTicks(pen: Pen, axis: AxisData, window: AxisWindow, length: number, horizontal: boolean): Tick[] {
  const size = pen.theme.fontSize;
  const haveRoom = (ticks: Tick[]): boolean => {
    const widths = ticks.flatMap(({ label }) => (label ? [horizontal ? pen.measure(label, size) : size] : []));
    return widths.length * (Math.max(0, ...widths) + size) <= length * 1.1;
  };
  let count = Math.max(2, length / (horizontal ? 7 * size : 4.5 * size));
  let ticks = ticksAbout(pen, axis, window, count);
  while (count >= 1.5 && !haveRoom(ticks)) {
    count *= 0.75;
    ticks = ticksAbout(pen, axis, window, count);
  }
  if (horizontal || labelCount(ticks) > 1) return ticks;
  // One label gives no scale, and a low panel often gets no more.
  const denser = DENSER_TICKS.map((factor) => ticksAbout(pen, axis, window, count * factor));
  return denser.find((more) => labelCount(more) > 1 && haveRoom(more)) ?? ticks;
}

/** A coordinate in words, to the precision of `resolution`. */
export function axisValueText({ time, indices, units, role }: AxisData, value: number, resolution: number): string {
  if (time) return formatTime(value, time, resolution);
  if (indices) return indices.names?.get(Math.round(value)) ?? String(Math.round(value));
  const number = formatToResolution(role === "latitude" ? Math.abs(value) : value, resolution);
  if (role === "latitude") return `${number}° ${value < 0 ? "S" : "N"}`;
  if (role === "longitude") return `${formatToResolution(Math.abs(value), resolution)}° ${value < 0 ? "W" : "E"}`;
  return units ? `${number} ${units}` : number;
}
