// The syntax of an index by value: `time=2020-06-15,lat=-5..5,station="Oslo, Blindern"`.

import { DataError } from "../model/errors.ts";

/** One value, or the two ends of a closed range, of which an empty one is open. */
export type Wanted = [value: string] | [from: string, to: string];

export interface Term {
  name: string;
  wanted: Wanted;
}

/** No index by position has an equals sign. */
export const isByValue = (index: string | undefined): index is string => index?.includes("=") ?? false;

const unquoted = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/s, "$2");

/** A quote opens only at the start of a value, so that a name may have an apostrophe. */
function splitOutsideQuotes(text: string, separator: string): string[] {
  const parts = [""];
  for (const [token] of text.matchAll(/(?<=(?:^|=|\.\.)\s*)(?:"[^"]*"|'[^']*')|\.\.|./gs))
    if (token === separator) parts.push("");
    else parts[parts.length - 1] += token;
  return parts;
}

function parseTerm(term: string): Term {
  const [, name, text] = /^\s*([^=]*[^=\s])\s*=(.*)$/s.exec(term) ?? [];
  if (!name)
    throw new DataError(`"${term.trim()}" in the index is not name=value; positions and values cannot be mixed`);
  const ends = splitOutsideQuotes(text, "..").map(unquoted);
  if (ends.length > 2 || !ends.some(Boolean) || /^[^"']*\.{3}/.test(text))
    throw new DataError(`"${term.trim()}" in the index needs one value, or a range from..to`);
  return { name, wanted: ends as Wanted };
}

export const parseTerms = (index: string): Term[] => splitOutsideQuotes(index.replace(/,\s*$/, ""), ",").map(parseTerm);

export const termText = ({ name, wanted }: Term): string => `${name}=${wanted.join("..")}`;
