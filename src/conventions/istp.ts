import { textOf } from "../model/attributes.ts";
import { unlessFaulty } from "../model/errors.ts";
import type { Coordinate, Deltas, Field } from "../model/field.ts";
import { single } from "../model/selection.ts";
import type { Dataset } from "../model/source.ts";
import type { Neighbours } from "./neighbours.ts";

function deltasOf(neighbours: Neighbours, dataset: Dataset): Deltas | undefined {
  const [minus, plus] = ["DELTA_MINUS_VAR", "DELTA_PLUS_VAR"].map(
    (name) => neighbours.find(textOf(dataset, name))?.path,
  );
  return minus && plus ? { minus, plus } : undefined;
}

/** A `DEPEND_n` variable that varies by record runs along the records too, unless it has just one. */
function dependCoordinate(neighbours: Neighbours, depend: Dataset, dim: number): Coordinate | undefined {
  const { path, shape, dims } = depend;
  const byRecord = shape?.length === 2 && (dims[0].record || shape[0] === neighbours.shape[0]);
  const constant = byRecord && shape[0] === 1;
  const coordinate = neighbours.coordinate(
    { path, index: constant ? "0" : undefined },
    byRecord && !constant ? [0, dim] : [dim],
  );
  const title = textOf(depend, "LABLAXIS");
  // Energy channels are spaced by ratios, though many files do not say so.
  const log = coordinate?.log || (/^[kMG]?eV(\/|$)/.test(coordinate?.units ?? "") && !textOf(depend, "SCALETYP"));
  return coordinate && { ...coordinate, log, title: title ?? coordinate.title, deltas: deltasOf(neighbours, depend) };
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

/** The ISTP guidelines of space physics, in CDF and in NetCDF alike. */
export function applyIstp(field: Field, neighbours: Neighbours): void {
  const { dataset } = neighbours;
  const hasRecords =
    dataset.dims[0]?.record ?? (dataset.dims[0]?.name !== undefined && Boolean(textOf(dataset, "DEPEND_0")));
  for (const [dim, dimension] of field.dims.entries()) {
    const n = hasRecords ? dim : dim + 1;
    const [depend, labels] = [`DEPEND_${n}`, `LABL_PTR_${n}`].map((name) => neighbours.find(textOf(dataset, name)));
    dimension.coordinate ??= depend && dependCoordinate(neighbours, depend, dim);
    dimension.labels ??= [labels, depend].find(
      (text) => text?.type.class === "string" && text.shape?.at(-1) === dimension.size,
    )?.path;
  }
  const display = textOf(dataset, "DISPLAY_TYPE")?.toLowerCase() ?? "";
  if (/spectr|plasmagram/.test(display)) field.display = "spectrogram";
  else if (/time_?series|stack_?plot|orbit/.test(display)) field.display = "series";
  field.errors ??= deltasOf(neighbours, dataset);
  field.units ??= commonUnits(neighbours);
}
