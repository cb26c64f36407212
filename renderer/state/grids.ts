// Giving a file its grid file, and taking it away.

import { create } from "zustand";
import type { Extents, FileTicket, GridTrial } from "../../src/launch/messages.ts";
import { messageOf } from "../../src/model/errors.ts";
import type { View } from "../../src/plot/document/view.ts";
import { edited, settingsOf } from "../../src/plot/edit.ts";
import { isStacked } from "../../src/plot/views/list.ts";
import { type GridFit, PRIORITY } from "../../src/reader/protocol.ts";
import { ask, send } from "../host/bridge.ts";
import { readerClient } from "../host/reader-client.ts";
import { fileChanged } from "./file-changes.ts";
import { fileById, updateFile } from "./files.ts";
import { getState, type NodeRef, setState } from "./store.ts";
import { UNZOOMED } from "./views.ts";

/** What there is to say of one file's grid. */
export interface GridNews {
  /** It has its grid because that was remembered. */
  recalled?: boolean;
  /** A grid that was not taken, and why. */
  refusal?: { trial: GridTrial; text: string; by: "memory" | "choice" | "drop" };
}

export interface GridState {
  news: Record<number, GridNews | undefined>;
  /** Those that fit the selected dataset. */
  offers: (GridTrial & { dims: Extents })[];
  searching: boolean;
  /** The files for which the user wants no grid. */
  dismissed: number[];
}

export const useGrids = create<GridState>(() => ({ news: {}, offers: [], searching: false, dismissed: [] }));

export const gridName = (path = ""): string => path.split(/[\\/]/).at(-1) ?? path;

export function setNews(file: number, told: GridNews | undefined): void {
  useGrids.setState(({ news }) => ({ news: { ...news, [file]: told } }));
}

export const endTrial = ({ id }: GridTrial): void => send({ type: "closeFile", id });

/** Whether the grid of a trial fits a dataset. It ends the trial's grant. */
export async function tried(trial: GridTrial, path: string, priority = PRIORITY.picture): Promise<GridFit> {
  try {
    return await readerClient.forFile(trial.id, { priority })("gridFit", { path });
  } catch (error) {
    return { holdsGrid: false, fault: messageOf(error) };
  } finally {
    endTrial(trial);
  }
}

/** Once the data lies elsewhere, the kind of picture and the zoom are chosen anew. A table stays one. */
function afresh(view: View, file: number): View {
  if (settingsOf(view).file !== file || isStacked(view) || view.view === "table") return view;
  return edited(view, { ...UNZOOMED, view: null, projection: null });
}

async function adopt({ id, grid }: FileTicket, news: GridNews | undefined, keepsViews = false): Promise<void> {
  const changes = fileById(id)?.grid !== grid;
  updateFile(id, () => ({ grid }));
  setNews(id, news);
  if (!changes) return;
  if (!keepsViews) {
    const fresh = Object.entries(getState().histories).map(([key, history]) => [
      key,
      { ...history, present: afresh(history.present, id) },
    ]);
    setState({ histories: Object.fromEntries(fresh) });
  }
  await fileChanged(id);
}

/** The user's choice, which is remembered along `dims`. */
export async function takeGrid(trial: GridTrial, dims: Extents | undefined): Promise<void> {
  await adopt(await ask({ type: "useGrid", trial: trial.id, dims }), undefined);
}

/** A file that was dropped may not be meant as a grid, and is opened if it holds none. */
export async function offerGrid({ file, path }: NodeRef, trial: GridTrial, dropped = false): Promise<void> {
  const { dims, fault = "", holdsGrid } = await tried(trial, path);
  if (dims) await takeGrid(trial, dims);
  else if (dropped && !holdsGrid) send({ type: "openTrial", trial: trial.id });
  else setNews(file, { refusal: { trial, text: fault, by: dropped ? "drop" : "choice" } });
}

export async function chooseGrid(node: NodeRef): Promise<void> {
  const trial = await ask({ type: "chooseGrid", file: node.file });
  if (trial) await offerGrid(node, trial);
}

/** Also forgets it, or the grid of `trial`, for files like this one. */
export async function removeGrid(file: number, trial?: GridTrial): Promise<void> {
  await adopt(await ask({ type: "removeGrid", file, trial: trial?.id }), undefined);
}

/** Gives a dataset's file the grid that was chosen for one like it, or says why not. */
export async function recallGrid({ file, path }: NodeRef, dims: Extents): Promise<void> {
  const { trial, isThere } = (await ask({ type: "recallGrid", file, dims })) ?? {};
  if (!trial) return;
  const { fault } = await tried(trial, path);
  if (fileById(file)?.grid) return;
  if (!fault) return adopt(await ask({ type: "useGrid", trial: trial.id }), { recalled: true }, true);
  const why = isThere ? `is not used: ${fault.replace(/^grid: /, "")}` : `is no longer at ${trial.path}`;
  const text = `The grid that was chosen for files like this ${why}`;
  setNews(file, { refusal: { trial, text, by: "memory" } });
}
