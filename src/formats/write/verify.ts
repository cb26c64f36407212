// A written file is opened afresh and compared with what was sent, before it takes the output's name.

import { DataError } from "../../model/errors.ts";
import { withExactTexts } from "../../model/exact-text.ts";
import { ROOT } from "../../model/path.ts";
import type { Selection } from "../../model/selection.ts";
import { blocksOf, product, whole } from "../../model/selection.ts";
import { isSmall, smallTogether } from "../../model/small-together.ts";
import type { Attribute, Dataset, NodeInfo, Source } from "../../model/source.ts";
import { describeDataset } from "../../model/source.ts";
import type { Values } from "../../model/values.ts";
import { walk } from "../../model/walk.ts";
import { notAsSent } from "../io/output-file.ts";
import { type Format, openAs } from "../read/format.ts";
import type { WriteOptions } from "./content.ts";
import { Digest } from "./digest.ts";
import { elementsPerSlab, slabsIn } from "./elements.ts";
import type { Difference, Sent, SentDataset } from "./sent-structure.ts";
import {
  attributesDifference,
  datasetDifference,
  groupDifference,
  linkDifference,
  typeDifference,
} from "./sent-structure.ts";
import { Taken } from "./taken.ts";

/** Of the progress; the check has the rest. */
const WRITING_SHARE = 0.7;

type Checkpoint = WriteOptions["checkpoint"];

/** A reader's complaint is about the new file, and must not pass for one about the input. */
function unreadable(error: unknown, what: string): unknown {
  return error instanceof DataError ? notAsSent(what, `it cannot be read: ${error.message}`) : error;
}

function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw unreadable(error, path);
  }
}

function expectSame(path: string, differenceOf: () => Difference): void {
  const difference = reading(path, differenceOf);
  if (difference) throw notAsSent(path, difference);
}

async function withSource<T>(path: string, format: Format, use: (source: Source) => Promise<T>): Promise<T> {
  const source = await openAs(path, format).catch((error: unknown) => {
    throw unreadable(error, "the new file");
  });
  try {
    return await use(withExactTexts(source));
  } finally {
    source.close();
  }
}

async function pathsIn(source: Source, pause: () => Promise<void>): Promise<Set<string>> {
  const paths = new Set<string>();
  const visits = walk(source, ROOT);
  const next = () => reading("the new file", () => visits.next());
  for (let visit = next(); !visit.done; visit = next()) {
    paths.add(visit.value.entry.path);
    await pause();
  }
  return paths;
}

async function checkStructure(source: Source, sent: Sent, kept: Set<string>, pause: () => Promise<void>) {
  const { groups, datasets, types = [], links = [], bookkeeping = [] } = sent;
  const expected = new Set([...kept, ...[...groups, ...datasets, ...types, ...links].map(({ path }) => path)]);
  const present = await pathsIn(source, pause);
  for (const path of expected) if (!reading(path, () => source.entry(path))) throw notAsSent(path, "it is missing");
  for (const path of present) if (!expected.has(path)) throw notAsSent(path, "it was not sent");

  async function checkNodes<Kind extends NodeInfo["kind"], Node extends { path: string; attributes: Attribute[] }>(
    kind: Kind,
    nodes: Node[],
    differenceOf: (found: NodeInfo & { kind: Kind }, node: Node) => Difference,
  ): Promise<void> {
    // What an old group had, it keeps in place of what was sent for it.
    for (const node of nodes.filter(({ path }) => !kept.has(path))) {
      expectSame(node.path, () => {
        const found = source.describe(node.path);
        if (found.kind !== kind) return found.kind === "broken" ? found.error : `it is a ${found.kind}, not a ${kind}`;
        const difference = differenceOf(found as NodeInfo & { kind: Kind }, node);
        return difference ?? attributesDifference(found.attributes, node.attributes, bookkeeping);
      });
      await pause();
    }
  }
  await checkNodes("group", groups, groupDifference);
  await checkNodes("type", types, typeDifference);
  await checkNodes("dataset", datasets, datasetDifference);
  for (const { path, link } of links) expectSame(path, () => linkDifference(source, source.entry(path) ?? {}, link));
}

/** Whole chunks, so that none is unpacked twice. */
function blocksIn({ shape, type, chunks }: Dataset): Iterable<Selection> {
  if (!shape) return [];
  return chunks ? blocksOf(shape.map(whole), chunks, elementsPerSlab(type)) : slabsIn({ shape, type });
}

async function valuesOf(source: Source, path: string, block: Selection): Promise<Values> {
  try {
    return await source.read(path, block);
  } catch (error) {
    throw unreadable(error, path);
  }
}

async function checkValues(source: Source, digests: Map<SentDataset, Taken>, checkpoint: Checkpoint): Promise<void> {
  const total = [...digests.keys()].reduce((sum, { shape }) => sum + product(shape), 0);
  let done = 0;
  const check = async ([{ path, shape }, sent]: [SentDataset, Taken]): Promise<void> => {
    const found = new Digest(shape);
    for (const block of (await sent.sparseBlocks()) ?? blocksIn(describeDataset(source, path))) {
      const values = await valuesOf(source, path, block);
      found.add(block, values);
      done += values.length;
      await checkpoint(Math.min(1, done / total));
    }
    if (!found.equals(sent.digest)) throw notAsSent(path, "its values differ");
  };
  for (const group of smallTogether(digests, ([dataset]) => isSmall(dataset))) await Promise.all(group.map(check));
}

/**
 * Has `write` make the file at `path`, and throws unless that then holds what was `sent`. `write` must take each value
 * once from the datasets that it is handed, which note what passes, and report its progress to the options it is handed.
 */
export async function writeVerified<D extends SentDataset>(
  path: string,
  sent: Sent<D>,
  options: WriteOptions,
  write: (datasets: D[], options: WriteOptions) => Promise<void>,
): Promise<void> {
  const digests = new Map<SentDataset, Taken>();
  const recorded = sent.datasets.map((dataset): D => {
    if (!dataset.read) return dataset;
    const taken = new Taken(dataset.shape, dataset.read);
    digests.set(dataset, taken);
    return { ...dataset, read: taken.read };
  });
  const kept = sent.appended
    ? await withSource(path, sent.format, (source) => pathsIn(source, () => options.checkpoint(0)))
    : new Set<string>();
  await write(recorded, { ...options, checkpoint: (fraction) => options.checkpoint(WRITING_SHARE * fraction) });
  const checkpoint: Checkpoint = (fraction) => options.checkpoint(WRITING_SHARE + (1 - WRITING_SHARE) * fraction);
  await withSource(path, sent.format, async (source) => {
    if (source.summary.damage) throw notAsSent("the new file", source.summary.damage);
    await checkStructure(source, sent, kept, () => checkpoint(0));
    await checkValues(source, digests, checkpoint);
  });
}
