import { renderArguments, shellLine } from "../../src/launch/command-line.ts";
import type { FileTicket } from "../../src/launch/messages.ts";
import { baseName, ROOT } from "../../src/model/path.ts";
import { restyled } from "../../src/plot/compose.ts";
import type { LayerData } from "../../src/plot/data/layer-data.ts";
import type { Layer, View } from "../../src/plot/document/view.ts";
import { cssOf } from "../../src/plot/drawing/color.ts";
import type { ThemeName } from "../../src/plot/drawing/theme.ts";
import { THEMES } from "../../src/plot/drawing/theme.ts";
import { edited, filesOf, settingsOf, withFilesRenumbered } from "../../src/plot/edit.ts";
import { withRangesAsMeant } from "../../src/plot/index-ranges.ts";
import { paintLayer } from "../../src/plot/layers/painting.ts";
import { dataKey } from "../../src/plot/load.ts";
import { DEFAULT_VIEW } from "../../src/plot/view.ts";
import { GRAPH, spaceNamedBy } from "../../src/plot/views/list.ts";
import { NO_FILE } from "../../src/reader/protocol.ts";
import { ask, send } from "../host/bridge.ts";
import { readerClient } from "../host/reader-client.ts";
import { fileById, openFiles, showOnly } from "./files.ts";
import { contextFor } from "./scene-loader.ts";
import type { SketchName } from "./sketches.ts";
import { confirmDone, getState, notify, selectedFile, selectedView } from "./store.ts";
import { changeView, openSketch, select } from "./views.ts";

const windowTheme = (): ThemeName => (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

/** The view of what is on the stage, be that a plot or the graph. */
export function stageView(state = getState()): View | undefined {
  const [file, view] = [selectedFile(state), selectedView(state)];
  if (view && (state.stage === "view" || !file)) return view;
  return file?.summary && edited(DEFAULT_VIEW, { view: GRAPH, file: file.id, data: [{ path: file.graphRoot }] });
}

export const themeOf = (view: View): ThemeName => view.theme ?? windowTheme();

/** A name for a file that is made of what is on the stage. */
export function suggestedName(view: View): string {
  const stem = selectedFile(getState())?.name.replace(/\.\w+$/, "");
  const [address] = settingsOf(view).data;
  return [stem, address && view.view !== GRAPH ? baseName(address.path) : view.view].filter(Boolean).join("-");
}

/** The numbers of a view's files, and the view with each named by its place among them. */
function withListedFiles(view: View): { files: number[]; view: View } {
  const files = filesOf(view);
  return { files, view: withFilesRenumbered(view, (file) => Math.max(0, files.indexOf(file))) };
}

export async function saveView(view: View): Promise<void> {
  const name = await ask({ type: "saveView", name: suggestedName(view), ...withListedFiles(view) });
  if (name) confirmDone(`Saved ${name}`);
}

function sketchFor(view: View): SketchName {
  const space = spaceNamedBy(view);
  if (space === "sphere") return "sky";
  return space === "polar" ? "polar" : "formula";
}

export async function showSavedView(
  saved: View,
  files: (FileTicket | undefined)[],
  isVersion1?: boolean,
): Promise<void> {
  const [file] = files;
  await openFiles(files.filter((ticket) => ticket !== undefined));
  if (file && !fileById(file.id)?.summary) return;
  const view = withFilesRenumbered(saved, (place) => files[place]?.id ?? NO_FILE);
  const {
    data: [address],
    formulas,
  } = settingsOf(view);
  if (file && (view.view === GRAPH || (!address && !formulas.length && spaceNamedBy(view) !== "sphere")))
    return showOnly({ file: file.id, path: address?.path ?? ROOT });
  const meant = await withRangesAsMeant(contextFor(view, {}), isVersion1);
  if (file && address) {
    const { dataset } = await readerClient.forFile(file.id)("field", { path: address.path, raw: true });
    await select({ file: file.id, path: dataset }, false);
  } else await openSketch(sketchFor(view));
  changeView(() => (address ? meant.view : edited(view, { file: NO_FILE })));
  for (const { text } of meant.notes) notify(text);
}

/** In the window a list of colours stretches over the bands; a command must give one for each. */
function withEveryColor(layer: Layer, data: LayerData | undefined): Layer {
  const { colors, levels } = layer;
  if (!Array.isArray(colors) || data?.needs.form !== "field" || levels.by === "auto" || levels.by === "step")
    return layer;
  const { plotted, paint } = paintLayer(data, THEMES.light, true);
  if (!plotted.length || paint.fill !== "bands" || paint.colors.length === colors.length) return layer;
  return { ...layer, colors: paint.colors.map(cssOf), reverseColors: false };
}

export function copyCommand(view: View): void {
  const state = getState();
  const { scene, view: served } = state.shown;
  const loaded = scene && served && dataKey(served) === dataKey(view) ? restyled(view, scene).layers : [];
  const layers = view.layers.map((layer, index) => withEveryColor(layer, loaded[index]));
  const theme = view.theme ?? (windowTheme() === "dark" ? "dark" : null);
  const listed = withListedFiles({ ...view, layers, theme });
  const [input, ...others] = listed.files.map(fileById);
  const saved = { view: listed.view, input, others: others.filter((other) => other !== undefined) };
  const words = ["isopleth", ...renderArguments(saved, state.stageSize)];
  send({ type: "copyText", text: shellLine(words, state.session.platform === "win32") });
  confirmDone("Copied the command");
}
