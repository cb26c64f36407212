import type { MenuCommand } from "../../src/launch/messages.ts";
import { closeFile } from "./files.ts";
import { getState, setState } from "./store.ts";
import { editView, redo, UNZOOMED, undo } from "./views.ts";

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

export const COMMANDS: Record<MenuCommand, () => void> = {
  closeFile() {
    const { selection } = getState();
    if (selection) closeFile(selection.file);
  },
  undo: () => textOr("undo", undo),
  redo: () => textOr("redo", redo),
  showGraph: () => setState({ stage: "graph" }),
  resetZoom() {
    if (getState().stage === "graph") window.dispatchEvent(new Event(FIT_GRAPH_EVENT));
    else editView(UNZOOMED);
  },
  search: () => document.querySelector<HTMLElement>("input[type=search]")?.focus(),
};
