import type { FigureOptions } from "../../src/launch/outputs.ts";
import { FIGURE_FORMATS, numberedPath, SCREEN_DPI } from "../../src/launch/outputs.ts";
import { baseName } from "../../src/model/path.ts";
import type { Entry } from "../../src/model/source.ts";
import { TARGETS } from "../../src/model/targets.ts";
import { plural } from "../../src/model/text.ts";
import { Cache } from "../../src/plot/data/cache/cache.ts";
import { loadContext } from "../../src/plot/data/cache/context.ts";
import type { View } from "../../src/plot/document/view.ts";
import { THEMES } from "../../src/plot/drawing/theme.ts";
import { composeGraph } from "../../src/plot/graph/graph-marks.ts";
import { layOutGraph } from "../../src/plot/graph/layout.ts";
import { GRAPH } from "../../src/plot/views/list.ts";
import type { Params } from "../../src/reader/protocol.ts";
import type { Drawing, Sink } from "../export/figure.ts";
import { writeFigure } from "../export/figure.ts";
import { ask } from "../host/bridge.ts";
import { readerClient } from "../host/reader-client.ts";
import { openFilesWith } from "./cache.ts";
import { suggestedName, themeOf } from "./saved-views.ts";
import type { FileState } from "./store.ts";
import { getState, notify, selectedFile } from "./store.ts";
import type { TaskHandle } from "./tasks.ts";
import { runTask } from "./tasks.ts";

const EXPORT_CACHE_BYTES = 2 ** 27;

function drawingOf(view: View, { options }: TaskHandle): Drawing {
  const file = selectedFile(getState());
  if (view.view === GRAPH && file) {
    const { outline, graphRoot, name } = file;
    return {
      graph: (canvas) =>
        composeGraph(
          layOutGraph(canvas.pen, outline, outline.entries.get(graphRoot) as Entry, baseName(graphRoot) || name),
          canvas,
        ),
    };
  }
  const files = openFilesWith({ ...options, onProgress: undefined });
  // A cache of its own, so that a read which the stage drops cannot fail the export.
  return { context: (canvas) => loadContext(view, canvas, files, new Cache(EXPORT_CACHE_BYTES)) };
}

function draw(view: View, options: FigureOptions, handle: TaskHandle, write: Sink["write"]): Promise<void> {
  return writeFigure(drawingOf(view, handle), THEMES[themeOf(view)], options, { write, checkpoint: handle.checkpoint });
}

export async function exportFigure(view: View, options: FigureOptions): Promise<void> {
  const { format } = options;
  const output = await ask({
    type: "chooseOutput",
    name: suggestedName(view),
    title: FIGURE_FORMATS[format],
    extensions: [format],
  });
  if (!output) return;
  await runTask(`Writing ${output.name}`, async (handle) => {
    let files = 0;
    const write: Sink["write"] = (bytes, place) => {
      handle.options.signal?.throwIfAborted();
      if (place?.frame !== undefined) files++;
      return ask({ type: "write", output: output.id, bytes, ...place });
    };
    const end = (keep: boolean): Promise<unknown> => ask({ type: "endOutput", output: output.id, keep });
    try {
      await draw(view, options, handle, write);
    } catch (error) {
      await end(false);
      throw error;
    }
    await end(true);
    return files > 1 ? `Wrote ${plural(files, "file")}, from ${numberedPath(output.name, 0)}` : `Wrote ${output.name}`;
  });
}

/** Twice as fine as the stage, to be sharp where it is pasted. */
export function copyImage(view: View): Promise<void> {
  const { width, height } = getState().stageSize;
  const options = { format: "png", width: 2 * width, height: 2 * height, dpi: 2 * SCREEN_DPI, bare: false } as const;
  return runTask("Copying the image", async (handle) => {
    await draw(view, options, handle, (bytes) => ask({ type: "copyImage", bytes }));
    return "Copied the image";
  });
}

export async function exportData(file: FileState, conversion: Omit<Params<"convert">, "output">): Promise<void> {
  const { to, addresses } = conversion;
  const { title, extensions } = to
    ? TARGETS[to]
    : {
        title: "HDF5, NetCDF and CDF",
        extensions: [TARGETS.hdf5, TARGETS.netcdf4, TARGETS.cdf3].flatMap((target) => target.extensions),
      };
  const name = `${file.name.replace(/\.\w+$/, "")}-${addresses.length === 1 ? baseName(addresses[0]).replace(/\[.*/, "") : "export"}`;
  const output = await ask({ type: "chooseOutput", name, title, extensions, append: conversion.existing === "append" });
  if (!output) return;
  await runTask(`Writing ${output.name}`, async ({ options }) => {
    const { warnings } = await readerClient.forFile(file.id, options)("convert", { ...conversion, output: output.id });
    if (!warnings.length) return `Wrote ${output.name}`;
    notify(`Wrote ${output.name}, with ${plural(warnings.length, "warning")}. ${warnings.join("; ")}`);
    return undefined;
  });
}
