import { DataError, UsageError } from "../model/errors.ts";
import type { Note } from "../model/note.ts";
import type { ExactStatistics } from "../reader/protocol.ts";
import type { LoadContext } from "./data/cache/context.ts";
import { type GridData, loadGrid } from "./data/fields/grid-data.ts";
import type { HealpixData } from "./data/fields/healpix-data.ts";
import { loadHealpix } from "./data/fields/healpix-data.ts";
import type { MeshData } from "./data/fields/mesh-data.ts";
import { loadMesh } from "./data/fields/mesh-data.ts";
import type { PointData } from "./data/fields/point-data.ts";
import { loadPoints } from "./data/fields/point-data.ts";
import type { CurveData } from "./data/series/curve-data.ts";
import { loadCurves } from "./data/series/curve-data.ts";
import { type LineData, loadLines } from "./data/series/line-data.ts";
import { loadSubject, type Subject } from "./data/subject/subject.ts";
import type { Heading } from "./data/vectors/heading.ts";
import { loadVectors } from "./data/vectors/vector-data.ts";
import { fieldFormulas, recipesOf } from "./document/formulas.ts";
import type { ViewKind } from "./document/settings.ts";
import { DATA_SETTINGS, type SettingName, type View } from "./document/settings.ts";
import type { Scenery } from "./views/sphere/globe.ts";
import { withScenery } from "./views/sphere/scenery.ts";

export type FieldData = (GridData | MeshData | PointData | HealpixData) & {
  findings?: Note[];
  /** For a vector's component. */
  heading?: Heading;
};

interface SceneBase {
  /** The view that the data was read for. */
  view: View;
  subjects: Subject[];
}

export interface FieldScene extends SceneBase {
  kind: Exclude<ViewKind, "graph" | "line" | "table">;
  /** Empty where the view has only formulas in x and y, which need no reading. */
  fields: FieldData[];
  picked?: LineScene[];
  /** For each field, where the colours must span values that were not read for the picture. */
  extremes?: (ExactStatistics | undefined)[];
  scenery?: Scenery;
  /** For each field, the two components of the vectors over it. */
  vectors?: FieldData[][];
  /** The datasets that a polar view shows as curves. */
  curves?: CurveData[];
}

export interface LineScene extends SceneBase {
  kind: "line";
  lines: LineData;
  /** The index of a sample to point out. */
  marked?: number;
}

export interface TableScene extends SceneBase {
  kind: "table";
}

/** The data of a view, ready to be drawn with any style, range and size. */
export type Scene = FieldScene | LineScene | TableScene;

/** Equal for views that show the same data, whatever their style and ranges. */
export function dataKey(view: View): string {
  return JSON.stringify([
    view.data,
    recipesOf(view),
    ...Object.keys(DATA_SETTINGS).map((name) => view[name as SettingName]),
  ]);
}

export async function loadSubjects(context: LoadContext): Promise<Subject[]> {
  const { view } = context;
  if (view.difference && fieldFormulas(view).length)
    throw new UsageError("a formula cannot be taken of the difference between two files");
  const recipes = recipesOf(view);
  const wanted = view.data.flatMap((address) =>
    (recipes.length ? recipes : [undefined]).map((recipe) => ({ address, recipe })),
  );
  if (!wanted.length) return [];
  const leader = await loadSubject(context, wanted[0].address, undefined, wanted[0].recipe);
  return [
    leader,
    ...(await Promise.all(
      wanted.slice(1).map(({ address, recipe }) => loadSubject(context, address, leader.kind, recipe)),
    )),
  ];
}

export function loadField(context: LoadContext, subject: Subject): Promise<FieldData> {
  if (subject.geometry === "curves") throw new DataError(`${subject.field.path} is a curve, not a field`);
  return { grid: loadGrid, mesh: loadMesh, points: loadPoints, healpix: loadHealpix }[subject.geometry](
    context,
    subject,
  );
}

async function loadFields(context: LoadContext, kind: FieldScene["kind"], subjects: Subject[]): Promise<FieldScene> {
  const { view } = context;
  const flat = subjects.filter(({ geometry }) => geometry !== "curves");
  const [fields, curves, vectors] = await Promise.all([
    Promise.all(flat.map((subject) => loadField(context, subject))),
    Promise.all(subjects.filter((subject) => !flat.includes(subject)).map((subject) => loadCurves(context, subject))),
    view.vectors === "none" || kind === "surface"
      ? undefined
      : Promise.all(flat.map((subject) => loadVectors(context, subject))),
  ]);
  return withScenery(context, { kind, view, subjects, fields, vectors, curves: curves.flat() });
}

/** Enough to draw the whole picture, though perhaps coarsely. */
export async function loadScene(context: LoadContext, subjects: Subject[]): Promise<Scene> {
  const { view } = context;
  const kind = subjects[0]?.kind ?? view.view ?? "contour";
  if (kind !== "line" && kind !== "table" && kind !== "graph") return loadFields(context, kind, subjects);
  if (!subjects.length) throw new UsageError(`the ${kind} view needs a dataset`);
  return kind === "line"
    ? { kind, view, subjects, lines: await loadLines(context, subjects) }
    : { kind: "table", view, subjects };
}

function sameContent(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!a || !b || typeof a !== "object" || typeof b !== "object" || ArrayBuffer.isView(a)) return false;
  const [left, right] = [a, b].map((own) => (own instanceof Map ? [...own] : own) as Record<string, unknown>);
  return Object.keys({ ...left, ...right }).every((key) => sameContent(left[key], right[key]));
}

/** Whether two loads gave the same data, as they do when a change of the view reads nothing. */
export const sameScene = (a: Scene, b: Scene): boolean => sameContent({ ...a, view: null }, { ...b, view: null });
