import type { FormatName, Source } from "../model/source.ts";
import { detectFormat } from "./detect.ts";
import { openWith } from "./read/format.ts";

/** Opens a file read-only. Its format is found from its content, unless `as` names it. */
export function openSource(path: string, as?: FormatName): Promise<Source> {
  return openWith(path, (file) => detectFormat(file, as).open(file, Boolean(as)));
}
