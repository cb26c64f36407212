// Weather radars: ODIM_H5, and CfRadial 1 and 2.
import { textOf } from "../../model/attributes.ts";
import type { Field } from "../../model/field.ts";
import { addNotes } from "../../model/note.ts";
import type { Dataset } from "../../model/source.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { placeOrWarn } from "../core/placing.ts";
import { applyCfRadial } from "./cfradial.ts";
import { type Odim, odimOf } from "./odim.ts";
import { adoptCartesian, isCartesian } from "./odim-composite.ts";
import { adoptScan, isScan } from "./odim-scan.ts";
import { adoptCrossSection, adoptProfile, isCrossSection } from "./odim-sections.ts";
import { odimValueNotes, periodOf } from "./odim-values.ts";

function adoptOdimAxes(field: Field, odim: Odim, neighbours: Neighbours): void {
  const rank = field.shape.length;
  if (odim.object === "VP" && rank > 0) adoptProfile(field, odim, neighbours);
  else if (isScan(odim) && rank === 2) adoptScan(field, odim);
  else if (isCrossSection(odim) && rank === 2) adoptCrossSection(field, odim);
  else if (isCartesian(odim) && rank >= 2) adoptCartesian(field, odim);
}

/** A sweep takes moments, and is known by its start. A composite may be the sum of hours. */
function adoptPeriod(field: Field, dataset: Dataset): void {
  const period = [...new Set(periodOf(dataset))];
  if (period.length) field.period = field.sweeps ? period.slice(0, 1) : period;
}

export function applyRadar(field: Field, neighbours: Neighbours): void {
  if (!field.numeric || field.shape.includes(0)) return;
  const odim = odimOf(neighbours.source, neighbours.dataset);
  if (odim) {
    field.name = field.title;
    addNotes(field, ...odimValueNotes(odim, neighbours.dataset));
  }
  // Linked axes win: they stay true of a slice, which ODIM's attributes do not.
  const linked = field.dims.some(({ coordinate }) => coordinate);
  if (odim && !linked) placeOrWarn(field, () => adoptOdimAxes(field, odim, neighbours));
  else applyCfRadial(field, neighbours);
  // A converted product keeps ODIM's facts as what_object and the like.
  if (odim || textOf(neighbours.dataset, "what_object")) adoptPeriod(field, neighbours.dataset);
}
