import { renderArguments, shellLine } from "../../src/launch/command-line.ts";
import type { FileTicket } from "../../src/launch/messages.ts";
import { baseName, ROOT } from "../../src/model/path.ts";
import type { View } from "../../src/plot/document/settings.ts";
import { cssOf } from "../../src/plot/drawing/color.ts";
import type { ThemeName } from "../../src/plot/drawing/theme.ts";
import { THEMES } from "../../src/plot/drawing/theme.ts";
import { paintSubjectOf, plottedIn } from "../../src/plot/layers/fields/plotted.ts";
import { paintOf } from "../../src/plot/paint/paint.ts";
import { DEFAULT_VIEW } from "../../src/plot/view.ts";
import { onSphere } from "../../src/plot/views/choice.ts";
import { NO_FILE } from "../../src/reader/protocol.ts";
import { ask, send } from "../host/bridge.ts";
import { readerClient } from "../host/reader-client.ts";
import { fileById, openFiles, showOnly } from "./files.ts";
import { confirmDone, getState, selectedFile, selectedView } from "./store.ts";
import { editView, openSketch, select } from "./views.ts";

const windowTheme = (): ThemeName => (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

/** The view of what is on the stage, be that a plot or the graph. */
export function stageView(state = getState()): View | undefined {
  const [file, view] = [selectedFile(state), selectedView(state)];
  if (view && (state.stage === "view" || !file)) return view;
  return file?.summary && { ...DEFAULT_VIEW, view: "graph", data: [{ path: file.graphRoot }] };
}

export const themeOf = (view: View): ThemeName => view.theme ?? windowTheme();

/** A name for a file that is made of what is on the stage. */
export function suggestedName(view: View): string {
  const stem = selectedFile(getState())?.name.replace(/\.\w+$/, "");
  return [stem, view.view === "graph" ? "graph" : view.data[0] ? baseName(view.data[0].path) : view.view]
    .filter(Boolean)
    .join("-");
}

export async function saveView(view: View): Promise<void> {
  const name = await ask({
    type: "saveView",
    file: getState().selection?.file ?? NO_FILE,
    name: suggestedName(view),
    view,
  });
  if (name) confirmDone(`Saved ${name}`);
}

export async function showSavedView(view: View, file: FileTicket | undefined): Promise<void> {
  if (file) await openFiles([file]);
  if (file && !fileById(file.id)?.summary) return;
  const [address] = view.data;
  if (file && (view.view === "graph" || (!address && !view.formulas.length && !onSphere(view.view))))
    return showOnly({ file: file.id, path: address?.path ?? ROOT });
  if (file && address) {
    const { dataset } = await readerClient.forFile(file.id)("field", { path: address.path, raw: true });
    await select({ file: file.id, path: dataset }, false);
  } else await openSketch(onSphere(view.view) ? "sky" : view.view === "polar" ? "polar" : "formula");
  editView(view);
}

/** In the window a list of colours stretches over the bands; a command must give one for each. */
function withEveryColor(view: View): View {
  const { scene } = getState().shown;
  if (!Array.isArray(view.colors) || !scene || scene.kind === "line" || scene.kind === "table") return view;
  const plotted = plottedIn(view, scene);
  const paint = plotted.length ? paintOf(view, THEMES.light, paintSubjectOf(scene, plotted)) : undefined;
  const counted = view.levels.by !== "auto" && view.levels.by !== "step";
  if (paint?.fill !== "bands" || !counted || paint.colors.length === view.colors.length) return view;
  return { ...view, colors: paint.colors.map(cssOf), reverseColors: false };
}

export function copyCommand(view: View): void {
  const state = getState();
  const shown = { ...withEveryColor(view), theme: view.theme ?? (windowTheme() === "dark" ? "dark" : null) };
  const words = ["isopleth", ...renderArguments(shown, selectedFile(state), state.stageSize)];
  send({ type: "copyText", text: shellLine(words, state.session.platform === "win32") });
  confirmDone("Copied the command");
}
