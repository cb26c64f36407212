import type { Ignorable } from "./note.ts";
import { forwardingTo, type Source } from "./source.ts";

/** The same open file, for conventions to read without some of their rules. */
export function ignoring(source: Source, ignored: readonly Ignorable[]): Source {
  if (!ignored.length) return source;
  return forwardingTo(source, { ignored: [...(source.ignored ?? []), ...ignored] });
}

export const ignores = (source: Source, rule: Ignorable): boolean => source.ignored?.includes(rule) ?? false;
