import { chmodSync, existsSync } from "node:fs";
import { copyFile } from "node:fs/promises";
import { extname } from "node:path";
import { writableAt } from "../compute/by-value/address.ts";
import { gridOf } from "../conventions/grid-file/grid.ts";
import { checkGridFits } from "../conventions/grid-reading.ts";
import { resolveAddress } from "../conventions/variable/parts.ts";
import { checkOutput, replaceFile } from "../formats/io/replace-file.ts";
import { openSource } from "../formats/open.ts";
import type { Content, WriteOptions } from "../formats/write/content.ts";
import { npyWriter } from "../formats/write/npy-writer.ts";
import { targetOf, writerOf } from "../formats/writers.ts";
import type { Address } from "../model/address.ts";
import type { ComputeStep } from "../model/computing.ts";
import { DataError, messageOf, UsageError } from "../model/errors.ts";
import { withExactTexts } from "../model/exact-text.ts";
import type { Note } from "../model/note.ts";
import { ROOT } from "../model/path.ts";
import type { Group, Source } from "../model/source.ts";
import type { TargetName } from "../model/targets.ts";
import { compressionsOf, isHierarchical, TARGET_NAMES, TARGETS } from "../model/targets.ts";
import { walk } from "../model/walk.ts";
import { withComputed } from "./computed.ts";
import { csvExport } from "./csv-export.ts";
import { describingOnce } from "./describing-once.ts";
import { checkMeaning, checkUntouched } from "./meaning-check.ts";
import { npyContent } from "./npy-export.ts";
import { Selected } from "./select.ts";
import { warningsOf } from "./warnings.ts";
import { asOneFile } from "./with-grid/one-file.ts";

export interface Conversion extends WriteOptions {
  addresses: string[];
  /** Without it, the output's extension decides. */
  to?: TargetName;
  existing?: "append" | "overwrite";
  /** For CSV and NPY: stored values, not decoded ones. */
  raw?: boolean;
  /** Reductions and anomalies of each address, after its index. */
  compute?: ComputeStep[];
  /** Hears of what was hidden, guessed or left out. */
  warn?(note: Note): void;
}

function targetByExtension(path: string): TargetName {
  const target = TARGET_NAMES.find((name) => TARGETS[name].extensions.includes(extname(path).slice(1).toLowerCase()));
  if (!target)
    throw new UsageError(`the extension of ${path} names no format; give --to with one of ${TARGET_NAMES.join(", ")}`);
  return target;
}

function checkOptions(target: TargetName, { compression = "none", chunks }: Conversion): void {
  if (!compressionsOf(target).includes(compression))
    throw new UsageError(`${TARGETS[target].title} has no ${compression} compression`);
  if (chunks && !isHierarchical(target)) throw new UsageError(`${TARGETS[target].title} has no chunks`);
}

/** Fills a temporary file. */
type Writing = (path: string) => Promise<void>;

async function readingBack(path: string, like: Source, check: (output: Source) => Promise<void>): Promise<void> {
  const output = await openSource(path);
  try {
    await check(describingOnce(withExactTexts(output), like.ignored));
  } finally {
    output.close();
  }
}

/** An HDF5 file is copied and added to. The flat formats are written anew, with what they held. */
async function appending(source: Source, existing: Source, output: string, conversion: Conversion): Promise<Writing> {
  const target = targetOf(existing.summary);
  if (conversion.to && conversion.to !== target)
    throw new DataError(`${output} is ${TARGETS[target].title}, not ${TARGETS[conversion.to].title}`);
  if (existing.summary.damage) throw new DataError(`${output}: ${existing.summary.damage}`);
  checkOptions(target, conversion);
  const { addresses, warn } = conversion;
  const selected = await Selected.from(source, addresses, {
    target,
    warn,
    existing: { source: existing, name: output },
  });
  const rewrite = async (added: Content, path: string): Promise<void> => {
    const held = await Selected.from(existing, [], { target });
    const old = await held.content(conversion);
    const [groups, datasets] = [
      [...old.groups, ...added.groups.slice(1)],
      [...old.datasets, ...added.datasets],
    ];
    await (await writerOf(target)({ ...added, whole: true, groups, datasets }, conversion))(path);
  };
  const extend = async (added: Content, path: string): Promise<void> => {
    const present = [...walk(existing, ROOT)].flatMap(({ entry }) =>
      entry.kind === "group" ? [existing.describe(entry.path) as Group] : [],
    );
    const write = await writerOf(target, present)(added, conversion);
    await copyFile(output, path);
    chmodSync(path, 0o600);
    await write(path);
  };
  return async (path) => {
    await selected.fitTo(writerOf(target), conversion);
    await selected.writeWith((added) => {
      const clash = added.links.find((link) => existing.entry(link.path));
      if (clash) throw new DataError(`${output} has ${clash.path} already; nothing was written`);
      return (isHierarchical(target) ? extend : rewrite)(added, path);
    }, conversion);
    await readingBack(path, source, async (written) => {
      await checkMeaning(source, written, selected.pieces, selected.fields);
      await checkUntouched(existing, written, selected.pieces);
    });
  };
}

/** The datasets that addresses stand for, where a group stands for all below it. */
function datasetsAt(source: Source, texts: string[]): Address[] {
  return (texts.length ? texts : [ROOT])
    .map((text) => resolveAddress(source, text))
    .flatMap((address): Address[] =>
      source.entry(address.path)?.kind === "group"
        ? [...walk(source, address.path)].flatMap(({ entry }) =>
            entry.kind === "dataset" ? [{ path: entry.path }] : [],
          )
        : [address],
    );
}

/** With its grid file, if it has one, as a part of it. */
async function standingAlone(given: Source, { addresses, warn }: Conversion): Promise<Source> {
  const grid = gridOf(given);
  if (!grid) return given;
  const paths = datasetsAt(given, addresses).map(({ path }) => path);
  return asOneFile(given, grid, paths, warn);
}

async function exporting(source: Source, target: "csv" | "npy", conversion: Conversion): Promise<Writing> {
  const { raw = false, warn } = conversion;
  const addresses = datasetsAt(source, conversion.addresses);
  for (const { path } of addresses) await checkGridFits(source, path);
  const write: Writing =
    target === "csv"
      ? await csvExport(source, addresses, raw, conversion)
      : async (path) => (await npyWriter(await npyContent(source, addresses, raw, conversion), conversion))(path);
  return async (path) => {
    await write(path);
    for (const address of raw || !warn ? [] : addresses)
      for (const note of await warningsOf(source, address, target === "csv", conversion)) warn?.(note);
  };
}

async function creating(source: Source, target: Exclude<TargetName, "csv">, conversion: Conversion): Promise<Writing> {
  const selected = await Selected.from(source, conversion.addresses, { target, warn: conversion.warn });
  return async (path) => {
    await selected.fitTo(writerOf(target), conversion);
    await selected.writeWith(async (content) => (await writerOf(target)(content, conversion))(path), conversion);
    if (selected.fields.size)
      await readingBack(path, source, (written) => checkMeaning(source, written, selected.pieces, selected.fields));
  };
}

/** Writes a source, or some of it, to a file. A failure leaves what was there. */
export async function convert(opened: Source, input: string, output: string, asked: Conversion): Promise<void> {
  const { source: given, addresses } = await writableAt(opened, asked.addresses);
  const conversion = { ...asked, addresses };
  const { existing } = conversion;
  checkOutput(output, [input, gridOf(given)?.path ?? input]);
  const { compute = [] } = conversion;
  if (compute.length) {
    if (conversion.raw) throw new UsageError("stored values cannot be computed with; leave out raw");
    const { source, addresses } = await withComputed(
      await standingAlone(given, conversion),
      {
        ...conversion,
        compute,
      },
      asked.addresses,
    );
    return convert(source, input, output, { ...conversion, addresses, compute: [] });
  }
  // Formats with attributes keep the rules themselves, so each must be rewritten for a slice, ignored or not.
  const ignored = given.ignored?.filter((rule) => rule === "guesses") ?? [];
  const stored = async (): Promise<Source> =>
    describingOnce(withExactTexts(await standingAlone(given, conversion)), ignored);
  if (existsSync(output) && !existing)
    throw new DataError(`${output} exists; give --overwrite to replace it, or --append to add to it`);
  if (existsSync(output) && existing === "append") {
    const old = await openSource(output).catch((error) => {
      throw new DataError(`${output} cannot be added to: ${messageOf(error)}`);
    });
    let open = true;
    const close = (): void => {
      if (open) old.close();
      open = false;
    };
    try {
      const write = await appending(await stored(), describingOnce(withExactTexts(old)), output, conversion);
      // Windows does not rename over a file that is open.
      await replaceFile(output, (path) => write(path).finally(close));
    } finally {
      close();
    }
    return;
  }
  const target = conversion.to ?? targetByExtension(output);
  checkOptions(target, conversion);
  const decodes = target === "csv" || target === "npy";
  await replaceFile(
    output,
    decodes
      ? await exporting(describingOnce(target === "npy" ? withExactTexts(given) : given), target, conversion)
      : await creating(await stored(), target, conversion),
  );
}
