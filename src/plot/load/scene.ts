import { DataError } from "../../model/errors.ts";
import { DATA_SETTINGS, type SettingName, type View } from "../view/settings.ts";
import { mergeAxes, windowOf } from "./axis-data.ts";
import type { LoadContext } from "./context.ts";
import { type GridData, loadGrid, refineGrid } from "./grid-data.ts";
import { type LineData, loadLines, refineLines } from "./line-data.ts";
import { loadSubject, type Subject } from "./subject.ts";

export type FieldData = GridData;

interface SceneBase {
  /** The view that the data was read for. */
  view: View;
  subjects: Subject[];
}

export interface FieldScene extends SceneBase {
  kind: "contour" | "heatmap";
  fields: FieldData[];
}

export interface LineScene extends SceneBase {
  kind: "line";
  lines: LineData;
}

export interface TableScene extends SceneBase {
  kind: "table";
}

/** The data of a view, ready to be drawn with any style, range and size. */
export type Scene = FieldScene | LineScene | TableScene;

/** Equal for views that show the same data, whatever their style and ranges. */
export function dataKey(view: View): string {
  return JSON.stringify([view.data, ...Object.keys(DATA_SETTINGS).map((name) => view[name as SettingName])]);
}

export async function loadSubjects(context: LoadContext): Promise<Subject[]> {
  const [first, ...others] = context.view.data;
  if (!first) throw new DataError("there is nothing to plot: name a dataset");
  const leader = await loadSubject(context, first);
  return [leader, ...(await Promise.all(others.map((address) => loadSubject(context, address, leader.kind))))];
}

/** Enough to draw the whole picture, though perhaps coarsely. */
export async function loadScene(context: LoadContext, subjects: Subject[]): Promise<Scene> {
  const { view } = context;
  const { kind } = subjects[0];
  if (kind === "line") return { kind, view, subjects, lines: await loadLines(context, subjects) };
  if (kind === "contour" || kind === "heatmap")
    return { kind, view, subjects, fields: await Promise.all(subjects.map((subject) => loadGrid(context, subject))) };
  return { kind: "table", view, subjects };
}

/** Adds the detail that the view's ranges and size call for. */
export async function refineScene(context: LoadContext, scene: Scene): Promise<Scene> {
  const { view, size } = context;
  if (scene.kind === "table") return scene;
  if (scene.kind === "line")
    return { ...scene, lines: await refineLines(context, scene.lines, windowOf(view, "x", scene.lines.x)) };
  const [x, y] = (["x", "y"] as const).map((name) =>
    windowOf(view, name, mergeAxes(scene.fields.map((field) => field[name]))),
  );
  const fields: FieldData[] = [];
  for (const field of scene.fields) fields.push(await refineGrid(context, field, [x, y], [size.width, size.height]));
  return { ...scene, fields };
}
