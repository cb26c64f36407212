import { attribute, numberAttribute, numberOf, textAttribute, textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { single } from "../../model/selection.ts";
import type { Attribute, Dataset, Source } from "../../model/source.ts";
import { type Restated, standingFor } from "../variable/restated.ts";
import { type Odim, odimOf, unitsDoubt, versionDoubts, versionOf } from "./odim.ts";
import { odimQuantity } from "./odim-quantities.ts";
import { fixedAngleOf } from "./odim-scan.ts";

const CF_NAMES = { gain: "scale_factor", offset: "add_offset", nodata: "_FillValue", undetect: "missing_value" };
/** No radar product reaches this many kilometres, and every one passes this many metres. */
const CEILING = 100;

/** A gain of 0 is a template's, which would make all values alike. */
function packingOf({ values }: Odim): [odimName: string, asCf: Attribute][] {
  return Object.entries(CF_NAMES).flatMap(([odimName, name]): [string, Attribute][] => {
    const [stated, value] = [attribute(values, odimName), numberOf(values, odimName)];
    if (!stated || value === undefined || (odimName === "gain" && !value)) return [];
    const kept = stated.type.class === "float" && stated.values.length === 1;
    return [[odimName, kept ? { name, type: stated.type, values: stated.values } : numberAttribute(name, value)]];
  });
}

/** vol2bird gives the heights of its profiles in metres, whatever the version. */
async function holdsMetres(source: Source, { path, shape }: Dataset, { values }: Odim): Promise<boolean> {
  if (!shape?.every(Boolean)) return false;
  const last = shape.map((size) => single(size - 1));
  const stored = Number((await unlessFaulty(async () => source.read(path, last)))?.[0]);
  const top = stored * (numberOf(values, "gain") || 1) + (numberOf(values, "offset") ?? 0);
  return top > CEILING && stored !== numberOf(values, "nodata");
}

async function unitsOf(source: Source, dataset: Dataset, odim: Odim): Promise<string | undefined> {
  const name = textOf(odim.values, "quantity") ?? "";
  if (odim.object === "VP" && name === "HGHT" && (await holdsMetres(source, dataset, odim))) return "m";
  return odimQuantity(name, versionOf(odim))?.units;
}

/** In ISO 8601, from the attributes named date and time after `prefix`. */
function instantOf({ what }: Odim, prefix: string): string | undefined {
  const [date, time] = ["date", "time"].map((name) => textOf(what, prefix + name) ?? numberOf(what, prefix + name));
  const parts = /^(\d{4})(\d\d)(\d\d) (\d\d)(\d\d)(\d\d)$/.exec(`${date} ${String(time).padStart(6, "0")}`);
  return parts ? `${parts.slice(1, 4).join("-")}T${parts.slice(4).join(":")}Z` : undefined;
}

/** An ODIM array with its packing, name, units and date under CF's names for them. Those that it has already stay. */
export async function withOdimMeaning(dataset: Restated, source: Source): Promise<Restated> {
  const odim = odimOf(source, dataset);
  if (!odim) return dataset;
  const task = odim.isQuality ? (textOf(odim.how, "task") ?? "quality") : undefined;
  const texts = (name: string, text: string | undefined): Attribute[] => (text ? [textAttribute(name, text)] : []);
  const fixedAngle = fixedAngleOf(odim);
  const meaning = [
    ...packingOf(odim).map(([name, asCf]) => standingFor(`what/${name}`, asCf)),
    ...texts("long_name", textOf(odim.values, "quantity", "name") ?? task),
    ...texts("units", await unitsOf(source, dataset, odim)),
    ...(fixedAngle === undefined ? [] : [numberAttribute("fixed_angle", fixedAngle)]),
    ...texts("time_coverage_start", instantOf(odim, "start") ?? instantOf(odim, "")),
    ...texts("time_coverage_end", instantOf(odim, "end")),
  ];
  return {
    ...dataset,
    attributes: [...dataset.attributes, ...meaning.filter(({ name }) => !attribute(dataset, name))],
  };
}

function packingNotes(odim: Odim, dataset: Dataset): Note[] {
  const applied = packingOf(odim).map(([name]) => name);
  const unusable = Object.keys(CF_NAMES).filter((name) => attribute(odim.values, name) && !applied.includes(name));
  const counts = dataset.type.class === "integer" && textOf(dataset, "units") && !attribute(odim.values, "gain");
  const notes = applied.includes("undetect") ? [reason("missing: also where there was no echo, by what/undetect")] : [];
  for (const name of unusable) notes.push(warning(`what/${name} holds no usable number, so it is not applied`));
  if (counts && !attribute(dataset, "scale_factor"))
    notes.push(warning("there is no what/gain, so the stored integers are taken as they are"));
  return notes;
}

/** Writers do not all follow their version in the units of heights. The span of the packing gives that away. */
function heightDoubts(odim: Odim, { type }: Dataset, units: string): Note[] {
  if (type.class !== "integer" || odim.object === "VP") return [];
  const span = (numberOf(odim.values, "gain") || 1) * 2 ** (8 * type.bytes);
  const unlikely = units === "km" ? span > 100 * CEILING : span < CEILING;
  return unlikely ? [unitsDoubt(odim, "HGHT", units)] : [];
}

function quantityNotes(odim: Odim, dataset: Dataset): Note[] {
  const name = textOf(odim.values, "quantity");
  if (!name) return [];
  const quantity = odimQuantity(name, versionOf(odim));
  if (!quantity) return [reason(`quantity: ${name}, by what/quantity; ODIM gives it no units`)];
  const units = textOf(dataset, "units");
  return [
    reason(`quantity: ${name}, ${quantity.meaning}${units ? ` in ${units}` : ""}, by what/quantity`),
    ...(quantity.changed && units ? versionDoubts(odim, name, units) : []),
    ...(name === "HGHT" && units ? heightDoubts(odim, dataset, units) : []),
  ];
}

/** The start and, where it is known, the end. `dataset` has been through `withOdimMeaning`. */
export const periodOf = (dataset: Dataset): string[] =>
  ["start", "end"].flatMap((end) => textOf(dataset, `time_coverage_${end}`) ?? []);

/** What `withOdimMeaning` made of `dataset`. */
export function odimValueNotes(odim: Odim, dataset: Dataset): Note[] {
  const period = periodOf(dataset);
  return [
    ...quantityNotes(odim, dataset),
    ...packingNotes(odim, dataset),
    ...(period.length ? [reason(`time: ${period.join(" to ")}, by the dates and times in what`)] : []),
  ];
}
