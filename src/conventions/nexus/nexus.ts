import { type Attributed, attribute, numberOf, textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import { reason, warning } from "../../model/note.ts";
import { childPath, resolvePath } from "../../model/path.ts";
import { type Dataset, findDataset, type Source } from "../../model/source.ts";
import type { Convention } from "../core/convention.ts";
import type { Draft, Finding } from "../core/findings.ts";
import { danglingNote, misfitNotes } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { datasetsIn, nexusAxes } from "./nexus-axes.ts";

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

async function errorFindings(field: Draft, neighbours: Neighbours, isSignal: boolean): Promise<Finding[]> {
  const { source, dataset, group } = neighbours;
  const names = [`${dataset.name}_errors`, textOf(dataset, "uncertainties"), isSignal ? "errors" : undefined];
  const [errors] = names.flatMap(
    (name) => (name && name !== dataset.name && findDataset(source, childPath(group, name))) || [],
  );
  if (!errors) return [];
  if (String(errors.shape) !== String(dataset.shape)) return misfitNotes(field, "NeXus as its errors", errors);
  const { path } = errors;
  const isScaled = (restated: Dataset): boolean => (numberOf(restated, "scale_factor") ?? 1) !== 1;
  const lacksScaling = isScaled(dataset) && !isScaled((await neighbours.open({ path })).dataset);
  const note = lacksScaling
    ? warning(`${field.path} is scaled, but its errors in ${path} state no scaling and are shown as stored`)
    : reason(`errors: ${path}, by NeXus' name for them`);
  return [{ facts: { errors: { minus: path, plus: path } } }, note];
}

function interpreted({ shape }: Draft, dataset: Dataset): Finding[] {
  const interpretation = textOf(dataset, "interpretation") ?? "";
  if (interpretation === "spectrum") return [{ facts: { display: "series" } }];
  const channelDim = shape.length - 1;
  const isImage = /^rgba?-image$/.test(interpretation) && shape.length >= 3 && shape[channelDim] >= 3;
  return isImage ? [{ facts: { image: { channelDim, topDown: true } } }] : [];
}

export const nexus: Convention = {
  async describe(field, neighbours) {
    const { source, dataset } = neighbours;
    const group = unlessFaulty(() => source.describe(neighbours.group));
    if (!group || !isNxData(group)) return [];
    const signal = signalOf(source, neighbours.group, group);
    if (signal && String(signal.shape) !== String(dataset.shape)) return [];
    const stated = textOf(group, "signal");
    const hasAxes = signal || attribute(dataset, "axes");
    return [
      ...(stated && !signal ? [danglingNote("NeXus' signal attribute", stated)] : []),
      ...(hasAxes ? await nexusAxes(field, neighbours, group, signal ?? dataset) : []),
      ...(await errorFindings(field, neighbours, signal?.path === dataset.path)),
      ...interpreted(field, dataset),
    ];
  },
};
