// Weather radars: ODIM_H5, CfRadial 1 and 2, and WDSS-II.

import { textOf } from "../../model/attributes.ts";
import type { Dataset } from "../../model/source.ts";
import type { Convention } from "../core/convention.ts";
import { type Draft, type Finding, withFindings } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { placeOrWarn } from "../core/placing.ts";
import { cfRadialFindings } from "./cfradial.ts";
import { isKnmiImage, knmiFindings } from "./knmi.ts";
import { type Odim, odimOf } from "./odim.ts";
import { cartesianAxes, isCartesian } from "./odim-composite.ts";
import { isScan, scanAxes } from "./odim-scan.ts";
import { crossSectionAxes, isCrossSection, profileAxes } from "./odim-sections.ts";
import { odimValueNotes, periodOf, withOdimMeaning } from "./odim-values.ts";
import { isRadialSet, radialSetFindings, withWdssiiMarkers } from "./wdssii.ts";

/** ODIM calls most of its arrays images, but only those of some products have their first row at the top. */
async function odimAxes(field: Draft, odim: Odim, neighbours: Neighbours): Promise<Finding[]> {
  const rank = field.shape.length;
  const noImage = { facts: { image: undefined } };
  const topDown = { facts: { image: { ...field.image, topDown: true } } };
  if (odim.object === "VP" && rank > 0)
    return [noImage, ...(await placeOrWarn(() => profileAxes(field, odim, neighbours)))];
  if (isScan(odim) && rank === 2)
    return [noImage, ...(await placeOrWarn(() => scanAxes(field, odim, neighbours, periodOf(neighbours.dataset))))];
  if (isCrossSection(odim) && rank === 2) return [topDown, ...(await placeOrWarn(() => crossSectionAxes(field, odim)))];
  if (isCartesian(odim) && rank >= 2) return [topDown, ...cartesianAxes(field, odim)];
  return [];
}

/** A sweep takes moments, and is known by its start. A composite may be the sum of hours. */
function periodFindings({ sweeps }: Draft, dataset: Dataset): Finding[] {
  const period = [...new Set(periodOf(dataset))];
  return period.length ? [{ facts: { period: sweeps ? period.slice(0, 1) : period } }] : [];
}

export const radar: Convention = {
  restate: (dataset, source) => withOdimMeaning(withWdssiiMarkers(dataset, source), source),
  async describe(field, neighbours) {
    if (!field.numeric || field.shape.includes(0)) return [];
    const { source, dataset } = neighbours;
    if (isKnmiImage(source, dataset)) return knmiFindings(field, source, dataset);
    if (isRadialSet(field, neighbours)) return placeOrWarn(() => radialSetFindings(field, neighbours));
    const odim = odimOf(source, dataset);
    const meaning = odim ? [{ facts: { name: field.title } }, ...odimValueNotes(odim, dataset)] : [];
    const named = withFindings(field, meaning);
    // Linked axes win: they stay true of a slice, which ODIM's attributes do not.
    const isLinked = field.dims.some(({ coordinate }) => coordinate);
    const axes =
      odim && !isLinked ? await odimAxes(named, odim, neighbours) : await cfRadialFindings(named, neighbours);
    // A converted product keeps ODIM's facts as what_object and the like.
    const isDated = odim || textOf(dataset, "what_object");
    return [...meaning, ...axes, ...(isDated ? periodFindings(withFindings(named, axes), dataset) : [])];
  },
};
