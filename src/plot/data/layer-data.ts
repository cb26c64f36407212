import type { Note } from "../../model/note.ts";
import type { ExactStatistics } from "../../reader/protocol.ts";
import type { LayerView } from "../document/view.ts";
import type { Point } from "../drawing/marks.ts";
import type { Transforms } from "../sampling/placement.ts";
import type { LoadContext } from "./cache/context.ts";
import { extremesOf } from "./fields/exact-statistics.ts";
import { type FieldData, loadField } from "./fields/field-data.ts";
import { type Exposure, refineField } from "./fields/refine.ts";
import { checkSameAxis, closedRound, outsideNotes, turnsOver } from "./follow/over-plane.ts";
import { type CurveData, loadCurves } from "./series/curve-data.ts";
import { type LineData, loadLines } from "./series/line-data.ts";
import type { AxisData } from "./subject/axis-data.ts";
import type { Needs } from "./subject/needs.ts";
import type { Subject } from "./subject/subject.ts";
import { type ComponentData, loadVectors } from "./vectors/vector-data.ts";

/** A layer with all that is known of it before its values are read. */
export interface LayerSubjects {
  /** Its place among the view's layers. */
  index: number;
  view: LayerView;
  needs: Needs;
  /** A layer that follows the lead has one for each of the lead's panels. None where it is hidden, or only formulas. */
  subjects: Subject[];
  /** The dimensions that move with the lead, or with the date. */
  following: number[];
  /** The name of its file, where that is not the lead's. */
  origin?: string;
  /** What the user should know of how it goes with the lead. */
  findings: Note[];
  /** Why it cannot be drawn. The other layers are drawn without it. */
  failure?: string;
}

/** A layer's data, ready to be drawn with any style, range and size. */
export interface LayerData extends LayerSubjects {
  fields: FieldData[];
  /** For each field, the two components of the vectors over it. */
  vectors?: ComponentData[][];
  /** For each field, where the colours must span values that were not read for the picture. */
  extremes?: (ExactStatistics | undefined)[];
  /** Over the lead's plane, what is added to its x and y each time that it is drawn: whole turns of longitude. */
  turns?: Point[];
  /** Radii over angles. */
  curves: CurveData[];
  lines?: LineData;
}

export const withoutData = (layer: LayerSubjects): LayerData => ({ ...layer, fields: [], curves: [] });

/** Enough to draw the whole layer, though perhaps coarsely. */
export async function loadLayer(context: LoadContext, layer: LayerSubjects): Promise<LayerData> {
  const { needs, subjects } = layer;
  if (needs.form === "table" || !subjects.length) return withoutData(layer);
  if (needs.form === "series") return { ...withoutData(layer), lines: await loadLines(context, subjects) };
  const flat = subjects.filter(({ geometry }) => geometry !== "curves");
  const round = subjects.filter(({ geometry }) => geometry === "curves");
  const [fields, curves, vectors] = await Promise.all([
    Promise.all(flat.map((subject) => loadField(context, subject))),
    Promise.all(round.map((subject) => loadCurves(context, subject, layer.index))),
    needs.vectors ? Promise.all(flat.map((subject) => loadVectors(context, subject))) : undefined,
  ]);
  return { ...layer, fields, vectors, curves: curves.flat() };
}

/** As `loadLayer`, for one that is drawn over a plane with these axes. */
export async function loadOverPlane(
  context: LoadContext,
  layer: LayerSubjects,
  axes: { x: AxisData; y: AxisData },
  scales: Transforms,
): Promise<LayerData> {
  const data = await loadLayer(context, {
    ...layer,
    subjects: layer.subjects.map((subject) => ({ ...subject, scales })),
  });
  const [first] = data.fields;
  if (!first) return data;
  checkSameAxis("x", first.x, axes.x);
  checkSameAxis("y", first.y, axes.y);
  const turns = turnsOver(first, axes);
  const findings = [...data.findings, ...outsideNotes(first, turns[0], axes)];
  if (turns.length === 1) return { ...data, turns, findings };
  const vectors = data.vectors?.map((components) => components.map(closedRound));
  return { ...data, turns, findings, fields: data.fields.map(closedRound), vectors };
}

/** Adds the detail that shows where each field is drawn; `exposures` has none for a field that is not. */
export async function refineLayer(
  context: LoadContext,
  layer: LayerData,
  exposures: (Exposure | undefined)[],
): Promise<LayerData> {
  const refined = async <Data extends FieldData>(data: Data, field: number): Promise<Data> => {
    const exposure = exposures[field];
    return exposure ? ((await refineField(context, data, exposure)) as Data) : data;
  };
  const fields: FieldData[] = [];
  const vectors: ComponentData[][] = [];
  for (const [i, data] of layer.fields.entries()) {
    fields.push(await refined(data, i));
    if (layer.vectors) vectors.push(await Promise.all(layer.vectors[i].map((component) => refined(component, i))));
  }
  const extremes = await Promise.all(fields.map((data) => extremesOf(context, data)));
  return { ...layer, fields, vectors: layer.vectors && vectors, extremes };
}
