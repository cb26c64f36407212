import { type Attributed, attribute, numberOf, numbersIn, textOf, textsOf } from "../model/attributes.ts";
import { unlessFaulty } from "../model/errors.ts";
import type { Field } from "../model/field.ts";
import { childPath, resolvePath } from "../model/path.ts";
import { type Dataset, findDataset, type Source } from "../model/source.ts";
import type { Neighbours } from "./neighbours.ts";

const MAX_DEFAULT_HOPS = 16;

const isNxData = (group: Attributed): boolean => textOf(group, "NX_class") === "NXdata";

/** New files list names in an array; old ones join them with colons or commas. */
function axisNames(node: Attributed): string[] {
  return textsOf(node, "axes").flatMap((text) =>
    text
      .replace(/^\[|\]$/g, "")
      .split(/[:,]/)
      .map((name) => name.trim()),
  );
}

function datasetsIn(source: Source, group: string): Dataset[] {
  return source.children(group).flatMap((path) => findDataset(source, path) ?? []);
}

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

export function applyNexus(field: Field, neighbours: Neighbours): void {
  const { source, dataset } = neighbours;
  const group = unlessFaulty(() => source.describe(neighbours.group));
  if (!group || !isNxData(group)) return;
  const signal = signalOf(source, neighbours.group, group);
  if (String(signal?.shape) !== String(dataset.shape)) return;
  const member = (name: string): Dataset | undefined =>
    name === dataset.name ? undefined : findDataset(source, childPath(neighbours.group, name));

  const attach = (axis: Dataset | undefined, ...choices: number[][]): void => {
    const [coordinate] = choices.flatMap((dims) => neighbours.coordinate(axis, dims) ?? []);
    if (!coordinate) return;
    const dimension = field.dims[coordinate.dims[0]];
    if (coordinate.dims.length !== 1 || dimension.coordinate) field.auxiliary.push(coordinate);
    else Object.assign(dimension, { coordinate, name: coordinate.name });
  };
  const names = axisNames(group).length ? axisNames(group) : axisNames(signal ?? dataset);
  for (const [dim, name] of names.entries()) {
    if (name === ".") continue;
    const indices = numbersIn(attribute(group, `${name}_indices`)).map(Number);
    attach(member(name), indices.length ? indices : [dim], [...field.shape.keys()]);
  }
  if (!names.length) {
    // The oldest style numbers each axis from 1, fastest dimension first, though some writers count the other way.
    const axes = datasetsIn(source, neighbours.group).filter(
      (axis) => numberOf(axis, "axis") && axis.path !== dataset.path,
    );
    for (const axis of axes.sort((a, b) => (numberOf(b, "primary") ?? 0) - (numberOf(a, "primary") ?? 0))) {
      const number = numberOf(axis, "axis") ?? 1;
      attach(axis, [field.shape.length - number], [number - 1]);
    }
  }

  const isSignal = signal?.path === dataset.path;
  const errors = [`${dataset.name}_errors`, textOf(dataset, "uncertainties"), isSignal ? "errors" : undefined]
    .map((name) => (name ? member(name) : undefined))
    .find((candidate) => candidate && String(candidate.shape) === String(dataset.shape));
  if (errors) field.errors = { minus: errors.path, plus: errors.path };
  const interpretation = textOf(dataset, "interpretation") ?? "";
  if (interpretation === "spectrum") field.display = "series";
  if (/^rgba?-image$/.test(interpretation) && field.shape.length >= 3 && (field.shape.at(-1) ?? 0) >= 3)
    field.image = { channelDim: field.shape.length - 1, topDown: true };
}
