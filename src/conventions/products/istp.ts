import { textOf } from "../../model/attributes.ts";
import { isNumeric } from "../../model/data-type.ts";
import { unlessFaulty } from "../../model/errors.ts";
import type { Deltas, Field } from "../../model/field.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { whole } from "../../model/selection.ts";
import type { Dataset } from "../../model/source.ts";
import { listOf } from "../../model/values.ts";
import type { Convention } from "../core/convention.ts";
import { type Draft, type Finding, type Findings, findInTurn } from "../core/findings.ts";
import { labelledBy, linkNote, listsTexts, misfitNotes } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { dependCoordinate } from "./istp-tables.ts";
import { functionOf, standInFor, withDatedSeconds } from "./istp-times.ts";

const MAX_COMPONENTS = 1000;

function deltasOf(neighbours: Neighbours, dataset: Dataset): { deltas?: Deltas; notes: Note[] } {
  const pointers = ["DELTA_MINUS_VAR", "DELTA_PLUS_VAR"];
  const [minus, plus] = pointers.map((name) => neighbours.find(textOf(dataset, name))?.path);
  // No picture uses the deltas of a time, so their absence costs nothing.
  const needed = dataset.type.class === "time" ? [] : pointers;
  const dangling = needed.flatMap((name) => neighbours.dangling(`${name} of ${dataset.path}`, textOf(dataset, name)));
  if (!minus && !plus) return { notes: dangling };
  const deltas = minus && plus ? { minus, plus } : undefined;
  const stated = [...new Set([minus, plus])].filter(Boolean).join(" and ");
  const outcome = deltas ? "by DELTA_MINUS_VAR and DELTA_PLUS_VAR" : "not used, since the other side is not given";
  return { deltas, notes: [...dangling, reason(`deltas: ${stated} for ${dataset.path}, ${outcome}`)] };
}

async function dependFindings(
  field: Draft,
  neighbours: Neighbours,
  depend: Dataset,
  dim: number,
  by: string,
): Promise<Finding[]> {
  const coordinate = await dependCoordinate(neighbours, depend, dim);
  if (!coordinate) return misfitNotes(field, by, depend);
  const title = textOf(depend, "LABLAXIS") ?? coordinate.title;
  // Energy channels are spaced by ratios, though many files do not say so.
  const isEnergy = /^[kMG]?eV(\/|$)/.test(coordinate.units ?? "");
  const log = coordinate.log || (isEnergy && !textOf(depend, "SCALETYP"));
  const { deltas, notes } = deltasOf(neighbours, depend);
  return [
    { dim, coordinate: { ...coordinate, log, title, deltas } },
    ...notes,
    linkNote("coordinate", depend.path, by),
  ];
}

/** `UNIT_PTR` gives units for each component; they serve as the field's where they all agree. */
async function commonUnits(neighbours: Neighbours): Promise<string | undefined> {
  const units = neighbours.find(textOf(neighbours.dataset, "UNIT_PTR"));
  if (units?.type.class !== "string" || units.shape?.length !== 1) return undefined;
  const [count] = units.shape;
  if (!count || count > MAX_COMPONENTS) return undefined;
  const texts = await unlessFaulty(async () => neighbours.source.read(units.path, [whole(count)]));
  const distinct = new Set(listOf(texts ?? []).map((text) => String(text ?? "").trim()));
  return (distinct.size === 1 && [...distinct][0]) || undefined;
}

/** Labels may be stored as a record, or as several that repeat them. */
const listsLabels = (named: Dataset, size: number): boolean =>
  listsTexts(named, size) || (named.type.class === "string" && named.shape?.at(-1) === size);

/** Undefined where `DEPEND_0` is to be taken as it stands. */
function virtualEpochFindings(field: Draft, neighbours: Neighbours): Findings | undefined {
  const standIn = standInFor(neighbours.source, neighbours.dataset);
  if (standIn) return dependFindings(field, neighbours, standIn.seconds, 0, standIn.by);
  const epoch = neighbours.find(textOf(neighbours.dataset, "DEPEND_0"));
  const by = epoch && field.shape[0] && !epoch.shape?.[0] ? functionOf(epoch) : undefined;
  return by ? [warning(`${epoch?.path} is a virtual epoch, whose function ${by} cannot be worked out`)] : undefined;
}

function pointerFindings(field: Draft, neighbours: Neighbours, dim: number, by: string): Findings {
  const virtual = by === "DEPEND_0" ? virtualEpochFindings(field, neighbours) : undefined;
  if (virtual) return virtual;
  const reference = textOf(neighbours.dataset, by);
  const named = neighbours.find(reference);
  if (!named) return neighbours.dangling(by, reference);
  if (by.startsWith("DEPEND_") && isNumeric(named.type)) return dependFindings(field, neighbours, named, dim, by);
  const { size, labels } = field.dims[dim];
  if (!listsLabels(named, size)) return misfitNotes(field, by, named);
  return labels ? [] : labelledBy(dim, named, by);
}

/** CDF says whether a variable has records. Elsewhere, having times for them does. */
const hasRecords = ({ source, dataset }: Neighbours): boolean =>
  dataset.dims[0]?.record ?? (source.summary.format !== "CDF" && Boolean(textOf(dataset, "DEPEND_0", "DEPEND_TIME")));

function displayOf(dataset: Dataset): Field["display"] {
  const display = textOf(dataset, "DISPLAY_TYPE")?.toLowerCase() ?? "";
  if (/spectr|plasmagram/.test(display)) return "spectrogram";
  return /time_?series|stack_?plot|orbit/.test(display) ? "series" : undefined;
}

/** The ISTP guidelines of space physics, in CDF and in NetCDF alike. */
export const istp: Convention = {
  restate: withDatedSeconds,
  async describe(field, neighbours) {
    const { dataset } = neighbours;
    const first = hasRecords(neighbours) ? 0 : 1;
    const pointers = field.dims.flatMap((_, dim) =>
      ["LABL_PTR", "DEPEND"].map((kind) => ({ dim, by: `${kind}_${first + dim}` })),
    );
    const findings = await findInTurn(field, pointers, (known, { dim, by }) =>
      pointerFindings(known, neighbours, dim, by),
    );
    const surplus = `DEPEND_${first + field.dims.length}`;
    if (textOf(dataset, surplus))
      findings.push(reason(`coordinate: none by ${surplus}, since ${field.path} has no such dimension`));
    const { deltas, notes } = deltasOf(neighbours, dataset);
    const facts = {
      display: displayOf(dataset) ?? field.display,
      errors: field.errors ?? deltas,
      units: field.units ?? (await commonUnits(neighbours)),
    };
    return [...findings, ...notes, { facts }];
  },
};
