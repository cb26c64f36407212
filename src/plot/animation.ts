// Stepping through a dimension, for the play button and for movies.
import { range } from "d3-array";
import { DataError } from "../model/errors.ts";
import type { Interval } from "../model/transform.ts";
import { along, LINEAR, transformOf } from "../model/transform.ts";
import type { LoadContext } from "./data/cache/context.ts";
import { withHeldIndex } from "./data/subject/plan.ts";
import type { Subject } from "./data/subject/subject.ts";
import type { View } from "./document/settings.ts";
import { THEMES } from "./drawing/theme.ts";
import { evenChoice, paintSubjectOf, plottedIn } from "./layers/fields/plotted.ts";
import { loadScene, loadSubjects } from "./load.ts";
import type { PaintSubject } from "./paint/paint.ts";
import { paintOf } from "./paint/paint.ts";
import { mergeStatistics } from "./paint/statistics.ts";
import { extentOf } from "./sampling/grid.ts";
import { tidy } from "./scales/format.ts";

const SAMPLED_FRAMES = 7;

/** The view with `dim` at `position`. */
export function frameAt(view: View, subjects: Subject[], dim: number, position: number): View {
  const leaders = subjects.filter((_, i) => i % (subjects.length / view.data.length) === 0);
  return { ...view, data: withHeldIndex(view, leaders, dim, position) };
}

export const playableDims = ({ held, field }: Subject): number[] =>
  held.flatMap(({ dim }) => (field.shape[dim] > 1 ? [dim] : []));

/** The dimension of that name or number; without a name, time, or else the first that a slider moves through. */
export function animatedDim(subject: Subject | undefined, name?: string): number {
  const dims = subject ? playableDims(subject) : [];
  if (!subject || !dims.length) throw new DataError("the picture has no other dimension to play along");
  const all = subject.field.dims;
  if (name === undefined) return dims.find((dim) => all[dim].coordinate?.role === "time") ?? dims[0];
  const found = dims.find((dim) => all[dim].name === name || String(dim) === name);
  if (found === undefined)
    throw new DataError(
      `the picture cannot play along ${name}, only along ${dims.map((dim) => all[dim].name).join(", ")}`,
    );
  return found;
}

/** The settings that keep the scale still while `dim` plays, from a few of its frames. What the user fixed stays. */
export async function steadySettings(context: LoadContext, subjects: Subject[], dim: number): Promise<Partial<View>> {
  const { view } = context;
  const [{ kind, field }] = subjects;
  if (kind === "table" || (kind === "line" ? view.yRange : Array.isArray(view.valueRange))) return {};
  const lines: Float64Array[] = [];
  const painted: PaintSubject[] = [];
  for (const position of evenChoice(range(field.shape[dim]), SAMPLED_FRAMES)) {
    const own = { ...context, view: frameAt(view, subjects, dim, position) };
    const scene = await loadScene(own, await loadSubjects(own));
    if (scene.kind === "line") lines.push(...scene.lines.curves.map(({ points }) => points.y));
    else if (scene.kind !== "table" && scene.fields.length)
      painted.push(paintSubjectOf(scene, plottedIn(own.view, scene)));
  }
  if (kind === "line") {
    const log = view.yScale ? view.yScale === "log" : field.log;
    const extent = extentOf(lines, log ? 0 : undefined);
    return extent[0] < extent[1]
      ? { yRange: [-0.04, 1.04].map((share) => along(log ? transformOf("log") : LINEAR, extent, share)) as Interval }
      : {};
  }
  if (!painted.length) return {};
  const statistics = mergeStatistics(painted.map((own) => own.statistics));
  const { range: spanned, transform, levels, fill, names } = paintOf(view, THEMES.light, { ...painted[0], statistics });
  if (names || fill === "rgb" || fill === "domain" || !(statistics.max > statistics.min)) return {};
  const rounded: Interval = [tidy(spanned[0], 7), tidy(spanned[1], 7)];
  return {
    valueRange: rounded[0] === rounded[1] ? spanned : rounded,
    valueScale: transform.kind,
    ...(transform.kind === "symlog" && { symlogThreshold: transform.threshold }),
    ...(view.levels.by === "percentiles" && { levels: { by: "list", values: levels } }),
  };
}
