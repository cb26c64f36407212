import type { FloatArray } from "../../../model/values.ts";
import { readsBothParts } from "../../data/fields/complex-parts.ts";
import { type FieldData, hasOverview } from "../../data/fields/field-data.ts";
import type { LayerData } from "../../data/layer-data.ts";
import type { AxisData } from "../../data/subject/axis-data.ts";
import type { Subject } from "../../data/subject/subject.ts";
import { onSphere } from "../../data/subject/subject.ts";
import type { Heading } from "../../data/vectors/heading.ts";
import { plainFormulasOf } from "../../document/formulas.ts";
import type { LayerView } from "../../document/view.ts";
import type { Point } from "../../drawing/marks.ts";
import type { Reading } from "../../figure/picture.ts";
import type { PaintSubject } from "../../paint/paint.ts";
import type { Statistics } from "../../paint/statistics.ts";
import { mergeStatistics, statisticsOf } from "../../paint/statistics.ts";
import type { Edges } from "../../sampling/edges.ts";
import type { Viewing } from "../../sampling/fineness.ts";
import { extentOf, type Grid } from "../../sampling/grid.ts";
import type { Dots } from "../../sampling/placement.ts";
import type { Interpolation, Sampler } from "../../sampling/sampler.ts";
import type { Space } from "../../spaces/space.ts";
import { plottedCells } from "./plotted-cells.ts";
import { plottedFormula } from "./plotted-formula.ts";
import { plottedGrid } from "./plotted-grid.ts";
import { plottedHealpix } from "./plotted-healpix.ts";
import { plottedMesh } from "./plotted-mesh.ts";
import { plottedPoints } from "./plotted-points.ts";
import { plottedSweep } from "./plotted-sweep.ts";

/** A stored sample, or a formula's value. */
export interface Sample extends Reading {
  /** In data coordinates. */
  at: Point;
  index?: number[];
  /** Such as "cell 12". */
  which?: string;
}

export interface Extreme {
  at: Point;
  /** Where `valueAt` does not give it. */
  value?: number;
  /** Of those that were read. */
  sampled?: boolean;
}

/** What every kind of field offers to the pictures that show it. Points are in data coordinates. */
export interface Plotted {
  subject?: Subject;
  title: string;
  x: AxisData;
  y: AxisData;
  statistics: Statistics;
  /** The values in view stand for several samples each. */
  reduced: boolean;
  /** Some samples in view had no part in them. */
  skips?: boolean;
  notes: string[];
  /** For a vector's component. */
  heading?: Heading;
  samplers(interpolation: Interpolation, viewing: Viewing): Sampler[];
  /** For points that are drawn one by one, in place of samplers. */
  dots?: Dots;
  /** For values along a mesh's edges, in place of samplers. */
  edges?: Edges & { values: FloatArray };
  sampleAt(point: Point, space: Space): Sample | undefined;
  /** Where the sample with an index in each of the dataset's dimensions lies. */
  positionOf?(index: number[]): Point | undefined;
  /** Some of the samples' positions, which show how far they reach; absent where that is everywhere. */
  spread?(): Point[];
  /** Interpolated linearly; NaN where there is none. */
  valueAt(point: Point): number;
  /** The lowest and the highest sample. */
  extremes?(): Extreme[];
  /** Of complex values. */
  modulus?(): Plotted;
  /** The lines between the samples; undefined where there are more than `limit` pieces. */
  meshLines(limit: number): Point[][] | undefined;
}

/** The positions of the lowest and the highest of some values; none where all are missing or equal. */
export function extremePositions(values: FloatArray): number[] {
  const { min, max } = statisticsOf(values);
  return max > min ? [values.indexOf(min), values.indexOf(max)] : [];
}

/** Of the samples, where they are known: means span less. */
export function statisticsBehind({ values, summary }: Pick<Grid, "values" | "summary">): Statistics {
  if (summary?.statistics) return summary.statistics;
  const ofValues = statisticsOf(values);
  const [min, max] = extentOf([[ofValues.min, ofValues.max], summary?.peaks.map(({ value }) => value) ?? []]);
  return summary ? { ...ofValues, min, max } : ofValues;
}

/** Whether a field is best seen as cells of flat colour. */
export function looksTiled(subject: Subject, { interpolation, scatter }: LayerView): boolean {
  const { needs, field, geometry, sweep, mesh } = subject;
  if (geometry === "cells" && mesh?.topology.location === "face") {
    if (interpolation) return interpolation === "nearest";
    if (scatter === "contours") return false;
    return needs.samples ? needs.samples === "cells" || Boolean(field.categories) : !needs.heights;
  }
  if (needs.samples || needs.heights) return needs.samples === "cells";
  const skyImage = onSphere(subject) && field.geometry.surface === "sky" && geometry === "mesh";
  return geometry === "healpix" || skyImage || Boolean(sweep || field.categories || field.image);
}

export function basicsOf(
  data: FieldData & { heading?: Heading },
): Pick<Plotted, "subject" | "title" | "x" | "y" | "notes" | "heading"> {
  const { subject, x, y, notes, heading } = data;
  // Domain colouring shows the whole of a complex number, not the modulus that stands for it.
  const { title } = (readsBothParts(subject) && subject.complex) || subject.field;
  return { subject, title, x, y, notes, heading };
}

export function plottedOf(data: FieldData): Plotted {
  if (data.kind === "grid") return plottedGrid(data);
  if (data.kind === "cells") return plottedCells(data);
  if (data.kind === "sweep") return plottedSweep(data);
  if (data.kind === "healpix") return plottedHealpix(data);
  return data.kind === "mesh" ? plottedMesh(data) : plottedPoints(data);
}

/** Colours follow the overview, so that they hold still under a zoom; but a flat one would hide what the zoom finds. */
function withDetailIfFlat(overview: Statistics, data: FieldData): Statistics {
  if (overview.max > overview.min || !hasOverview(data) || data.overview.summary?.statistics) return overview;
  const details = data.kind === "healpix" ? [data.detail] : (data.details ?? []);
  return mergeStatistics([overview, ...details.flatMap((detail) => (detail ? [statisticsOf(detail.values)] : []))]);
}

/** A layer's fields, one for each panel. */
export function plottedIn({ view, needs, fields, extremes }: LayerData): Plotted[] {
  if (!fields.length) return plainFormulasOf(view).map((formula) => plottedFormula(view, needs, formula));
  return fields.map((data, i) => {
    const plotted = plottedOf(data);
    const [read, exact] = [withDetailIfFlat(plotted.statistics, data), extremes?.[i]];
    return { ...plotted, statistics: exact ? { ...read, ...exact } : read };
  });
}

export function paintSubjectOf({ view, needs, subjects: [subject] }: LayerData, plotted: Plotted[]): PaintSubject {
  return {
    quantity: subject?.field ?? { formula: true },
    statistics: mergeStatistics(plotted.map(({ statistics }) => statistics)),
    heatmap:
      (subject ? looksTiled(subject, view) : needs.samples === "cells") ||
      Boolean(plotted[0]?.dots ?? plotted[0]?.edges),
    complex: subject && readsBothParts(subject),
  };
}
