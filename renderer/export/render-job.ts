import type { FileTicket, RenderJob } from "../../src/launch/messages.ts";
import { changesOf } from "../../src/model/comparison.ts";
import { baseName } from "../../src/model/path.ts";
import { askedPicture } from "../../src/plot/asked-data.ts";
import { Cache } from "../../src/plot/data/cache/cache.ts";
import { loadContext, type ViewFiles } from "../../src/plot/data/cache/context.ts";
import { THEMES } from "../../src/plot/drawing/theme.ts";
import { composeGraph } from "../../src/plot/graph/graph-marks.ts";
import { layOutGraph } from "../../src/plot/graph/layout.ts";
import { openingOutline } from "../../src/plot/graph/outline.ts";
import { withRangesAsMeant } from "../../src/plot/index-ranges.ts";
import { measure } from "../drawing/font.ts";
import { readerClient } from "../host/reader-client.ts";
import type { Drawing } from "./figure.ts";

const CACHE_BYTES = 2 ** 28;
const ATLAS_BYTES = 2 ** 25;
const GRAPH_NODES = 150;

/** All that one job shares with the next, as it is the same for every file. */
const atlas = new Cache(ATLAS_BYTES);

export async function drawingOfJob(
  job: RenderJob,
  tickets: (FileTicket | undefined)[],
  onLongRead: () => void,
): Promise<Drawing> {
  const files: ViewFiles = {
    readerOf: (place) => (method, params) => {
      if (method === "blocks") onLongRead();
      const read = () => readerClient.forFile(tickets[place]?.id)(method, params);
      return method === "atlasLines" || method === "skyAtlas" ? atlas.get([method, params], read) : read();
    },
    nameOf: (place) => tickets[place]?.name ?? "",
  };
  const [file] = tickets;
  const reader = files.readerOf(0);
  const asked = await askedPicture(files, job, file !== undefined);
  if ("view" in asked) {
    const cache = new Cache(CACHE_BYTES);
    const nominal = { ...job, pixelRatio: 1, pen: { theme: THEMES.light, measure } };
    const { view, notes } = await withRangesAsMeant(loadContext(asked.view, nominal, files, cache), job.isVersion1);
    return { context: (canvas) => loadContext(view, canvas, files, cache), notes };
  }
  const outline = await openingOutline(reader, asked.group, GRAPH_NODES);
  const [root] = outline.entries.values();
  const changes = file?.pair && changesOf(await reader("compare", { tolerance: 0 }));
  const title = baseName(asked.group) || (file?.name ?? "");
  return { graph: (canvas) => composeGraph(layOutGraph(canvas.pen, { ...outline, changes }, root, title), canvas) };
}
