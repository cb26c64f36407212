import { rowData, rowShape } from "../conventions/picked-data.ts";
import { Variable } from "../conventions/variable.ts";
import type { NodeDifference, ValueDifference } from "../model/comparison.ts";
import { typeDetail } from "../model/data-type.ts";
import type { Datum } from "../model/datum.ts";
import { attributeDatum } from "../model/datum.ts";
import { DataError } from "../model/errors.ts";
import { ROOT } from "../model/path.ts";
import { product, rowMajorStrides, slabsOf } from "../model/selection.ts";
import type { Entry, Source } from "../model/source.ts";
import { formatShape } from "../model/text.ts";
import { walk } from "../model/walk.ts";
import { CDF_TYPE } from "../time/cdf-time.ts";

const BOOKKEEPING = ["DIMENSION_LIST", "REFERENCE_LIST"];
const SLAB_NUMBERS = 2 ** 20;
const SLAB_DATA = 2 ** 15;

export interface Comparing {
  tolerance: number;
  checkpoint(fraction: number): Promise<void>;
}

const INTEGER = /^-?\d+$/;

/** How far apart two elements are: NaN where they differ in a way that has no size. */
function gapBetween(a: Datum | undefined, b: Datum | undefined, numeric: boolean): number {
  if (a === b) return 0;
  if (typeof a === "object" && typeof b === "object" && a && b) {
    const [left, right] = [a, b] as Record<string, Datum>[];
    return Object.keys({ ...left, ...right }).reduce(
      (most, key) => Math.max(most, gapBetween(left[key], right[key], false)),
      0,
    );
  }
  if (numeric && INTEGER.test(String(a)) && INTEGER.test(String(b)))
    return Math.abs(Number(BigInt(String(a)) - BigInt(String(b))));
  return [a, b].every((own) => typeof own === "number" || typeof own === "boolean")
    ? Math.abs(Number(a) - Number(b))
    : Number.NaN;
}

/** A double holds each of its values exactly, and they are no dates. */
const isPlain = ({ quantity: { type, numeric, time } }: Variable): boolean =>
  numeric && !time && !("bytes" in type && type.class !== "float" && type.bytes === 8);

async function compareValues(
  pair: Variable[],
  { tolerance, checkpoint }: Comparing,
): Promise<ValueDifference | undefined> {
  const shape = rowShape(pair[0]);
  const [first, second] = pair.map(({ quantity }) => quantity);
  // Times in one unit are compared as their numbers, so that the tolerance applies.
  const plain =
    pair.every(isPlain) ||
    (first.time?.kind === "cf" &&
      first.type.class === "float" &&
      JSON.stringify(first.time) === JSON.stringify(second.time));
  const total = product(shape);
  let [count, largest, place, done] = [0, 0, 0, 0];
  for (const slab of slabsOf(shape, plain ? SLAB_NUMBERS : SLAB_DATA)) {
    const [a, b] = pair.map((own): ArrayLike<Datum> => (plain ? own.numbers(slab) : rowData(own, slab)));
    for (let i = 0; i < a.length; i++) {
      if (a[i] === b[i] || Object.is(a[i], b[i])) continue;
      const gap = plain ? Math.abs((a[i] as number) - (b[i] as number)) : gapBetween(a[i], b[i], first.numeric);
      if (gap <= tolerance) continue;
      if (!count++ || gap > largest) place = done + i;
      if (gap > largest) largest = gap;
    }
    done += a.length;
    await checkpoint(done / total);
  }
  return count
    ? {
        count,
        total,
        largest: largest || null,
        at: rowMajorStrides(shape).map((stride, dim) => Math.floor(place / stride) % shape[dim]),
      }
    : undefined;
}

/** A character array and strings are both text. */
function factsOf(entry: Entry, variable: Variable | undefined): Record<string, string | undefined> {
  const { link } = entry;
  const type = variable?.quantity.type ?? ("type" in entry ? entry.type : undefined);
  return {
    kind: entry.kind,
    link: link && link.type !== "hard" ? [link.file, link.target].filter(Boolean).join(":") : undefined,
    shape: variable && formatShape(variable.dataset.shape && rowShape(variable)),
    type: type && typeDetail(type).replace(/\bstring\(\d+\)|^char$/g, "string"),
  };
}

async function compareNode(
  sources: Source[],
  path: string,
  comparing: Comparing,
): Promise<Omit<NodeDifference, "path" | "change">> {
  const nodes = sources.map((source) => source.describe(path));
  const variables = nodes.map((node, side) =>
    node.kind === "dataset" ? new Variable(sources[side], { path }) : undefined,
  );
  const facts = nodes.map((node, side) => factsOf(node, variables[side]));
  const structure = Object.keys(facts[0])
    .map((name) => ({ name, a: facts[0][name], b: facts[1][name] }))
    .filter(({ a, b }) => a !== b);
  const [left, right] = nodes.map(
    ({ attributes }) =>
      new Map(
        attributes
          .filter(({ name }) => !BOOKKEEPING.includes(name) && name !== CDF_TYPE)
          .map((own) => [own.name, attributeDatum(own)]),
      ),
  );
  const attributes = [...new Set([...left.keys(), ...right.keys()])]
    .map((name) => ({ name, a: left.get(name), b: right.get(name) }))
    .filter(({ a, b }) => gapBetween(a, b, false) !== 0);
  const comparable = variables.every(Boolean) && facts[0].shape === facts[1].shape;
  const broken = nodes.find((node) => node.kind === "broken" && !node.link);
  return {
    structure,
    attributes,
    values: comparable ? await compareValues(variables as Variable[], comparing) : undefined,
    error: broken?.kind === "broken" ? broken.error : undefined,
  };
}

/** Every node that differs between two files, in the order of the first. Values are compared as they decode. */
export async function compareSources(
  a: Source,
  b: Source,
  { tolerance, checkpoint }: Comparing,
): Promise<NodeDifference[]> {
  const paths = [...new Set([a, b].flatMap((source) => Array.from(walk(source, ROOT), ({ entry }) => entry.path)))];
  const differences: NodeDifference[] = [];
  for (const [done, path] of paths.entries()) {
    const progress = (fraction: number): Promise<void> => checkpoint((done + fraction) / paths.length);
    const blank = { path, structure: [], attributes: [] };
    await progress(0);
    if (!a.entry(path) || !b.entry(path)) {
      differences.push({ ...blank, change: a.entry(path) ? "removed" : "added" });
      continue;
    }
    try {
      const found = await compareNode([a, b], path, { tolerance, checkpoint: progress });
      if (found.structure.length || found.attributes.length || found.values || found.error)
        differences.push({ path, change: "changed", ...found });
    } catch (error) {
      if (!(error instanceof DataError) || a.spent || b.spent) throw error;
      differences.push({ ...blank, change: "changed", error: error.message });
    }
  }
  return differences;
}
