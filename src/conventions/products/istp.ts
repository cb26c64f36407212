import { textOf } from "../../model/attributes.ts";
import { isNumeric } from "../../model/data-type.ts";
import { unlessFaulty } from "../../model/errors.ts";
import type { Coordinate, Deltas, Field } from "../../model/field.ts";
import { addNotes, reason } from "../../model/note.ts";
import { single } from "../../model/selection.ts";
import type { Dataset } from "../../model/source.ts";
import { linkCoordinate, listsTexts, noteLink, noteMisfit } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";

function deltasOf(field: Field, neighbours: Neighbours, dataset: Dataset): Deltas | undefined {
  const [minus, plus] = ["DELTA_MINUS_VAR", "DELTA_PLUS_VAR"].map((name) => {
    const reference = textOf(dataset, name);
    // No picture uses the deltas of a time, so their absence costs nothing.
    if (dataset.type.class === "time") return neighbours.find(reference)?.path;
    return neighbours.follow(field, `${name} of ${dataset.path}`, reference)?.path;
  });
  if (!minus && !plus) return undefined;
  const stated = [...new Set([minus, plus])].filter(Boolean).join(" and ");
  const outcome =
    minus && plus ? "by DELTA_MINUS_VAR and DELTA_PLUS_VAR" : "not used, since the other side is not given";
  addNotes(field, reason(`deltas: ${stated} for ${dataset.path}, ${outcome}`));
  return minus && plus ? { minus, plus } : undefined;
}

/** A `DEPEND_n` variable that varies by record runs along the records too, unless it has just one. */
function dependCoordinate(field: Field, neighbours: Neighbours, depend: Dataset, dim: number): Coordinate | undefined {
  const { path, shape, dims } = depend;
  const byRecord = dim > 0 && shape?.length === 2 && (dims[0].record || shape[0] === neighbours.shape[0]);
  const constant = shape?.length === 2 && shape[0] === 1 && (byRecord || dims[0].record);
  const coordinate = neighbours.exactly(
    { path, index: constant ? "0" : undefined },
    byRecord && !constant ? [0, dim] : [dim],
  );
  const title = textOf(depend, "LABLAXIS");
  // Energy channels are spaced by ratios, though many files do not say so.
  const log = coordinate?.log || (/^[kMG]?eV(\/|$)/.test(coordinate?.units ?? "") && !textOf(depend, "SCALETYP"));
  return (
    coordinate && { ...coordinate, log, title: title ?? coordinate.title, deltas: deltasOf(field, neighbours, depend) }
  );
}

/** `UNIT_PTR` gives units for each component; they serve as the field's where they all agree. */
function commonUnits(neighbours: Neighbours): string | undefined {
  const units = neighbours.find(textOf(neighbours.dataset, "UNIT_PTR"));
  if (units?.type.class !== "string" || units.shape?.length !== 1 || units.shape[0] > 1000) return undefined;
  const texts = Array.from({ length: units.shape[0] }, (_, i) =>
    unlessFaulty(() => neighbours.source.read(units.path, [single(i)])[0]),
  );
  const distinct = new Set(texts.map((text) => String(text ?? "").trim()));
  return (distinct.size === 1 && [...distinct][0]) || undefined;
}

function applyPointers(field: Field, neighbours: Neighbours, dim: number, n: number): void {
  const dimension = field.dims[dim];
  const pointers = [`LABL_PTR_${n}`, `DEPEND_${n}`];
  for (const by of pointers) {
    const named = neighbours.follow(field, by, textOf(neighbours.dataset, by));
    if (!named) continue;
    if (by === pointers[1] && isNumeric(named.type)) {
      dimension.coordinate = linkCoordinate(field, dependCoordinate(field, neighbours, named, dim), named, by);
    } else if (!listsLabels(named, dimension.size)) noteMisfit(field, by, named);
    else if (!dimension.labels) {
      dimension.labels = named.path;
      noteLink(field, "labels", named.path, by);
    }
  }
}

/** Labels may be stored as a record, or as several that repeat them. */
const listsLabels = (named: Dataset, size: number): boolean =>
  listsTexts(named, size) || (named.type.class === "string" && named.shape?.at(-1) === size);

/** CDF says whether a variable has records. Elsewhere, having times for them does. */
const hasRecords = ({ source, dataset }: Neighbours): boolean =>
  dataset.dims[0]?.record ?? (source.summary.format !== "CDF" && Boolean(textOf(dataset, "DEPEND_0")));

/** The ISTP guidelines of space physics, in CDF and in NetCDF alike. */
export function applyIstp(field: Field, neighbours: Neighbours): void {
  const { dataset } = neighbours;
  const first = hasRecords(neighbours) ? 0 : 1;
  for (const dim of field.dims.keys()) applyPointers(field, neighbours, dim, first + dim);
  const surplus = `DEPEND_${first + field.dims.length}`;
  if (textOf(dataset, surplus))
    addNotes(field, reason(`coordinate: none by ${surplus}, since ${field.path} has no such dimension`));
  const display = textOf(dataset, "DISPLAY_TYPE")?.toLowerCase() ?? "";
  if (/spectr|plasmagram/.test(display)) field.display = "spectrogram";
  else if (/time_?series|stack_?plot|orbit/.test(display)) field.display = "series";
  field.errors ??= deltasOf(field, neighbours, dataset);
  field.units ??= commonUnits(neighbours);
}
