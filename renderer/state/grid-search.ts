// Behind the picture: recalls the grids of what is on show, and looks for others where one is lacking.

import type { Extents, GridTrial } from "../../src/launch/messages.ts";
import { messageOf } from "../../src/model/errors.ts";
import type { Field } from "../../src/model/field.ts";
import { isAnonymous } from "../../src/model/grid-dims.ts";
import { PRIORITY } from "../../src/reader/protocol.ts";
import { ask, send } from "../host/bridge.ts";
import { readerClient } from "../host/reader-client.ts";
import { fileById } from "./files.ts";
import { endTrial, type GridState, offerGrid, recallGrid, tried, useGrids } from "./grids.ts";
import {
  type AppState,
  keyOf,
  leadSettings,
  type NodeRef,
  revisionsOf,
  selectedLineup,
  selectedSubjects,
  selectedView,
  useApp,
} from "./store.ts";

const MAX_OFFERS = 4;
const SEARCH_MILLISECONDS = 20_000;

let searched: string | undefined;

const extentsOf = ({ dims }: Field): Extents =>
  dims.map((dim) => ({ name: isAnonymous(dim) ? undefined : dim.name, size: dim.size }));

export function gridLack(state: AppState): Field["lacksGrid"] {
  return state.stage === "view" && !state.shown.error ? selectedSubjects(state)?.[0]?.field.lacksGrid : undefined;
}

/** Where the need is only possible, it is not mentioned until a file is found that fits. */
export function asksForGrid(
  file: number,
  lack: Field["lacksGrid"],
  { offers, dismissed }: Pick<GridState, "offers" | "dismissed">,
): boolean {
  return lack !== undefined && !dismissed.includes(file) && (lack.text !== undefined || offers.length > 0);
}

/** The file whose grid a dropped file would become: the one that the window asks one for. */
export function awaitingGrid(state = useApp.getState()): number | undefined {
  const file = leadNode(state)?.file;
  return file && asksForGrid(file, gridLack(state), useGrids.getState()) ? file : undefined;
}

export function leadNode(state: AppState): NodeRef | undefined {
  const { file, data } = leadSettings(state) ?? {};
  return file && data?.length ? { file, path: data[0].path } : undefined;
}

export async function takeDroppedGrid(file: number, trial: GridTrial): Promise<void> {
  const node = leadNode(useApp.getState());
  if (node?.file === file) await offerGrid(node, trial, true);
  else endTrial(trial);
}

/** A layer that could not be loaded has no field yet. */
async function recallFor(node: NodeRef, loaded: Field | undefined): Promise<void> {
  const isPlaced = loaded && !loaded.lacksGrid && (loaded.geometry.positions || loaded.topology);
  if (isPlaced || fileById(node.file)?.grid) return;
  const field = loaded ?? (await readerClient.forFile(node.file)("field", { path: node.path, raw: true }));
  if (field.numeric && field.shape.length) await recallGrid(node, extentsOf(field));
}

async function search({ file, path }: NodeRef, field: Field, isCurrent: () => boolean): Promise<void> {
  const thorough = field.lacksGrid?.text !== undefined;
  const trials = await ask({ type: "gridCandidates", file, dims: extentsOf(field), thorough });
  const deadline = performance.now() + SEARCH_MILLISECONDS;
  for (const trial of trials) {
    const goesOn = isCurrent() && useGrids.getState().offers.length < MAX_OFFERS && performance.now() < deadline;
    if (!goesOn) {
      endTrial(trial);
      continue;
    }
    const { dims, fault } = await tried(trial, path, PRIORITY.preview);
    if (dims && !fault && isCurrent()) useGrids.setState(({ offers }) => ({ offers: [...offers, { ...trial, dims }] }));
  }
}

async function lookAround(state: AppState, isCurrent: () => boolean): Promise<void> {
  const fieldOf = (layer: number): Field | undefined =>
    state.shown.error ? undefined : selectedLineup(state)?.layers[layer].subjects[0]?.field;
  const { layers = [], lead = 0 } = selectedView(state) ?? {};
  for (const [layer, { file, data }] of layers.entries())
    if (data.length) await recallFor({ file, path: data[0].path }, fieldOf(layer));
  const [node, field] = [leadNode(state), fieldOf(lead)];
  if (node && field?.lacksGrid && !fileById(node.file)?.grid && isCurrent()) await search(node, field, isCurrent);
}

function update(state: AppState): void {
  const { shown, selection, files } = state;
  const view = selectedView(state);
  if (!view || shown.loading || shown.key !== keyOf(selection) || !(shown.error || selectedLineup(state))) return;
  const datasets = view.layers.map(({ file, data }) => [file, data[0]?.path]);
  const wanted = JSON.stringify([datasets, revisionsOf(state, view), files.map(({ id }) => id), gridLack(state)]);
  if (wanted === searched) return;
  searched = wanted;
  const isCurrent = (): boolean => searched === wanted;
  useGrids.setState({ offers: [], searching: true });
  void lookAround(state, isCurrent)
    .catch((error) => send({ type: "log", text: `looking for a grid file: ${messageOf(error)}` }))
    .finally(() => isCurrent() && useGrids.setState({ searching: false }));
}

export function startGridSearch(): void {
  useApp.subscribe(update);
}
