// Keeps `explanation` in step with what the stage shows. It is worked out behind the picture.
import { messageOf } from "../../src/model/errors.ts";
import { warning } from "../../src/model/note.ts";
import { layoutFactsOf } from "../../src/plot/explain/layout-facts.ts";
import { notesOn } from "../../src/plot/explain/notes.ts";
import { dataKey } from "../../src/plot/load.ts";
import { PRIORITY } from "../../src/reader/protocol.ts";
import { contextFor } from "./scene-loader.ts";
import { type AppState, keyOf, selectedFile, selectedView, setState, useApp } from "./store.ts";

let explained: string | undefined;
let controller: AbortController | undefined;

function update(state: AppState): void {
  const { shown, selection, playing } = state;
  const { key, subjects, error, loading } = shown;
  const view = error ? selectedView(state) : shown.view;
  if (!selection || !view || !subjects || key !== keyOf(selection) || loading) return;
  const wanted = JSON.stringify([key, selectedFile(state)?.revision, dataKey(view), error, playing]);
  if (wanted === explained) return;
  explained = wanted;
  controller?.abort();
  controller = new AbortController();
  const { signal } = controller;
  const scene = error ? undefined : shown.scene;
  const facts = scene && layoutFactsOf(scene);
  // Less urgent requests get no turn between frames, and a notice must not fall behind them.
  const priority = playing === undefined ? PRIORITY.statistics : PRIORITY.picture;
  void notesOn(contextFor(selection.file, view, { signal, priority }), subjects, scene)
    .catch((fault) => [warning(`what the valid range hides cannot be counted: ${messageOf(fault)}`)])
    .then((notes) => signal.aborted || setState({ explanation: { key, facts, notes } }));
}

export function startExplaining(): void {
  useApp.subscribe(update);
}
