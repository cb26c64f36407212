// NetCDF's tools know no CDF times, but they read the same numbers as dates once these have CF's units.
import type { OutDataset, WriteOptions } from "../formats/write/content.ts";
import { slabsIn } from "../formats/write/elements.ts";
import { cdfTimeNumber, toSeconds } from "../time/encoding.ts";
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
