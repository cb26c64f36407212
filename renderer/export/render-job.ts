import type { FileTicket, RenderJob } from "../../src/launch/messages.ts";
import type { Address } from "../../src/model/address.ts";
import { changesOf } from "../../src/model/comparison.ts";
import { DataError } from "../../src/model/errors.ts";
import { baseName, ROOT } from "../../src/model/path.ts";
import { composeGraph } from "../../src/plot/graph/graph-marks.ts";
import { layOutGraph } from "../../src/plot/graph/layout.ts";
import { openingOutline } from "../../src/plot/graph/outline.ts";
import { Cache } from "../../src/plot/load/cache.ts";
import { loadContext } from "../../src/plot/load/context.ts";
import { fieldFormulas } from "../../src/plot/view/formulas.ts";
import type { View } from "../../src/plot/view/settings.ts";
import type { Reader } from "../../src/reader/protocol.ts";
import { readerClient } from "../reader-client.ts";
import type { Drawing } from "./figure.ts";

const CACHE_BYTES = 2 ** 28;
const GRAPH_NODES = 150;

/** A group stands for the dataset that it offers; undefined where it is to be shown as a graph. */
async function datasetAt(
  reader: Reader,
  address: Address,
  { view, addresses }: RenderJob,
): Promise<Address | undefined> {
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

export async function drawingOfJob(job: RenderJob, file: FileTicket | undefined): Promise<Drawing> {
  const reader = readerClient.forFile(file?.id);
  const saved = job.addresses.length ? [] : job.view.data;
  const texts =
    job.addresses.length || saved.length || !file ? job.addresses : await impliedAddresses(reader, job.view);
  const addresses = [...saved, ...(await Promise.all(texts.map((text) => reader("resolve", { text }))))];
  const data = await Promise.all(addresses.map((address) => datasetAt(reader, address, job)));
  if (file && data.length && !data[0]) {
    const [{ path }] = addresses;
    const outline = await openingOutline(reader, path, GRAPH_NODES);
    const [root] = outline.entries.values();
    const changes = file.pair && changesOf(await reader("compare", { tolerance: 0 }));
    return {
      graph: (canvas) =>
        composeGraph(layOutGraph(canvas.pen, { ...outline, changes }, root, baseName(path) || file.name), canvas),
    };
  }
  const view = { ...job.view, data: data.filter((address) => address !== undefined) };
  return { context: (canvas) => loadContext(view, canvas, reader, new Cache(CACHE_BYTES), file?.id) };
}
