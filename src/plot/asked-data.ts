// From the addresses of a command line to the datasets that a view shows.

import type { Address } from "../model/address.ts";
import { DataError, UsageError } from "../model/errors.ts";
import { ROOT } from "../model/path.ts";
import type { Reader } from "../reader/protocol.ts";
import type { ViewFiles } from "./data/cache/context.ts";
import { fieldFormulas } from "./document/formulas.ts";
import type { Layer, LayerView, View } from "./document/view.ts";
import { settingsOf, withOneDatasetEach } from "./edit.ts";
import { checkNothingToCompute, faultOf } from "./lineup.ts";
import { GRAPH, isStacked } from "./views/list.ts";

interface Asked {
  view: View;
  /** The lead's, as typed. */
  addresses: string[];
}

/** A group stands for the dataset that it offers; undefined where it is to be shown as a graph. */
async function datasetAt(
  reader: Reader,
  address: Address,
  view: LayerView,
  addresses: string[],
): Promise<Address | undefined> {
  if (view.view === GRAPH || (!view.view && !addresses.length && !view.data.length && !view.formulas.length))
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
async function impliedAddresses(reader: Reader, view: LayerView): Promise<string[]> {
  const formulas = fieldFormulas(view);
  if (!formulas.length) return [ROOT];
  const named = await Promise.all(formulas.map((text) => reader("formulaDataset", { text })));
  return named.filter((path) => path !== undefined).slice(0, 1);
}

/** A layer's address from a command line is still one text, as only the file can tell a path from an index. */
async function resolvedLayer(files: ViewFiles, layer: Layer): Promise<Layer> {
  const [address] = layer.data;
  if (!address || address.index !== undefined) return layer;
  const reader = files.readerOf(layer.file);
  const named = (error: unknown): never => {
    throw new DataError(`layer ${address.path}: ${faultOf(error)}`);
  };
  const resolved = await reader("resolve", { text: address.path, ignore: layer.ignore }).catch(named);
  const [entry] = await reader("entries", { paths: [resolved.path] }).catch(() => []);
  const offered =
    entry?.kind === "group" ? await reader("mainDataset", { path: resolved.path, guess: false }) : undefined;
  return { ...layer, data: [{ ...resolved, path: offered ?? resolved.path }] };
}

/** The view with its datasets, or the group whose structure is to be drawn instead. `hasFile` is said of the lead. */
export async function askedPicture(
  files: ViewFiles,
  { view, addresses }: Asked,
  hasFile: boolean,
): Promise<{ view: View } | { group: string }> {
  const lead = settingsOf(view);
  const reader = files.readerOf(lead.file);
  const saved = addresses.length ? [] : lead.data;
  const implied = hasFile && !addresses.length && !saved.length;
  const texts = implied ? await impliedAddresses(reader, lead) : addresses;
  const named = [
    ...saved,
    ...(await Promise.all(texts.map((text) => reader("resolve", { text, ignore: lead.ignore })))),
  ];
  const data = await Promise.all(named.map((address) => datasetAt(reader, address, lead, addresses)));
  if (hasFile && data.length && !data[0]) {
    if (view.layers.length > 1) throw new UsageError("name the dataset that the layers go over");
    checkNothingToCompute(lead);
    return { group: named[0].path };
  }
  const layers = view.layers.map((layer, index) =>
    index === view.lead
      ? { ...layer, data: data.filter((address) => address !== undefined) }
      : resolvedLayer(files, layer),
  );
  const found = { ...view, layers: await Promise.all(layers) };
  return { view: isStacked(view) ? withOneDatasetEach(found) : found };
}
