import type { CommandName, PageCommand } from "../../src/launch/commands.ts";
import { COMMAND_NAMES, isMainCommand } from "../../src/launch/commands.ts";
import { messageOf } from "../../src/model/errors.ts";
import { isPicture } from "../../src/plot/compose.ts";
import { animatedDial, type Dial, dialsOf } from "../../src/plot/dials.ts";
import type { View } from "../../src/plot/document/view.ts";
import { GRAPH } from "../../src/plot/views/list.ts";
import { NO_FILE } from "../../src/reader/protocol.ts";
import { send } from "../host/bridge.ts";
import { copyCsv, copyPython, shownSubjects } from "./copies.ts";
import { copyImage } from "./exports.ts";
import { closeFile } from "./files.ts";
import { togglePlaying } from "./player.ts";
import { copyCommand, saveView, stageView } from "./saved-views.ts";
import type { AppState } from "./store.ts";
import { getState, notify, selectedFile, selectedLineup, setState, useApp } from "./store.ts";
import { redo, resetZoom, undo } from "./views.ts";

export const FIT_GRAPH_EVENT = "isopleth:fit-graph";

/** In a text field, undo belongs to the text. */
function textOr(action: "undo" | "redo", otherwise: () => void): void {
  const { activeElement } = document;
  const typing =
    activeElement instanceof HTMLInputElement &&
    ["text", "search"].includes(activeElement.type) &&
    activeElement.dataset.saved !== "true";
  if (typing) document.execCommand(action);
  else otherwise();
}

interface Action {
  run(): unknown;
  /** Without it, always. */
  enabled?(state: AppState): unknown;
}

function showsPicture(state: AppState): boolean {
  const view = stageView(state);
  return (
    view?.view === GRAPH || Boolean(view && state.shown.scene && isPicture(state.shown.scene) && !state.shown.error)
  );
}

const ofStage = (run: (view: View) => unknown, enabled: Action["enabled"] = showsPicture): Action => ({
  enabled,
  run: () => run(stageView() as View),
});
const opens = (dialog: AppState["dialog"], enabled?: Action["enabled"]): Action => ({
  enabled,
  run: () => setState({ dialog }),
});
function playableDials(state: AppState): Dial[] {
  const lineup = state.stage === "view" ? selectedLineup(state) : undefined;
  return lineup ? dialsOf(lineup) : [];
}

const ACTIONS: Record<PageCommand, Action> = {
  compare: opens("compare"),
  saveView: ofStage(saveView, stageView),
  exportFigure: opens("figure", showsPicture),
  exportData: opens("data", (state) => selectedFile(state)?.summary && !selectedFile(state)?.pair),
  closeFile: { enabled: ({ selection }) => selection, run: () => closeFile(getState().selection?.file ?? NO_FILE) },
  undo: { run: () => textOr("undo", undo) },
  redo: { run: () => textOr("redo", redo) },
  copyImage: ofStage(copyImage),
  copyCommand: ofStage(copyCommand),
  copyCsv: { enabled: (state) => shownSubjects(state).length, run: copyCsv },
  copyPython: { enabled: (state) => shownSubjects(state).length, run: copyPython },
  search: {
    enabled: ({ files }) => files.length,
    run: () => document.querySelector<HTMLElement>("input[type=search]")?.focus(),
  },
  palette: opens("palette"),
  showGraph: { enabled: selectedFile, run: () => setState({ stage: "graph" }) },
  resetZoom: {
    enabled: showsPicture,
    run: () => (stageView()?.view === GRAPH ? window.dispatchEvent(new Event(FIT_GRAPH_EVENT)) : resetZoom()),
  },
  play: {
    enabled: (state) => playableDials(state).length,
    run: () => togglePlaying(getState().playing ?? animatedDial(playableDials(getState()))),
  },
  about: opens("about"),
};

export function isEnabled(name: CommandName, state: AppState): boolean {
  return isMainCommand(name) || !ACTIONS[name].enabled || Boolean(ACTIONS[name].enabled(state));
}

export const enabledCommands = (state: AppState): CommandName[] =>
  COMMAND_NAMES.filter((name) => isEnabled(name, state));

/** Says what `work` throws in the status bar. */
export async function attempt(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    notify(messageOf(error));
  }
}

export function runCommand(name: CommandName): void {
  if (isMainCommand(name)) send({ type: "command", name });
  else if (isEnabled(name, getState())) void attempt(ACTIONS[name].run);
}

/** Greys out the menus' items that have nothing to work on. */
export function startMenuUpdates(): void {
  let sent = "";
  const update = (state: AppState): void => {
    const names = enabledCommands(state);
    if (names.join() !== sent) send({ type: "enableCommands", names });
    sent = names.join();
  };
  update(getState());
  useApp.subscribe(update);
}
