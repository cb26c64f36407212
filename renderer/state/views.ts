import { messageOf } from "../../src/model/errors.ts";
import type { LayerView, View } from "../../src/plot/document/view.ts";
import { edited, editedEveryLayer, settingsOf } from "../../src/plot/edit.ts";
import type { SettingName } from "../../src/plot/settings.ts";
import { DEFAULT_VIEW } from "../../src/plot/view.ts";
import { NO_FILE } from "../../src/reader/protocol.ts";
import { fileById, reveal } from "./files.ts";
import { followingView, isUntouched } from "./first-views.ts";
import type { SketchName } from "./sketches.ts";
import { firstView } from "./sketches.ts";
import {
  editedLayer,
  getState,
  type History,
  keyOf,
  type NodeRef,
  notify,
  selectedHistory,
  setState,
} from "./store.ts";

const MAX_UNDO_STEPS = 200;
const GESTURE_MILLISECONDS = 700;
/** Starts the name of a gesture that is one step of undo however slow it is. */
export const DRAG = "drag";

export const UNZOOMED = {
  xRange: null,
  yRange: null,
  center: null,
  zoom: null,
  shift: [0, 0],
  camera: DEFAULT_VIEW.camera,
} satisfies Partial<LayerView>;

export const isZoomed = (view: View): boolean =>
  view.layers.some((_, layer) =>
    Object.entries(UNZOOMED).some(
      ([name, value]) => String(settingsOf(view, layer)[name as SettingName]) !== String(value),
    ),
  );

/** Counts the calls of `select`, so that one that has had to wait gives way to a later one. */
let selections = 0;

/** Selects a node. A dataset shows its view at once, unless `stay` keeps the graph on the stage, as a comparison does. */
export async function select(node: NodeRef, stay = Boolean(fileById(node.file)?.pair)): Promise<void> {
  try {
    if (fileById(node.file)?.summary) await reveal(node);
  } catch (error) {
    notify(messageOf(error));
    return;
  }
  const isDataset = node.file === NO_FILE || fileById(node.file)?.outline.entries.get(node.path)?.kind === "dataset";
  const key = keyOf(node);
  const turn = ++selections;
  const following = isDataset ? followingView(node) : undefined;
  const carried = following && (await following);
  if (turn !== selections || (node.file !== NO_FILE && following && !fileById(node.file))) return;
  setState(({ histories, lastPlotted, selection, chosenLayer }) => ({
    selection: node,
    lastPlotted: isDataset ? node : lastPlotted,
    chosenLayer: keyOf(selection) === key ? chosenLayer : undefined,
    stage: isDataset && !stay ? "view" : "graph",
    probe: undefined,
    histories:
      isDataset && (!histories[key] || (carried && isUntouched(histories[key])))
        ? { ...histories, [key]: { past: [], present: carried ?? firstView(node), future: [] } }
        : histories,
  }));
}

function updateHistory(change: (history: History) => History): void {
  const state = getState();
  const history = selectedHistory(state);
  if (history) setState({ histories: { ...state.histories, [keyOf(state.selection)]: change(history) } });
}

/** Changes that follow closely under one `gesture` name make one step of undo. */
export function changeView(change: (view: View) => View, gesture?: string): void {
  updateHistory((history) => {
    const { past, present } = history;
    const next = change(present);
    if (JSON.stringify(next) === JSON.stringify(present)) return history;
    const at = performance.now();
    const continues =
      gesture &&
      history.gesture?.name === gesture &&
      (gesture.startsWith(DRAG) || at - history.gesture.at < GESTURE_MILLISECONDS);
    return {
      past: continues ? past : [...past, present].slice(-MAX_UNDO_STEPS),
      present: next,
      future: [],
      gesture: gesture ? { name: gesture, at } : undefined,
    };
  });
}

/** Changes the picture's settings, and those of one layer: the lead, unless it is given. */
export function editLayer(layer: number | undefined, patch: Partial<LayerView>, gesture?: string): void {
  changeView((view) => edited(view, patch, layer), gesture);
}

/** As `editLayer`, for the layer that the panel shows. */
export const editView = (patch: Partial<LayerView>, gesture?: string): void =>
  editLayer(editedLayer(getState()), patch, gesture);

export const resetZoom = (): void => changeView((view) => edited(editedEveryLayer(view, { yRange: null }), UNZOOMED));

export function undo(): void {
  updateHistory((history) => {
    const { past, present, future } = history;
    return past.length
      ? { past: past.slice(0, -1), present: past[past.length - 1], future: [present, ...future] }
      : history;
  });
}

export function redo(): void {
  updateHistory((history) => {
    const { past, present, future } = history;
    return future.length ? { past: [...past, present], present: future[0], future: future.slice(1) } : history;
  });
}

export function resetView(): void {
  const { selection } = getState();
  if (selection) changeView(() => firstView(selection));
}

export const openSketch = (name: SketchName): Promise<void> => select({ file: NO_FILE, path: name });
