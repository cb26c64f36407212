import type { ReactElement } from "react";
import { mergingOf } from "../../src/plot/data/fields/merging.ts";
import type { Subject } from "../../src/plot/data/subject/subject.ts";
import type { LayerView } from "../../src/plot/document/view.ts";
import { useApp } from "../state/store.ts";
import { ChoiceSetting } from "./settings.tsx";

const TITLES: [LayerView["overview"], string][] = [
  ["peaks", "Mean, with peaks"],
  ["mean", "Mean"],
  ["min", "Lowest"],
  ["max", "Highest"],
  ["sample", "One sample"],
];

/** Those that differ for this field: colours have no lowest, and categories no mean. */
function optionsFor(view: LayerView, subject: Subject): typeof TITLES {
  const mergings = TITLES.map(([overview]) => mergingOf({ ...view, overview }, subject));
  const keys = mergings.map((merging) => JSON.stringify(merging));
  const { rule, peaks } = mergings[0] ?? {};
  const usual = peaks ? TITLES[0][1] : rule?.statistic === "commonest" ? "Commonest" : "Mean";
  return TITLES.with(0, ["peaks", usual]).filter((_, i) => keys.indexOf(keys[i]) === i);
}

/** What a pixel shows of its samples. It is offered where one has several, and stays while it is not the usual. */
export function OverviewChoice({
  view,
  subject,
  layer,
}: {
  view: LayerView;
  subject: Subject;
  layer: number;
}): ReactElement | null {
  const merged = useApp((state) => state.merged.includes(layer));
  if (!merged && (view.overview === "peaks" || subject.needs.form !== "field")) return null;
  return <ChoiceSetting name="overview" label="A pixel shows" options={optionsFor(view, subject)} />;
}
