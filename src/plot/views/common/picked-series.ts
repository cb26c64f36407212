import { DataError } from "../../../model/errors.ts";
import type { LoadContext } from "../../data/cache/context.ts";
import { loadLines } from "../../data/series/line-data.ts";
import { selectionOf } from "../../data/subject/plan.ts";
import type { Subject } from "../../data/subject/subject.ts";
import { loadSubject } from "../../data/subject/subject.ts";
import type { LineScene } from "../../load.ts";
import { DEFAULT_VIEW } from "../../view.ts";

const MAX_PLOTS = 4;

/** A line plot for each dimension through the picked sample: first those that the picture does not show. */
export async function loadPickedSeries(context: LoadContext, subject: Subject): Promise<LineScene[]> {
  const { view } = context;
  const { field, plan } = subject;
  if (!view.pick.length) return [];
  if (view.pick.length !== field.shape.length || view.pick.some((index, dim) => index >= field.shape[dim]))
    throw new DataError(`the picked sample [${view.pick}] is not in ${field.path}, of shape [${field.shape}]`);
  const shown = [plan.xDim, plan.yDim].filter((dim) => dim !== undefined);
  // The sliders move the pick with the picture.
  const index = selectionOf(plan).map(({ start }, dim) => (shown.includes(dim) ? view.pick[dim] : start));
  const dims = [...subject.held.map(({ dim }) => dim), ...(subject.geometry === "points" ? [] : shown)].filter(
    (dim) => field.shape[dim] > 1,
  );
  const scenes: LineScene[] = [];
  for (const dim of dims.slice(0, MAX_PLOTS)) {
    const address = { path: field.path, index: index.map((at, other) => (other === dim ? ":" : at)).join() };
    const own = { ...context, view: { ...DEFAULT_VIEW, raw: view.raw, theme: view.theme, data: [address], title: "" } };
    const subjects = [await loadSubject(own, address, "line", field.recipe)];
    scenes.push({ kind: "line", view: own.view, subjects, lines: await loadLines(own, subjects), marked: index[dim] });
  }
  return scenes;
}
