import { isByValue, parseTerms } from "../../by-value/terms.ts";
import { describeField } from "../../conventions/field.ts";
import { resolveAddress } from "../../conventions/variable/parts.ts";
import { type Address, type Choice, formatAddress, formatIndex } from "../../model/address.ts";
import type { Source } from "../../model/source.ts";
import { Chooser } from "./chooser.ts";

/** What an index by value stands for. Undefined for any other address. */
export async function choiceAt(source: Source, { path, index }: Address): Promise<Choice | undefined> {
  if (!isByValue(index)) return undefined;
  const terms = parseTerms(index);
  const field = await describeField(source, path);
  const chooser = new Chooser(source, field);
  await chooser.choose(terms);
  return { index: formatIndex(chooser.picks, field.shape), chosen: Object.fromEntries(chooser.chosen) };
}

/** As `resolveAddress`, with an index by value turned into a plain one. */
export async function indexedAddress(source: Source, text: string): Promise<Address> {
  const address = resolveAddress(source, text);
  const choice = await choiceAt(source, address);
  return choice ? { path: address.path, index: choice.index } : address;
}

/** The same as a text. One that has no index by value stays as it was typed. */
export const indexedText = async (source: Source, text: string): Promise<string> =>
  isByValue(text) && isByValue(resolveAddress(source, text).index)
    ? formatAddress(await indexedAddress(source, text))
    : text;
