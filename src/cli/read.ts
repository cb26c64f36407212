import { type Command, Option } from "commander";
import { isByValue } from "../by-value/terms.ts";
import { gridNotesOf, preferringGrid } from "../conventions/grid-reading.ts";
import { openVariable } from "../conventions/open.ts";
import { resolveAddress } from "../conventions/variable/parts.ts";
import { pickedData, pickedNumbers } from "../conventions/variable/picked-data.ts";
import type { OpenFile } from "../formats/open-file.ts";
import { type Address, type Hyperslab, hyperslabPicks, parseIndex } from "../model/address.ts";
import type { ComputeStep } from "../model/computing.ts";
import { DataError, messageOf } from "../model/errors.ts";
import { ignoring } from "../model/ignoring.ts";
import { collected } from "../model/in-turn.ts";
import { withMadeDatasets } from "../model/made-datasets.ts";
import { commandLineText, hiddenByRange, type Note } from "../model/note.ts";
import { pickedSelections } from "../model/read-picks.ts";
import { isSmall, smallTogether } from "../model/small-together.ts";
import type { Source } from "../model/source.ts";
import { walk } from "../model/walk.ts";
import { wholeNumbers } from "./arguments.ts";
import { type ComputeOptions, withComputeOptions } from "./compute-options.ts";
import {
  type FileOptions,
  type IgnoreOptions,
  withFile,
  withFormatOption,
  withGridOption,
  withIgnoreOption,
} from "./file-command.ts";
import { type Output, reportError, reportWarning } from "./output.ts";
import { csvPrinter, jsonPrinter, type Printer, type Reading, type Slab, textPrinter } from "./value-printers.ts";

interface ReadOptions extends FileOptions, IgnoreOptions, ComputeOptions, Hyperslab {
  raw?: boolean;
  json?: boolean;
  csv?: boolean;
}

const COUNTED_AT_ONCE = 2 ** 20;

/** A dataset, with the name that it is printed under. */
interface Target {
  label: string;
  address: Address;
  small?: boolean;
}

interface Started extends Reading {
  slabs: AsyncIterable<Slab> | Slab[];
  /** How many of its values a valid range hides. */
  hidden(): Promise<number>;
}

function targetsOf(source: Source, text: string): Target[] {
  const resolved = resolveAddress(source, text);
  const address = { ...resolved, path: preferringGrid(source, resolved.path) };
  if (source.entry(address.path)?.kind !== "group" || address.index !== undefined) return [{ label: text, address }];
  return Array.from(walk(source, address.path), ({ entry }) => entry)
    .filter((entry) => entry.kind === "dataset" || (entry.kind === "broken" && !entry.link))
    .map((entry) => ({
      label: entry.path,
      address: { path: entry.path },
      small: entry.kind === "dataset" && isSmall(entry),
    }));
}

async function startComputing(
  source: Source,
  address: Address,
  steps: ComputeStep[],
): Promise<Omit<Started, "address">> {
  const { computedDataset } = await import("../compute/as-dataset.ts");
  const { datasets, address: result, notes } = await computedDataset({ source }, address, steps);
  const variable = await openVariable(withMadeDatasets(source, datasets, false), { path: result.path });
  const picks = parseIndex(result.index, variable.quantity.shape);
  const data = pickedData(variable, picks);
  return {
    ...data,
    slabs: pickedNumbers(variable, picks) ?? data.slabs,
    quantity: { ...variable.quantity, notes: [...(await notes()), ...(await gridNotesOf(source, address.path))] },
    hidden: async () => 0,
  };
}

async function startReading(given: Source, { label, address }: Target, options: ReadOptions): Promise<Started> {
  const { path } = address;
  const { source, index, choice } = isByValue(address.index)
    ? await (await import("../compute/by-value/address.ts")).readableAt(given, address)
    : { source: given, index: address.index, choice: undefined };
  if (options.compute)
    return { ...(await startComputing(source, { path, index }, options.compute)), address: label, choice };
  const variable = await openVariable(source, { path }, options.raw);
  const { quantity } = variable;
  const { offset, count, stride, block } = options;
  const slab = offset || count || stride || block ? { offset, count, stride, block } : undefined;
  if (slab && index !== undefined)
    throw new DataError("give an index or --offset, --count, --stride and --block, not both");
  const picks = slab ? hyperslabPicks(slab, quantity.shape) : parseIndex(index, quantity.shape);
  const data = pickedData(variable, picks);
  const gridNotes = await gridNotesOf(source, path);
  return {
    ...data,
    slabs: pickedNumbers(variable, picks) ?? data.slabs,
    address: label,
    choice,
    shape: variable.dataset.shape && data.shape,
    quantity: { ...quantity, notes: [...(quantity.notes ?? []), ...gridNotes] },
    async hidden() {
      const { countHidden } = await import("../compute/hidden.ts");
      return countHidden({ source }, { path }, { partsOf: () => pickedSelections(picks, COUNTED_AT_ONCE) });
    },
  };
}

class ReadRun {
  failed = false;

  constructor(
    private readonly file: OpenFile,
    private readonly output: Output,
    private readonly options: ReadOptions,
  ) {}

  async address(text: string, several: boolean): Promise<void> {
    const source = await this.file.source();
    let targets: Target[] = [];
    try {
      targets = targetsOf(source, text);
    } catch (error) {
      await this.fail(this.printer(several), text, error, false);
    }
    for (const group of smallTogether(targets, ({ small = false }) => small)) {
      const ready = group.length > 1 ? await this.readTogether(group) : [];
      for (const [at, target] of group.entries())
        await this.dataset(target, ready[at], this.printer(several || targets.length > 1));
    }
  }

  private async source(): Promise<Source> {
    return ignoring(await this.file.source(), this.options.ignore ?? []);
  }

  /** Nothing if any of them fails: a fault may spoil the others' reads, so each must then have its own turn. */
  private async readTogether(targets: Target[]): Promise<Started[]> {
    const readAll = async (target: Target): Promise<Started> => {
      const reading = await startReading(await this.source(), target, this.options);
      return { ...reading, slabs: await collected(reading.slabs) };
    };
    const results = await Promise.allSettled(targets.map(readAll));
    const ready = results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
    return ready.length === targets.length ? ready : [];
  }

  private printer(several: boolean): Printer {
    return this.options.json ? jsonPrinter : this.options.csv ? csvPrinter(several) : textPrinter;
  }

  /** Nothing is printed before the first slab has been read, so most faults give a line without values. */
  private async dataset(target: Target, ready: Started | undefined, printer: Printer): Promise<void> {
    const { label } = target;
    let position = 0;
    try {
      const reading = ready ?? (await startReading(await this.source(), target, this.options));
      const { limitedBy, notes = [] } = reading.quantity;
      let mayHide = false;
      for await (const slab of reading.slabs) {
        await this.output.write((position ? "" : printer.head(reading)) + printer.values(reading, slab, position));
        position += slab.length;
        if (limitedBy) mayHide ||= Array.isArray(slab) ? slab.includes(null) : slab.values.includes(Number.NaN);
      }
      await this.output.write((position ? "" : printer.head(reading)) + printer.tail);
      const hidden = mayHide ? await reading.hidden() : 0;
      await this.warn(label, limitedBy && hidden ? [...notes, hiddenByRange(limitedBy, hidden, position)] : notes);
    } catch (error) {
      await this.fail(printer, label, error, position > 0);
    }
  }

  private async warn(label: string, notes: Note[]): Promise<void> {
    for (const note of notes.filter(({ warning }) => warning)) {
      await this.output.flush();
      reportWarning(`${label}: ${commandLineText(note)}`);
    }
  }

  private async fail(printer: Printer, label: string, error: unknown, started: boolean): Promise<void> {
    this.failed = true;
    await this.output.write(printer.failure(label, messageOf(error), started));
    await this.output.flush();
    reportError(`${this.file.path}: ${label}: ${messageOf(error)}`);
  }
}

export function addReadCommand(program: Command): void {
  const command = withIgnoreOption(withGridOption(withFormatOption(program.command("read"))));
  withComputeOptions(command, ["raw", "offset", "count", "stride", "block"])
    .description("print values")
    .argument("<file>")
    .argument("<address...>", "a path with an optional index, such as /sst[0,10:20]; a group means all datasets in it")
    .option("--raw", "what is stored: no unpacking, missing values or dates")
    .addOption(new Option("--json", "a JSON line for each address").conflicts("csv"))
    .option("--csv", "comma-separated values")
    .option("--offset <list>", "the first index in each dimension", wholeNumbers)
    .option("--count <list>", "how many blocks in each dimension", wholeNumbers)
    .option("--stride <list>", "how far apart the blocks start", wholeNumbers)
    .option("--block <list>", "how long each block is", wholeNumbers)
    .action((path: string, addresses: string[], options: ReadOptions) =>
      withFile(path, options, async (file, output) => {
        const run = new ReadRun(file, output, options);
        for (const address of addresses) await run.address(address, addresses.length > 1);
        if (run.failed) process.exitCode = 1;
      }),
    );
}
