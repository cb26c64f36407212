import { DataError } from "../../../model/errors.ts";
import type { LoadContext } from "../../data/cache/context.ts";
import { type LayerData, loadLayer } from "../../data/layer-data.ts";
import { SERIES_NEEDS } from "../../data/subject/needs.ts";
import { plottedDims, selectionOf } from "../../data/subject/plan.ts";
import { loadSubject } from "../../data/subject/subject.ts";
import { unstyled } from "../../document/view.ts";
import type { PickedSeries } from "./scene.ts";

const MAX_PLOTS = 4;

/** A line plot for each dimension through the picked sample: first those that the picture does not show. */
export async function loadPickedSeries(context: LoadContext, lead: LayerData): Promise<PickedSeries[]> {
  const { view } = context;
  const [subject] = lead.subjects;
  const { field, plan, computed } = subject;
  if (!view.pick.length) return [];
  if (view.pick.length !== field.shape.length || view.pick.some((index, dim) => index >= field.shape[dim]))
    throw new DataError(`the picked sample [${view.pick}] is not in ${field.path}, of shape [${field.shape}]`);
  const shown = plottedDims(plan);
  // The sliders move the pick with the picture.
  const index = selectionOf(plan).map(({ start }, dim) => (shown.includes(dim) ? view.pick[dim] : start));
  const { type, step } = field.features ?? {};
  const alongTrack = type === "trajectory" && subject.geometry === "points" ? shown.filter((dim) => dim === step) : [];
  const dims = [
    ...alongTrack,
    ...subject.held.map(({ dim }) => dim),
    ...(subject.geometry === "points" || subject.mesh ? [] : shown),
  ].filter((dim) => field.shape[dim] > 1 && !subject.mesh?.topology.dims.includes(dim));
  const series: PickedSeries[] = [];
  for (const dim of dims.slice(0, MAX_PLOTS)) {
    const address = { path: field.path, index: index.map((at, other) => (other === dim ? ":" : at)).join() };
    const plain = {
      ...unstyled(view),
      raw: view.raw,
      ignore: view.ignore,
      theme: view.theme,
      data: [address],
      title: "",
    };
    const lineContext = { ...context, view: plain };
    const subjects = [await loadSubject(lineContext, { address, field, computed }, SERIES_NEEDS)];
    const layer = await loadLayer(lineContext, { ...lead, view: plain, needs: SERIES_NEEDS, subjects });
    series.push({ layer: { ...layer, fields: [], vectors: undefined, extremes: undefined }, marked: index[dim] });
  }
  return series;
}
