// `render --batch`: many pictures from one Electron.

import { createReadStream, fstatSync, type Stats, statSync } from "node:fs";
import { Command } from "commander";
import { checkContainer } from "../formats/detect.ts";
import { Crash, Halt } from "../launch/electron-run.ts";
import { type Renderer, withRenderer } from "../launch/render.ts";
import { MAX_PAGES } from "../launch/render-pages.ts";
import { readViewFile } from "../launch/view-file.ts";
import { DataError, messageOf, UsageError, unlessFaulty } from "../model/errors.ts";
import { plural } from "../model/text.ts";
import { argumentsOf, type BatchLine, linesOf } from "./batch-lines.ts";
import { reportError, reportWarning } from "./output.ts";
import { type FileHooks, renderToFile, withJobOptions } from "./render-job.ts";

/** While each page draws a line, the next is read and the last is written. */
const LINES_AT_ONCE = MAX_PAGES + 2;
const STANDARD_INPUT = "-";
const CAUSES: Record<string, string> = {
  ENOENT: "no such file",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
};

/** A new command for each line, as one keeps what it has parsed. */
function commandOf(line: BatchLine): Command {
  const command = new Command("render").helpOption(false).configureOutput({ outputError: () => undefined });
  command.exitOverride(({ message }) => {
    throw new UsageError(message.replace(/^error: /, "").replaceAll("\n", " "));
  });
  return withJobOptions(command).parse(argumentsOf(line), { from: "user" });
}

const succeeds = (read: () => unknown): boolean => unlessFaulty(() => [read()]) !== undefined;
const isData = (path: string): boolean => succeeds(() => checkContainer(path));

/** Any line, even one that has not come yet, may read a data file or a saved view, so none of those is replaced. */
function guardInputs(path: string, batch: Stats | undefined): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return;
  if (stats.dev === batch?.dev && stats.ino === batch.ino)
    throw new DataError(`${path} is the batch file, which is never written to`);
  if (isData(path) || succeeds(() => readViewFile(path)))
    throw new DataError(`${path} can be the input file of a line, and is never written to`);
}

async function renderLine(line: BatchLine, renderer: Renderer, hooks: FileHooks): Promise<string[]> {
  const command = commandOf(line);
  try {
    return await renderToFile(command, renderer, hooks);
  } catch (error) {
    if (!(error instanceof Crash)) throw error;
    // A crash takes all lines that are at work. Alone in an Electron, only the one that caused it fails again.
    if (await hooks.turn) throw error;
    return withRenderer((own) => renderToFile(command, own, hooks));
  }
}

class Batch {
  private readonly name: string;
  private readonly input: NodeJS.ReadableStream & { destroy(): void };
  private readonly stats: Stats | undefined;
  private halt: Error | undefined;
  private failures = 0;

  constructor(
    path: string,
    private readonly renderer: Renderer,
  ) {
    this.name = path === STANDARD_INPUT ? "standard input" : path;
    this.stats = path === STANDARD_INPUT ? fstatSync(0) : statSync(path, { throwIfNoEntry: false });
    this.input = path === STANDARD_INPUT ? process.stdin : createReadStream(path);
    renderer.onHalt = (reason) => this.stop(reason);
  }

  async run(): Promise<void> {
    const atWork: Promise<unknown>[] = [];
    let count = 0;
    for await (const line of this.lines()) {
      if (atWork.length === LINES_AT_ONCE) await atWork.shift();
      if (this.halt) break;
      atWork.push(this.settle(line, atWork.at(-1)));
      count++;
    }
    await atWork.at(-1);
    if (this.halt) throw this.halt;
    if (this.failures) throw new DataError(`${this.name}: ${this.failures} of ${plural(count, "line")} failed`);
    if (!count) reportWarning(`${this.name} has no lines`);
  }

  private async *lines(): AsyncGenerator<BatchLine> {
    try {
      yield* linesOf(this.input as AsyncIterable<Uint8Array>);
    } catch (error) {
      const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
      this.halt ??= new DataError(`${this.name}: ${cause}`);
    }
  }

  /** Files and messages come in the order of the lines. It resolves with the reason to stop, if there is one. */
  private async settle(line: BatchLine, turn: Promise<unknown> | undefined): Promise<Error | undefined> {
    const guard = (output: string): void => guardInputs(output, this.stats);
    const outcome = await renderLine(line, this.renderer, { guard, turn }).catch((error: Error) => error);
    if (outcome instanceof Halt) this.stop(outcome);
    await turn;
    const place = `${this.name}, line ${line.number}`;
    if (Array.isArray(outcome)) for (const text of outcome) reportWarning(`${place}: ${text}`);
    else if (!this.halt) {
      this.failures++;
      reportError(`${place}: ${messageOf(outcome)}`);
    }
    return this.halt;
  }

  private stop(reason: Error): void {
    this.halt ??= reason;
    this.input.destroy();
    void this.renderer.close();
  }
}

export async function renderBatch(path: string, renderer: Renderer): Promise<void> {
  if (path !== STANDARD_INPUT && statSync(path, { throwIfNoEntry: false })?.isFile() && isData(path))
    throw new UsageError(`${path} is a data file; --batch takes lines of arguments`);
  await new Batch(path, renderer).run();
}
