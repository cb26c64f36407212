import { type Command, Option } from "commander";
import { FORMAT_NAMES, type FormatName } from "../formats/detect.ts";
import { OpenFile } from "../formats/open-file.ts";
import { DataError, messageOf, UsageError } from "../model/errors.ts";
import { Output } from "./output.ts";

export interface FileOptions {
  as?: FormatName;
}

export function withFormatOption(command: Command): Command {
  return command.addOption(new Option("--as <format>", "read the file as this format").choices(FORMAT_NAMES));
}

/** Runs a command on an open file, and puts the file's name in front of any fault. */
export async function withFile<T>(
  path: string,
  { as }: FileOptions,
  run: (file: OpenFile, output: Output) => Promise<T>,
): Promise<T> {
  const file = new OpenFile(path, as);
  const output = new Output(process.stdout);
  try {
    return await run(file, output);
  } catch (error) {
    throw error instanceof UsageError ? error : new DataError(`${path}: ${messageOf(error)}`);
  } finally {
    await output.flush();
    await file.close();
  }
}
