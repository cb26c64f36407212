import { create } from "zustand";
import type { FileTicket, Session } from "../../src/launch/messages.ts";
import type { NodeDifference } from "../../src/model/comparison.ts";
import type { FileSummary } from "../../src/model/source.ts";
import type { Subject } from "../../src/plot/data/subject/subject.ts";
import type { LayerView, View } from "../../src/plot/document/view.ts";
import type { Size } from "../../src/plot/drawing/marks.ts";
import { filesOf, settingsOf } from "../../src/plot/edit.ts";
import type { LayoutFacts } from "../../src/plot/explain/layout-facts.ts";
import type { LayerNote } from "../../src/plot/explain/notes.ts";
import type { Probe } from "../../src/plot/figure/picture.ts";
import type { Outline } from "../../src/plot/graph/outline.ts";
import { computesAlike } from "../../src/plot/reducing.ts";
import { DEFAULT_VIEW } from "../../src/plot/view.ts";
import { type Lineup, leadOf, type Scene } from "../../src/plot/views/common/scene.ts";
import { send } from "../host/bridge.ts";

export interface FileState extends FileTicket {
  summary?: FileSummary;
  error?: string;
  outline: Outline;
  /** The group that the graph starts from. */
  graphRoot: string;
  /** Of two compared files; `differences` is absent until the comparison is through. */
  comparison?: { tolerance: number; differences?: NodeDifference[] };
  /** Counts the changes on disk. */
  revision: number;
}

export interface NodeRef {
  file: number;
  path: string;
}

export interface History {
  past: View[];
  present: View;
  future: View[];
  /** What made the last change, and when: the steps of one drag undo together. */
  gesture?: { name: string; at: number };
}

/** What has been read for the selected dataset's view. */
export interface Shown {
  /** The selection that this belongs to. */
  key: string;
  lineup?: Lineup;
  scene?: Scene;
  /** The latest view that the scene serves. */
  view?: View;
  error?: string;
  loading: boolean;
}

/** Why the selection `key` is shown as it is. A picture that failed has no facts. */
export interface Explanation {
  key: string;
  facts?: LayoutFacts;
  notes: LayerNote[];
}

export interface RunningTask {
  label: string;
  fraction: number;
  controller: AbortController;
}

export interface AppState {
  files: FileState[];
  selection: NodeRef | undefined;
  /** Whether the stage shows the structure graph or the selected dataset. */
  stage: "graph" | "view";
  /** A view document for each dataset that has been shown. */
  histories: Record<string, History>;
  /** The layer whose settings the panel shows; undefined for the lead. */
  chosenLayer: number | undefined;
  /** The dataset whose picture was on the stage last, which is where a layer is added. */
  lastPlotted: NodeRef | undefined;
  shown: Shown;
  explanation: Explanation | undefined;
  stageSize: Size;
  probe: Probe | undefined;
  notes: string[];
  /** The places of the layers on show that have several samples to a pixel. */
  merged: number[];
  busy: boolean;
  progress: number | undefined;
  /** How far the better picture is, while a draft is on show. */
  sharpening: number | undefined;
  /** The place among the picture's dials of the one that is playing. */
  playing: number | undefined;
  /** How many times the usual rate of frames is played. */
  playSpeed: number;
  notice: { text: string; fault: boolean } | undefined;
  /** Long work that the user started, such as an export. */
  tasks: RunningTask[];
  dialog: "figure" | "data" | "compare" | "palette" | "about" | undefined;
  recent: string[];
  session: Session;
}

export const useApp = create<AppState>(() => ({
  files: [],
  selection: undefined,
  stage: "graph",
  histories: {},
  chosenLayer: undefined,
  lastPlotted: undefined,
  shown: { key: "", loading: false },
  explanation: undefined,
  stageSize: { width: 800, height: 600 },
  probe: undefined,
  notes: [],
  merged: [],
  busy: false,
  progress: undefined,
  sharpening: undefined,
  playing: undefined,
  playSpeed: 1,
  notice: undefined,
  tasks: [],
  dialog: undefined,
  recent: [],
  session: { panels: { left: 0, right: 0 }, platform: "", facts: [] },
}));

export const { getState, setState } = useApp;

export const keyOf = (node: NodeRef | undefined): string => (node ? `${node.file}:${node.path}` : "");
export const nodeOfKey = (key: string): NodeRef => ({
  file: Number.parseInt(key, 10),
  path: key.slice(key.indexOf(":") + 1),
});
export const selectedFile = ({ files, selection }: AppState): FileState | undefined =>
  files.find(({ id }) => id === selection?.file);
export const selectedHistory = ({ histories, selection }: AppState): History | undefined => histories[keyOf(selection)];
export const selectedView = (state: AppState): View | undefined => selectedHistory(state)?.present;

/** The settings of the selected view's lead, and of its picture. */
export function leadSettings(state: AppState): LayerView | undefined {
  const view = selectedView(state);
  return view && settingsOf(view);
}

/** The place of the layer that the panel edits. An undo may have taken the chosen one away. */
export function editedLayer(state: AppState): number {
  const { layers = [], lead = 0 } = selectedView(state) ?? {};
  return state.chosenLayer !== undefined && state.chosenLayer < layers.length ? state.chosenLayer : lead;
}

export const editedSettings = (state: AppState): LayerView =>
  settingsOf(selectedView(state) ?? DEFAULT_VIEW, editedLayer(state));

/** The layers of the selected view, once their datasets are known. Those of a view with other layers do not count. */
export function selectedLineup(state: AppState): Lineup | undefined {
  const { key, lineup } = state.shown;
  const view = selectedView(state);
  if (key !== keyOf(state.selection) || !lineup || lineup.layers.length !== view?.layers.length) return undefined;
  return lineup.lead === view.lead && computesAlike(view, lineup) ? lineup : undefined;
}

export function selectedSubjects(state: AppState): Subject[] | undefined {
  const lineup = selectedLineup(state);
  return lineup && leadOf(lineup).subjects;
}

export const selectedExplanation = ({ explanation, selection }: AppState): Explanation | undefined =>
  explanation?.key === keyOf(selection) ? explanation : undefined;

/** What a layer on show was read with. Its readout, table and statistics must agree with that. */
export function shownSettings({ shown: { view } }: AppState, layer?: number): LayerView {
  return (view && settingsOf(view, layer)) ?? settingsOf(DEFAULT_VIEW);
}

export const revisionOf = ({ files }: AppState, file: number | undefined): number =>
  files.find(({ id }) => id === file)?.revision ?? 0;

/** Changes when one of a view's files does. */
export const revisionsOf = (state: AppState, view: View): string =>
  filesOf(view)
    .map((file) => revisionOf(state, file))
    .join();

/** A fault stays in the status bar until it is dismissed. */
export function notify(text: string): void {
  setState({ notice: { text, fault: true } });
  send({ type: "log", text });
}

const CONFIRMATION_MILLISECONDS = 6000;

export function confirmDone(text: string): void {
  const notice = { text, fault: false };
  setState({ notice });
  setTimeout(() => getState().notice === notice && setState({ notice: undefined }), CONFIRMATION_MILLISECONDS);
}
