import { create } from "zustand";
import type { FileTicket, Session } from "../../src/launch/messages.ts";
import type { NodeDifference } from "../../src/model/comparison.ts";
import type { Ignorable, Note } from "../../src/model/note.ts";
import type { FileSummary } from "../../src/model/source.ts";
import type { Subject } from "../../src/plot/data/subject/subject.ts";
import type { View } from "../../src/plot/document/settings.ts";
import type { Size } from "../../src/plot/drawing/marks.ts";
import type { LayoutFacts } from "../../src/plot/explain/layout-facts.ts";
import type { Probe } from "../../src/plot/figure/picture.ts";
import type { Outline } from "../../src/plot/graph/outline.ts";
import type { Scene } from "../../src/plot/load.ts";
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
  subjects?: Subject[];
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
  notes: Note[];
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
  shown: Shown;
  explanation: Explanation | undefined;
  stageSize: Size;
  probe: Probe | undefined;
  notes: string[];
  busy: boolean;
  progress: number | undefined;
  /** How far the better picture is, while a draft is on show. */
  sharpening: number | undefined;
  /** The dimension that is playing. */
  playing: number | undefined;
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
  shown: { key: "", loading: false },
  explanation: undefined,
  stageSize: { width: 800, height: 600 },
  probe: undefined,
  notes: [],
  busy: false,
  progress: undefined,
  sharpening: undefined,
  playing: undefined,
  notice: undefined,
  tasks: [],
  dialog: undefined,
  recent: [],
  session: { panels: { left: 0, right: 0 }, platform: "", facts: [] },
}));

export const { getState, setState } = useApp;

export const keyOf = (node: NodeRef | undefined): string => (node ? `${node.file}:${node.path}` : "");
export const selectedFile = ({ files, selection }: AppState): FileState | undefined =>
  files.find(({ id }) => id === selection?.file);
export const selectedHistory = ({ histories, selection }: AppState): History | undefined => histories[keyOf(selection)];
export const selectedView = (state: AppState): View | undefined => selectedHistory(state)?.present;

/** The subjects of the selected view, once they are known. */
export const selectedSubjects = ({ shown, selection }: AppState): Subject[] | undefined =>
  shown.key === keyOf(selection) ? shown.subjects : undefined;

export const selectedExplanation = ({ explanation, selection }: AppState): Explanation | undefined =>
  explanation?.key === keyOf(selection) ? explanation : undefined;

const NONE: Ignorable[] = [];

/** The rules that the data on show was read without. Its readout, table and statistics must agree with it. */
export const shownIgnore = ({ shown }: AppState): Ignorable[] => shown.view?.ignore ?? NONE;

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
