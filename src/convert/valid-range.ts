// NetCDF's tools know nothing of ISTP's VALIDMIN and VALIDMAX.
import { Decoding } from "../conventions/variable/decoding.ts";
import { limitsOf } from "../conventions/variable/limits.ts";
import { packingOf } from "../conventions/variable/packing.ts";
import type { Stored } from "../conventions/variable/stored-numbers.ts";
import { asStored, holds } from "../conventions/variable/stored-numbers.ts";
import type { OutDataset, WriteOptions } from "../formats/write/content.ts";
import { slabsIn } from "../formats/write/elements.ts";
import { attribute } from "../model/attributes.ts";
import type { Note } from "../model/note.ts";
import { warning } from "../model/note.ts";
import { setAttribute } from "./piece.ts";
import type { NumberType, Sighting, Watch } from "./unused-value.ts";

/** Sights a value that only the limits hide. */
function hiddenIn(dataset: OutDataset): Sighting {
  const columns = dataset.shape.at(-1) ?? 1;
  const [limited, unlimited] = [false, true].map((ignored) => new Decoding(dataset, dataset, columns, ignored));
  return (values, selection) => {
    const { start = 0, count = 1, step = 1 } = selection.at(-1) ?? {};
    for (let i = 0; i < values.length; i++)
      if (limited.isMissing(values[i], start + (i % count) * step) && !unlimited.isMissing(values[i], 0)) return true;
    return false;
  };
}

async function isSighted(dataset: OutDataset, sights: Sighting, { checkpoint }: WriteOptions): Promise<boolean> {
  for (const slab of slabsIn(dataset)) {
    if (sights((await dataset.read(slab)) as Stored[], slab)) return true;
    await checkpoint(0);
  }
  return false;
}

/** netCDF4 heeds a limit only in the type of its variable. One beyond that type hides nothing. */
function stateLimit(dataset: OutDataset, type: NumberType, name: string, limit: Stored | undefined): void {
  if (limit === undefined) return;
  const inwards = name === "valid_min" ? Math.ceil : Math.floor;
  const value = type.class === "integer" && typeof limit === "number" ? asStored(inwards(limit), type) : limit;
  if (holds(type, value)) setAttribute(dataset, { name, type, values: [value] });
}

/** Adds `valid_min` and `valid_max` where ISTP's limits hide some element, or warns that those cannot say the same. */
export async function withCfLimits(
  original: OutDataset,
  watch: Watch,
  warn: (note: Note) => void,
  options: WriteOptions,
): Promise<OutDataset> {
  const { type, path, shape } = original;
  if (type.class !== "integer" && type.class !== "float") return original;
  if (attribute(original, "valid_range", "valid_min", "valid_max")) return original;
  // Other spellings bind no ISTP tool, so they are not made binding here.
  const attributes = original.attributes.filter(({ name }) => !/^validm/i.test(name) || /^VALIDM(IN|AX) *$/.test(name));
  const istp = { ...original, attributes };
  const { low, high, by, unpacked } = limitsOf(istp, path, type, packingOf(original, path), shape.at(-1) ?? 1);
  if (!by) return original;
  if (!watch.alarmed) return watch.looking(original, hiddenIn(istp));
  if (!(await isSighted(original, hiddenIn(istp), options))) return original;
  if (unpacked || new Set(low).size > 1 || new Set(high).size > 1) {
    warn(warning(`${path}: NetCDF's tools will show the values that ${by} hide, since CF has no such limits`));
    return original;
  }
  const dataset = { ...original };
  stateLimit(dataset, type, "valid_min", low[0]);
  stateLimit(dataset, type, "valid_max", high[0]);
  return dataset;
}
