import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { type BrowserWindow, dialog } from "electron";
import { FILE_TYPES } from "../src/launch/file-types.ts";
import { dataPathsOf, type Input, type SavedView } from "../src/launch/messages.ts";
import { readViewFile } from "../src/launch/view-file.ts";

const DATA_FILTERS = [
  {
    name: "HDF5, NetCDF, CDF and saved views",
    extensions: [...FILE_TYPES.flatMap(({ extensions }) => extensions), "hdf", "mat", "h5ad"],
  },
  { name: "All files", extensions: ["*"] },
];

export async function chooseFiles(window: BrowserWindow, defaultPath: string | undefined): Promise<string[]> {
  return (
    await dialog.showOpenDialog(window, {
      properties: ["openFile", "multiSelections"],
      filters: DATA_FILTERS,
      defaultPath,
    })
  ).filePaths;
}

export async function chooseGridFile(window: BrowserWindow, { path, grid }: Input): Promise<string | undefined> {
  const title = `The grid of ${basename(path)}`;
  // Grid files have extensions of their own, or none.
  return (await dialog.showOpenDialog(window, { title, defaultPath: dirname(grid ?? path) })).filePaths[0];
}

async function located(window: BrowserWindow, path: string, viewPath: string): Promise<string | undefined> {
  if (existsSync(path)) return path;
  const { response } = await dialog.showMessageBox(window, {
    type: "question",
    message: `Where is ${basename(path)}?`,
    detail: `${basename(viewPath)} shows data from ${path}, which is not there.`,
    buttons: ["Locate…", "Cancel"],
    cancelId: 1,
  });
  const options = { title: `Locate ${basename(path)}`, defaultPath: dirname(viewPath), filters: DATA_FILTERS };
  return response === 0 ? (await dialog.showOpenDialog(window, options)).filePaths[0] : undefined;
}

/** A saved view, with its data files where they are now; undefined if the user does not find them. */
export async function openViewFile(window: BrowserWindow, path: string): Promise<SavedView | undefined> {
  const saved = readViewFile(path);
  const places = new Map<string | undefined, string>();
  for (const stored of new Set(dataPathsOf(saved))) {
    const place = await located(window, stored, path);
    if (!place) return undefined;
    places.set(stored, place);
  }
  const moved = (input: Input): Input => ({
    ...input,
    path: places.get(input.path) ?? input.path,
    other: places.get(input.other),
    grid: places.get(input.grid),
  });
  return { ...saved, input: saved.input && moved(saved.input), others: saved.others?.map(moved) };
}
