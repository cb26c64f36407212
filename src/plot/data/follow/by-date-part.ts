// Dimensions that count a part of the date, as xarray's `groupby("time.month")` leaves them.

import type { Field } from "../../../model/field.ts";
import { whole } from "../../../model/selection.ts";
import { civilDate, dayNumber } from "../../../time/calendar.ts";
import { DAY_SECONDS } from "../../../time/iso.ts";
import type { LoadContext } from "../cache/context.ts";
import { indexTexts } from "../subject/index-texts.ts";
import type { Moment } from "./by-date.ts";

const SEASONS = ["DJF", "MAM", "JJA", "SON"];
const MAX_COUNT = 10_000;

/** By a dimension's name, the texts that its indices may have. Months that count from 0 are not understood. */
const PART_TEXTS: Record<string, RegExp> = {
  year: /^[1-9]\d{3}$/,
  season: /^(DJF|MAM|JJA|SON)$/,
  month: /^([1-9]|1[0-2])$/,
  dayofyear: /^[1-9]\d{0,2}$/,
};

function partsOf({ calendar, seconds }: Moment): Record<string, string | number> {
  const days = Math.floor(seconds / DAY_SECONDS);
  const [year, month] = civilDate(calendar, days);
  const dayofyear = days - dayNumber(calendar, [year, 1, 1]) + 1;
  return { year, season: SEASONS[Math.floor(month / 3) % SEASONS.length], month, dayofyear };
}

/** The index is -1 where the dataset lacks that part of the date. Undefined for any other dimension. */
export async function heldAtDatePart(
  { cached }: LoadContext,
  field: Field,
  dim: number,
  now: Moment,
): Promise<{ index: number; wanted: string } | undefined> {
  const { name, size, coordinate, grouped } = field.dims[dim];
  const part = name.toLowerCase();
  if (!Object.hasOwn(PART_TEXTS, part) || coordinate?.time || size > MAX_COUNT || !Number.isFinite(now.seconds))
    return undefined;
  // A computed climatology names its months, which run from January.
  if (grouped?.period === "month")
    return { index: Number(partsOf(now).month) - 1, wanted: `month = ${partsOf(now).month}` };
  const withoutUnits = (await indexTexts(cached, field, dim, whole(size)))?.map((text) => text.split(" ")[0]);
  if (!withoutUnits?.every((text) => PART_TEXTS[part].test(text))) return undefined;
  const wanted = String(partsOf(now)[part]);
  return { index: withoutUnits.indexOf(wanted), wanted: `${name} = ${wanted}` };
}
