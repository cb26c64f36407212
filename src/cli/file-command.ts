import { type Command, InvalidArgumentError, Option } from "commander";
import { FORMAT_NAMES } from "../formats/list.ts";
import { OpenFile } from "../formats/open-file.ts";
import { DataError, messageOf, UsageError } from "../model/errors.ts";
import { IGNORABLES, type Ignorable } from "../model/note.ts";
import type { FormatName } from "../model/source.ts";
import { Output } from "./output.ts";

export interface FileOptions {
  as?: FormatName;
  gridFile?: string;
}

export function withFormatOption(command: Command): Command {
  return command.addOption(new Option("--as <format>", "read the file as this format").choices(FORMAT_NAMES));
}

export function withGridOption(command: Command): Command {
  return command.option("--grid-file <file>", "the file that holds the mesh or the positions");
}

export interface IgnoreOptions {
  ignore?: Ignorable[];
}

function parseRules(text: string): Ignorable[] {
  if (text === "none") return [];
  return text.split(",").map((name) => {
    const rule = IGNORABLES.find((known) => known === name.trim());
    if (!rule) throw new InvalidArgumentError(`It must be one of ${IGNORABLES.join(", ")}.`);
    return rule;
  });
}

/** For commands that take no view. It reads as the view's setting does, which would load every kind of picture. */
export function withIgnoreOption(command: Command): Command {
  return command.option("--ignore <rules>", `what the conventions leave aside: ${IGNORABLES.join(", ")}`, parseRules);
}

/** Puts the file's name in front of any fault. */
export async function blaming<T>(path: string | undefined, run: () => Promise<T>): Promise<T> {
  try {
    return await run();
  } catch (error) {
    throw error instanceof UsageError || !path ? error : new DataError(`${path}: ${messageOf(error)}`);
  }
}

export async function withFile<T>(
  path: string,
  { as, gridFile: grid }: FileOptions,
  run: (file: OpenFile, output: Output) => Promise<T>,
): Promise<T> {
  // The conventions are loaded only where they are needed, which keeps the start of `info` short.
  const file =
    grid === undefined
      ? new OpenFile(path, as)
      : (await import("../conventions/gridded-file.ts")).openInput({ path, as, grid });
  const output = new Output(process.stdout);
  try {
    return await blaming(path, () => run(file, output));
  } finally {
    await output.flush();
    await file.close();
  }
}
