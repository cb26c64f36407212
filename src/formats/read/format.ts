import { DataError } from "../../model/errors.ts";
import type { FormatName, Source } from "../../model/source.ts";
import { latin1 } from "../../model/text.ts";
import { InputFile } from "../io/input-file.ts";
import type { LocalFile } from "./local-file.ts";
import { LocalSource } from "./local-source.ts";

/** A format that can be read. `open` imports the reader, so that the list of formats is cheap to load. */
export interface Format {
  name: FormatName;
  title: string;
  /** What a file with its signature is known to be, where the title does not say that. */
  content?: string;
  /** The bytes, as Latin-1, that its files start with. */
  signatures: string[];
  /** For a format that its first bytes do not settle. */
  recognises?(file: InputFile): boolean;
  /** What it opens owns the file. With `named`, this format was asked for, and is no guess. */
  open(file: InputFile, named: boolean): Promise<LocalFile>;
}

export const headOf = (file: InputFile): string => latin1(file.readUpTo(0, 128));

export function recognises(format: Format, file: InputFile): boolean {
  if (format.recognises) return format.recognises(file);
  const head = headOf(file);
  return format.signatures.some((signature) => head.startsWith(signature));
}

/** Closes the file again if no source comes of it. */
export async function openWith(path: string, open: (file: InputFile) => Promise<LocalFile>): Promise<Source> {
  const file = new InputFile(path);
  try {
    return new LocalSource(await open(file));
  } catch (error) {
    file.close();
    throw error;
  }
}

/** Opens a file that must have this format. */
export function openAs(path: string, format: Format): Promise<Source> {
  return openWith(path, (file) => {
    if (!recognises(format, file)) throw new DataError(`it has no ${format.title} signature`);
    return format.open(file, true);
  });
}
