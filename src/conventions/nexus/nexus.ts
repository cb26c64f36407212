import { type Attributed, attribute, numberOf, textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import type { Field } from "../../model/field.ts";
import { addNotes, reason, warning } from "../../model/note.ts";
import { childPath, resolvePath } from "../../model/path.ts";
import { type Dataset, findDataset, type Source } from "../../model/source.ts";
import { noteDangling, noteMisfit } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { applyAxes, datasetsIn } from "./nexus-axes.ts";

const MAX_DEFAULT_HOPS = 16;

const isNxData = (group: Attributed): boolean => textOf(group, "NX_class") === "NXdata";

function signalOf(source: Source, path: string, group: Attributed): Dataset | undefined {
  const name = textOf(group, "signal");
  if (name) return findDataset(source, childPath(path, name));
  return datasetsIn(source, path).find((dataset) => numberOf(dataset, "signal") === 1);
}

/** The dataset that a NeXus group offers as its picture, through its chain of `default` attributes. */
export function defaultSignal(source: Source, start: string): string | undefined {
  let path = start;
  for (let hop = 0; hop < MAX_DEFAULT_HOPS; hop++) {
    const group = unlessFaulty(() => source.describe(path));
    if (group?.kind !== "group") return undefined;
    if (isNxData(group)) return signalOf(source, path, group)?.path;
    const members = source.children(path);
    const ofClass = (name: string): string | undefined =>
      members
        .slice(0, 100)
        .find(
          (member) => source.entry(member)?.kind === "group" && textOf(source.describe(member), "NX_class") === name,
        );
    const named = textOf(group, "default");
    const next = named ? resolvePath(path, named) : unlessFaulty(() => ofClass("NXdata") ?? ofClass("NXentry"));
    if (!next) return undefined;
    path = next;
  }
  return undefined;
}

function applyErrors(field: Field, { source, dataset, group, open }: Neighbours, isSignal: boolean): void {
  const [errors] = [
    `${dataset.name}_errors`,
    textOf(dataset, "uncertainties"),
    isSignal ? "errors" : undefined,
  ].flatMap((name) => (name && name !== dataset.name && findDataset(source, childPath(group, name))) || []);
  if (!errors) return;
  if (String(errors.shape) !== String(dataset.shape)) {
    noteMisfit(field, "NeXus as its errors", errors);
    return;
  }
  field.errors = { minus: errors.path, plus: errors.path };
  const scaleOf = ({ path }: Dataset): number => numberOf(open({ path }).dataset, "scale_factor") ?? 1;
  const unscaled = scaleOf(errors) === 1 && scaleOf(dataset) !== 1;
  addNotes(
    field,
    unscaled
      ? warning(`${field.path} is scaled, but its errors in ${errors.path} state no scaling and are shown as stored`)
      : reason(`errors: ${errors.path}, by NeXus' name for them`),
  );
}

export function applyNexus(field: Field, neighbours: Neighbours): void {
  const { source, dataset } = neighbours;
  const group = unlessFaulty(() => source.describe(neighbours.group));
  if (!group || !isNxData(group)) return;
  const signal = signalOf(source, neighbours.group, group);
  const stated = textOf(group, "signal");
  if (stated && !signal) noteDangling(field, "NeXus' signal attribute", stated);
  if (signal && String(signal.shape) !== String(dataset.shape)) return;
  if (signal || attribute(dataset, "axes")) applyAxes(field, neighbours, group, signal ?? dataset);
  applyErrors(field, neighbours, signal?.path === dataset.path);
  const interpretation = textOf(dataset, "interpretation") ?? "";
  if (interpretation === "spectrum") field.display = "series";
  if (/^rgba?-image$/.test(interpretation) && field.shape.length >= 3 && (field.shape.at(-1) ?? 0) >= 3)
    field.image = { channelDim: field.shape.length - 1, topDown: true };
}
