// NASA's Earth observers count atomic seconds since 1993, leap seconds included. That is CF's calendar "utc".

import { textAttribute, textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import { reason, warning } from "../../model/note.ts";
import { slabsOf } from "../../model/selection.ts";
import type { Source } from "../../model/source.ts";
import { listOf } from "../../model/values.ts";
import type { Convention } from "../core/convention.ts";
import { memberOf } from "../eos/structures.ts";
import { rememberedRead } from "../variable/remembered.ts";
import { type Restated, withAttributes, withNote } from "../variable/restated.ts";
import { isAmsr } from "./amsr.ts";

const SECONDS = /^(s|secs?|seconds?|NoUnits)?$/i;
const SINCE_1993 =
  /^(TAI )?s(ec(ond)?s?)? (since|from) (1993-0?1-0?1|(1 )?Jan\w*\.? (1,? )?1993|0?1\/0?1\/1993)([ T]0?0(:0?0){0,2}(\.0*)?)? ?(0|Z|UTC|\(?TAI(93)?\)?)?$/i;
const TAI = /(?<![a-z])TAI(?![a-z])/i;
const TAI_OF_YEAR = /(?<![a-z])TAI[ _-]?(?:19)?(93|58)(?!\d)/i;
const DURATION = /offset|diff|leap|delta|duration|minus/i;
/** Seconds. No such instrument flew before 1996, so smaller counts are of the day or of the granule. */
const EARLIEST = 9e7;
const CHECKED_TIMES = 2 ** 12;

/** The products whose `Time` is TAI93 without saying so. */
async function productOf(source: Source, dataset: Restated): Promise<string | undefined> {
  if (/^Scan[ _]Time$/.test(dataset.name) && isAmsr(source)) return "AMSR";
  if (!/^(Time|Scan_Start_Time)$/i.test(dataset.name)) return undefined;
  const isEos = /^\/HDFEOS\/(SWATHS|ZAS)\//.test(dataset.path) || (await memberOf(source, dataset));
  return isEos ? "HDF-EOS" : undefined;
}

/** The year that it counts from, and what says so. */
async function epochOf(source: Source, dataset: Restated): Promise<{ year: string; by: string } | undefined> {
  const units = textOf(dataset, "units", "unit") ?? "";
  const words = [dataset.name, textOf(dataset, "long_name"), textOf(dataset, "title"), units].join(" ");
  const [countsFrom1993, year] = [SINCE_1993.test(units), TAI_OF_YEAR.exec(words)?.[1]];
  const inSeconds = SECONDS.test(units.replace(TAI_OF_YEAR, "").replace(/[\s(),]/g, ""));
  if (!(inSeconds || countsFrom1993) || DURATION.test(words)) return undefined;
  if (year && inSeconds) return { year: `19${year}`, by: "its name or its attributes" };
  const described = `${words} ${textOf(dataset, "description", "comment") ?? ""}`;
  if (TAI.test(described) && (countsFrom1993 || /\b1993\b/.test(described)))
    return { year: "1993", by: "its attributes" };
  const product = await productOf(source, dataset);
  return product ? { year: "1993", by: `the convention of ${product}` } : undefined;
}

async function countsTooFew(source: Source, { path, shape }: Restated): Promise<boolean> {
  const [first] = slabsOf(shape ?? [0], CHECKED_TIMES);
  const check = async (): Promise<boolean> => {
    const counts = listOf(await source.read(path, first)).map(Number);
    return counts.some((count) => count > 0) && counts.every((count) => !(count >= EARLIEST));
  };
  return Boolean(first && (await unlessFaulty(() => rememberedRead(source, `early times in ${path}`, check))));
}

export const taiTimes: Convention = {
  async restate(dataset, source) {
    const { type, path } = dataset;
    if (!(type.class === "float" || type.class === "integer") || type.bytes < 4) return dataset;
    const epoch = await epochOf(source, dataset);
    if (!epoch || !/^(standard|gregorian)$/i.test(textOf(dataset, "calendar") ?? "standard")) return dataset;
    const scale = `TAI${epoch.year.slice(2)}`;
    if (await countsTooFew(source, dataset))
      return withNote(dataset, warning(`${path} is not taken for ${scale}, since its counts are too small`));
    const stated = [
      textAttribute("units", `seconds since ${epoch.year}-01-01 00:00:00`),
      textAttribute("calendar", "utc"),
    ];
    return withAttributes(dataset, stated, reason(`time: ${path} is ${scale}, with leap seconds, by ${epoch.by}`));
  },
};
