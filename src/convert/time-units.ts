// NetCDF's tools know neither CDF times nor leap seconds, but they read the same numbers as dates under plain CF units.
import { extent } from "d3-array";
import type { Variable } from "../conventions/variable/variable.ts";
import type { OutDataset, WriteOptions } from "../formats/write/content.ts";
import { slabsIn } from "../formats/write/elements.ts";
import { slabsOf } from "../model/selection.ts";
import { cdfTimeNumber, toSeconds } from "../time/encoding.ts";
import { formatIso } from "../time/iso.ts";
import { setText } from "./piece.ts";

/** TT2000 counts leap seconds and CF does not, so its origin, in milliseconds since 1970, moves with each. */
function originOf(nanoseconds: number): number {
  const seconds = toSeconds({ kind: "tt2000" }, nanoseconds) - nanoseconds / 1e9;
  return Math.round(1000 * seconds);
}

/** Gives none unless they are true of every element: all are dates, with no leap second between them. */
export async function withCfTimeUnits(original: OutDataset, { checkpoint }: WriteOptions): Promise<OutDataset> {
  const { type, attributes } = original;
  if (type.class !== "time" || type.kind === "epoch16" || attributes.some(({ name }) => name === "units"))
    return original;
  let [earliest, latest] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const slab of slabsIn(original)) {
    for (const stored of await original.read(slab)) {
      const time = cdfTimeNumber(type.kind, stored);
      [earliest, latest] = [Math.min(earliest, time), Math.max(latest, time)];
    }
    await checkpoint(0);
  }
  if (!Number.isFinite(earliest) || (type.kind === "tt2000" && originOf(earliest) !== originOf(latest)))
    return original;
  const dataset = { ...original };
  const origin = (): string => new Date(originOf(earliest)).toISOString().replace("T", " ").replace("Z", "");
  setText(
    dataset,
    "units",
    type.kind === "epoch" ? "milliseconds since 0000-01-01 00:00:00" : `nanoseconds since ${origin()}`,
  );
  setText(dataset, "calendar", "proleptic_gregorian");
  return dataset;
}

const TIMES_AT_ONCE = 2 ** 20;

/** Seconds that count leap seconds get an origin that allows for them, unless one falls among the values. */
export async function statePlainCalendar(out: OutDataset, times: Variable): Promise<void> {
  const { time, shape } = times.quantity;
  if (time?.kind !== "cf" || !time.countsLeapSeconds || time.unitNanoseconds !== 1e9) return;
  const ends: number[] = [];
  for (const slab of slabsOf(shape, TIMES_AT_ONCE))
    ends.push(...extent(await times.numbers(slab)).filter((end) => end !== undefined));
  // A time within a leap second has the origin of those before it, but not its own date.
  const origins = new Set(ends.flatMap((end) => [end, end + 1]).map((end) => Math.round(toSeconds(time, end) - end)));
  if (origins.size !== 1) return;
  setText(out, "units", `seconds since ${formatIso(time.calendar, [...origins][0], "").replace("T", " ")}`);
  setText(out, "calendar", "proleptic_gregorian");
}
