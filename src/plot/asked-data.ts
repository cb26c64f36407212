// From the addresses of a command line to the datasets that a view shows.
import type { Address } from "../model/address.ts";
import { DataError } from "../model/errors.ts";
import { ROOT } from "../model/path.ts";
import type { Reader } from "../reader/protocol.ts";
import { fieldFormulas } from "./document/formulas.ts";
import type { View } from "./document/settings.ts";

interface Asked {
  view: View;
  addresses: string[];
}

/** A group stands for the dataset that it offers; undefined where it is to be shown as a graph. */
async function datasetAt(reader: Reader, address: Address, { view, addresses }: Asked): Promise<Address | undefined> {
  if (view.view === "graph" || (!view.view && !addresses.length && !view.data.length && !view.formulas.length))
    return undefined;
  const [entry] = await reader("entries", { paths: [address.path] }).catch(() => []);
  if (entry?.kind !== "group") return address;
  const path = await reader("mainDataset", {
    path: address.path,
    guess: view.view !== null || view.formulas.length > 0,
  });
  if (!path && view.view) throw new DataError(`there is no numeric dataset under ${address.path}`);
  return path === undefined ? undefined : { ...address, path };
}

/** With no address given: the largest dataset that a formula names, nothing for formulas in x and y, or the whole file. */
async function impliedAddresses(reader: Reader, view: View): Promise<string[]> {
  const formulas = fieldFormulas(view);
  if (!formulas.length) return [ROOT];
  const named = await Promise.all(formulas.map((text) => reader("formulaDataset", { text })));
  return named.filter((path) => path !== undefined).slice(0, 1);
}

/** The view with its datasets, or the group whose structure is to be drawn instead. */
export async function askedPicture(
  reader: Reader,
  asked: Asked,
  hasFile: boolean,
): Promise<{ view: View } | { group: string }> {
  const saved = asked.addresses.length ? [] : asked.view.data;
  const implied = hasFile && !asked.addresses.length && !saved.length;
  const texts = implied ? await impliedAddresses(reader, asked.view) : asked.addresses;
  const addresses = [...saved, ...(await Promise.all(texts.map((text) => reader("resolve", { text }))))];
  const data = await Promise.all(addresses.map((address) => datasetAt(reader, address, asked)));
  if (hasFile && data.length && !data[0]) return { group: addresses[0].path };
  return { view: { ...asked.view, data: data.filter((address) => address !== undefined) } };
}
