import { labelOf } from "../../model/field.ts";
import { colorBar } from "../drawing/color-bar.ts";
import { rectPath } from "../drawing/marks.ts";
import { mergeAxes } from "../load/axis-data.ts";
import type { FieldScene } from "../load/scene.ts";
import { heldText } from "../load/subject.ts";
import { type Paint, type PaintSubject, paintOf } from "../paint/paint.ts";
import { fullRange, mergeStatistics, type Statistics, statisticsOf } from "../paint/statistics.ts";
import type { Panel, Picture } from "../picture.ts";
import { formatNumber } from "../ticks/format.ts";
import type { View } from "../view/settings.ts";
import { type Canvas, Figure } from "./figure.ts";
import { gridSamplers, probeGrid } from "./grid-panel.ts";
import { Plane } from "./plane.ts";

export function paintSubjectOf({ fields, subjects, kind }: FieldScene): PaintSubject {
  const statistics = mergeStatistics(fields.map(({ overview }) => statisticsOf(overview.values)));
  return { quantity: subjects[0].field, statistics, heatmap: kind === "heatmap" };
}

/** Why a panel is blank or flat, if it is. */
function dullness(statistics: Statistics, paint: Paint, reduced: boolean): string | undefined {
  const subject = reduced ? "sampled value" : "value";
  if (!statistics.count) return `Every ${subject} is missing`;
  if (!fullRange(statistics, paint.transform))
    return `No ${subject} is above 0, as a ${paint.transform.kind} scale needs`;
  return statistics.min === statistics.max && paint.fill !== "rgb"
    ? `Every ${subject} is ${formatNumber(statistics.min, 7)}`
    : undefined;
}

/** Contours and heatmaps over straight axes. */
export function composeFieldPlot(view: View, scene: FieldScene, canvas: Canvas): Picture {
  const { fields, subjects } = scene;
  const { field } = subjects[0];
  const painted = paintSubjectOf(scene);
  const { statistics, heatmap } = painted;
  const paint = paintOf(view, canvas.pen.theme, painted);
  const figure = new Figure(view, canvas);
  const plane = new Plane(
    figure,
    { x: mergeAxes(fields.map(({ x }) => x)), y: mergeAxes(fields.map(({ y }) => y)) },
    true,
  );
  const oneField = subjects.every((subject) => subject.field.path === field.path);
  const oneSlice = subjects.every((subject) => heldText(subject) === heldText(subjects[0]));
  const units = subjects.every((subject) => subject.field.units === field.units) ? field.units : undefined;
  const barTitle = view.valueLabel ?? (oneField ? labelOf({ ...field, title: field.name.trim() }) : (units ?? ""));
  const keyed = paint.fill !== "rgb" && statistics.max > statistics.min;
  const frames = plane.layOut({
    title: oneField ? field.title : "",
    subtitle: oneSlice ? heldText(subjects[0]) : "",
    captions: subjects.map((subject) =>
      [oneField ? "" : labelOf(subject.field), oneSlice ? "" : heldText(subject)].filter(Boolean).join(",  "),
    ),
    legend: keyed && view.legend !== "none" ? colorBar(figure.placer, paint, barTitle, view.legend) : undefined,
  });
  const panels = frames.map((base, i): Panel => {
    const data = fields[i];
    figure.backdrop.push({ kind: "path", d: rectPath(base.frame), fill: canvas.pen.theme.frame, crisp: true });
    const message = dullness(statisticsOf(data.overview.values), paint, data.overview.reduced);
    if (message) figure.announce(base.frame, message);
    const samplers = gridSamplers(data, view.interpolation ?? (heatmap ? "nearest" : "linear"));
    return {
      ...base,
      layers: [{ kind: "field", samplers, paint, labels: view.labels }],
      marks: [],
      probe: (point) => probeGrid(data, i, base.space, point),
    };
  });
  const reduced = fields.some(({ overview, detail }) => (detail ?? overview).reduced);
  return figure.picture(panels, [
    ...new Set(fields.flatMap(({ notes }) => notes)),
    ...(reduced ? ["reduced: zoom in for every sample"] : []),
  ]);
}
