import { openVariable } from "../conventions/open.ts";
import type { NodeDifference } from "../model/comparison.ts";
import { DataError, unlessFaulty } from "../model/errors.ts";
import { withExactTexts } from "../model/exact-text.ts";
import { ignoring } from "../model/ignoring.ts";
import { mapInTurn } from "../model/in-turn.ts";
import { ROOT } from "../model/path.ts";
import { isSmall, smallTogether } from "../model/small-together.ts";
import type { Entry, Source } from "../model/source.ts";
import { walk } from "../model/walk.ts";
import { compareAttributes } from "./compare-attributes.ts";
import { compareStructure, firstNames } from "./compare-structure.ts";
import { type Comparing, compareValues } from "./compare-values.ts";

export type { Comparing };

type Findings = Omit<NodeDifference, "path" | "change">;

async function compareNode(sources: Source[], path: string, comparing: Comparing): Promise<Findings> {
  const nodes = sources.map((source) => source.describe(path));
  const variables = await mapInTurn(nodes, async (node, side) =>
    node.kind === "dataset" ? await openVariable(sources[side], { path }) : undefined,
  );
  const structure = compareStructure(sources, nodes, variables);
  const ofAttributes = await compareAttributes(
    nodes.map((node, side) => ({
      node,
      source: sources[side],
      holdsCdfTimes: variables[side]?.quantity.type.class === "time",
    })),
  );
  const findings = { ...ofAttributes, structure: [...structure, ...ofAttributes.structure] };
  if (!variables.every((variable) => variable !== undefined) || structure.some(({ name }) => name === "shape"))
    return findings;
  return {
    ...findings,
    ...(await orError(sources, async () => ({ values: await compareValues(variables, comparing) }))),
  };
}

/** One node that cannot be read must not hide the others. */
async function orError<T>(sources: Source[], compare: () => Promise<T>): Promise<T | { error: string }> {
  try {
    return await compare();
  } catch (error) {
    if (!(error instanceof DataError) || sources.some(({ spent }) => spent)) throw error;
    return { error: error.message };
  }
}

/** By path, why a part of either file is unknown. A link that leads nowhere is known by its target. */
function faultsOf(sources: Source[], entries: Entry[]): Map<string, string | undefined> {
  const broken = entries.flatMap((entry) => (entry.kind === "broken" && !entry.link ? [entry] : []));
  const damage = sources.map(({ summary }) => summary.damage).find(Boolean);
  return new Map([[ROOT, damage], ...broken.map(({ path, error }) => [path, error] as const)]);
}

/** NetCDF needs a name for each type that another format has in place. */
function isRequiredType(holder: Source, other: Source, path: string): boolean {
  if (holder.summary.format !== "NetCDF" || other.summary.format === "NetCDF") return false;
  return unlessFaulty(() => holder.entry(path)?.kind === "type" && !holder.describe(path).attributes.length) ?? false;
}

/** Every node that differs between two files, in the order of the first. Values are compared as they decode. */
export async function compareSources(
  a: Source,
  b: Source,
  { tolerance, checkpoint }: Comparing,
): Promise<NodeDifference[]> {
  // A valid range would hide differences in the values outside it.
  const sources = [a, b].map((source) => ignoring(withExactTexts(source), ["valid-range"]));
  const entries = sources.flatMap((source) => Array.from(walk(source, ROOT), ({ entry }) => entry));
  const paths = [...new Set(entries.map(({ path }) => path))];
  const faults = faultsOf(sources, entries);
  // The other formats have no second names, and hold a copy in their place.
  const bothHdf5 = sources.every(({ summary }) => summary.format === "HDF5");
  const [namesInA, namesInB] = sources.map((source) => firstNames(source, bothHdf5 ? paths : []));
  const differenceAt = async (path: string, progress: Comparing["checkpoint"]): Promise<NodeDifference | undefined> => {
    const found: NodeDifference = { path, change: "changed", structure: [], attributes: [], error: faults.get(path) };
    const [inA, inB] = sources.map((source) => unlessFaulty(() => source.entry(path)));
    if (!inA || !inB) {
      const [holder, other] = inA ? sources : sources.toReversed();
      return isRequiredType(holder, other, path) ? undefined : { ...found, change: inA ? "removed" : "added" };
    }
    Object.assign(found, await orError(sources, () => compareNode(sources, path, { tolerance, checkpoint: progress })));
    const sameObject = { name: "same object as", a: namesInA.get(path), b: namesInB.get(path) };
    if (sameObject.a !== sameObject.b) found.structure.push(sameObject);
    return found.structure.length || found.attributes.length || found.values || found.error ? found : undefined;
  };
  const large = new Set(entries.filter((entry) => entry.kind === "dataset" && !isSmall(entry)).map(({ path }) => path));
  const differences: NodeDifference[] = [];
  let done = 0;
  for (const group of smallTogether(paths, (path) => !large.has(path))) {
    const start = done;
    const progress = (fraction: number): Promise<void> => checkpoint((start + fraction) / paths.length);
    await progress(0);
    const found = await Promise.all(group.map((path) => differenceAt(path, progress)));
    differences.push(...found.filter((difference) => difference !== undefined));
    done += group.length;
  }
  return differences;
}
