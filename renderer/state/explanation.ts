// Keeps `explanation` in step with what the stage shows. It is worked out behind the picture.

import { messageOf } from "../../src/model/errors.ts";
import { warning } from "../../src/model/note.ts";
import { layoutFactsOf } from "../../src/plot/explain/layout-facts.ts";
import { notesOn } from "../../src/plot/explain/notes.ts";
import { dataKey } from "../../src/plot/load.ts";
import { PRIORITY } from "../../src/reader/protocol.ts";
import { keepingReader, openFilesWith } from "./cache.ts";
import { contextFor } from "./scene-loader.ts";
import { type AppState, keyOf, revisionsOf, selectedView, setState, useApp } from "./store.ts";

let explained: string | undefined;
let controller: AbortController | undefined;

function update(state: AppState): void {
  const { shown, selection, playing } = state;
  const { key, lineup, error, loading } = shown;
  const view = error ? selectedView(state) : shown.view;
  if (!selection || !view || !lineup || key !== keyOf(selection) || loading) return;
  const wanted = JSON.stringify([key, revisionsOf(state, view), dataKey(view), error, playing]);
  if (wanted === explained) return;
  explained = wanted;
  controller?.abort();
  controller = new AbortController();
  const { signal } = controller;
  const scene = error ? undefined : shown.scene;
  const facts = scene && layoutFactsOf(scene);
  // Less urgent requests get no turn between frames, and a notice must not fall behind them.
  const priority = playing === undefined ? PRIORITY.statistics : PRIORITY.picture;
  const files = { ...openFilesWith({}), readerOf: (file: number) => keepingReader(file, { signal, priority }) };
  void notesOn({ ...contextFor(view, {}), files }, lineup, scene)
    .catch((fault) => [warning(`what the valid range hides cannot be counted: ${messageOf(fault)}`)])
    .then((notes) => signal.aborted || setState({ explanation: { key, facts, notes } }));
}

export function startExplaining(): void {
  useApp.subscribe(update);
}
