import { labelOf } from "../../../model/field.ts";
import { mergeAxes } from "../../data/subject/axis-data.ts";
import { heldText } from "../../data/subject/subject.ts";
import { equationsOf } from "../../document/formulas.ts";
import type { View } from "../../document/settings.ts";
import type { Placement } from "../../drawing/legend.ts";
import { entryLegend, insetLegend } from "../../drawing/legend.ts";
import type { Mark, Point } from "../../drawing/marks.ts";
import { rectPath } from "../../drawing/marks.ts";
import { colorBar } from "../../figure/color-bar.ts";
import type { Canvas, FigureSpec } from "../../figure/figure.ts";
import { Figure } from "../../figure/figure.ts";
import type { Layout, Site } from "../../figure/layout.ts";
import type { Layer, Panel, Picture, Probe } from "../../figure/picture.ts";
import { Plane } from "../../figure/plane.ts";
import { dullness } from "../../layers/fields/dullness.ts";
import {
  dotScale,
  equationLayer,
  fieldLayerOf,
  meshMarks,
  pickMarks,
  sizeKey,
} from "../../layers/fields/field-layers.ts";
import type { Plotted } from "../../layers/fields/plotted.ts";
import { paintSubjectOf, plottedIn, plottedOf } from "../../layers/fields/plotted.ts";
import { formulaAxes } from "../../layers/fields/plotted-formula.ts";
import { flowOf } from "../../layers/vectors/flow.ts";
import { arrowKey, vectorMarks } from "../../layers/vectors/vector-marks.ts";
import type { FieldScene } from "../../load.ts";
import type { Paint, PaintSubject } from "../../paint/paint.ts";
import { paintOf } from "../../paint/paint.ts";
import { DEFAULT_VIEW } from "../../view.ts";
import { onSphere } from "../choice.ts";
import { CurvePlot } from "../polar/curve-plot.ts";
import type { PolarCurve } from "../polar/curves.ts";
import { polarCurvesOf } from "../polar/curves.ts";
import { PolarLayout } from "../polar/polar-layout.ts";
import { globeSolid } from "../sphere/globe-solid.ts";
import { SphereLayout } from "../sphere/sphere-layout.ts";
import { curveStyle } from "./line-plot.ts";

/** For curves over a field: none of the default colour map's. */
const OVERLAY_COLORS = ["#ff4040", "#ffffff", "#ff9f1c", "#ff70d9", "#000000"];

/** The title, captions and colour bar: what the panels share stands once. */
export function headingsOf(
  figure: Figure,
  plotted: Plotted[],
  { statistics, complex }: PaintSubject,
  paint: Paint,
): Omit<FigureSpec, "margins" | "aspect"> {
  const { view } = figure;
  const [first] = plotted;
  const field = first?.subject?.field;
  const slices = plotted.map(({ subject }) => (subject ? heldText(subject) : ""));
  const oneField = plotted.every(({ subject, title }) => subject?.field.path === field?.path && title === first.title);
  const oneSlice = slices.every((slice) => slice === slices[0]);
  const units = plotted.every(({ subject }) => subject?.field.units === field?.units) ? field?.units : undefined;
  const name = complex
    ? "phase; the modulus doubles with each ring"
    : field && oneField
      ? labelOf({ ...field, title: field.name.trim() })
      : units;
  const keyed = view.legend !== "none" && paint.fill !== "rgb" && (statistics.max > statistics.min || complex);
  return {
    title: oneField ? (complex ? first.title.replace(/( \(abs\)|\.abs)$/, "") : (first?.title ?? "")) : "",
    subtitle: oneSlice ? (slices[0] ?? "") : "",
    captions: first
      ? plotted.map(({ subject, title }, i) =>
          [oneField ? "" : subject ? labelOf(subject.field) : title, oneSlice ? "" : slices[i]]
            .filter(Boolean)
            .join(",  "),
        )
      : [""],
    legend: keyed ? colorBar(figure.placer, paint, view.valueLabel ?? name ?? "", view.legend as Placement) : undefined,
  };
}

export function notesOf(plotted: Plotted[]): string[] {
  return [
    ...plotted.flatMap(({ notes }) => notes),
    ...(plotted.some(({ reduced }) => reduced) ? ["reduced: zoom in for every sample"] : []),
  ];
}

function probeOf(site: Site, plotted: Plotted | undefined, subject: number, pointer: Point): Probe | undefined {
  const point = site.space.fromPage(pointer);
  if (!point) return undefined;
  const { at = point, index, ...value } = plotted?.sampleAt(point, site.space) ?? {};
  return {
    ...value,
    place: site.describe(at),
    marker: index && site.space.toPage(at),
    sample: index && { subject, index },
  };
}

function layoutOf(figure: Figure, scene: FieldScene, plotted: Plotted[], curves: PolarCurve[]): Layout {
  if (scene.kind === "polar") return new PolarLayout(figure, scene, plotted, curves);
  if (onSphere(scene.kind)) return new SphereLayout(figure, scene, plotted);
  const axes = plotted.length
    ? { x: mergeAxes(plotted.map(({ x }) => x)), y: mergeAxes(plotted.map(({ y }) => y)) }
    : formulaAxes(scene.kind);
  return new Plane(figure, axes, true);
}

/** Fields, and the curves of equations, in any flat space. */
export function composeFieldPlot(view: View, scene: FieldScene, canvas: Canvas): Picture {
  const { pen } = canvas;
  const { theme } = pen;
  const plotted = plottedIn(view, scene);
  const painted = paintSubjectOf(scene, plotted);
  const paint = paintOf(view, theme, painted);
  const equations = equationsOf(view);
  const alone = !plotted.length;
  const curveView = alone
    ? { ...view, lineWidths: view.lineWidths ?? [2] }
    : { ...DEFAULT_VIEW, lineWidths: [2.2], colors: theme.monochrome ? null : OVERLAY_COLORS };
  const styles = equations.map(({ text }, i) => curveStyle(curveView, theme, text, i, equations.length));
  const figure = new Figure(view, canvas);
  const headings = headingsOf(figure, plotted, painted, paint);
  const keyed = styles.length > 0 && view.legend !== "none";
  const curves = scene.kind === "polar" ? polarCurvesOf(view, scene) : [];
  const curvePlot = new CurvePlot(figure, curves, curveView);
  const layout = layoutOf(figure, scene, plotted, curves);
  const sites = layout.layOut({
    ...headings,
    ...(keyed && alone && { legend: entryLegend(pen, styles, view.legend as Placement) }),
    ...(alone &&
      scene.subjects.length === 1 && { title: scene.subjects[0].field.title, subtitle: heldText(scene.subjects[0]) }),
    footer: curvePlot.key(),
  });
  if (keyed && !alone) figure.marks.push(...insetLegend(pen, styles, sites[0].frame));
  const notes = new Set([...notesOf(plotted), ...(layout.notes ?? [])]);
  const interpolation = view.interpolation ?? (painted.heatmap && !painted.complex ? "nearest" : "linear");
  const panels = sites.map((site, i): Panel => {
    const own: Plotted | undefined = plotted[i];
    const ground: Mark = { kind: "path", d: site.outline, fill: site.ground ?? theme.frame };
    if (own || site.ground) figure.backdrop.push({ kind: "group", marks: [ground], clip: rectPath(site.frame) });
    const data = scene.fields[i];
    const message = own && dullness(own, data, paint);
    if (message) figure.announce(site.frame, message);
    if (i === 0 && data?.kind === "points" && data.sizing && own.dots)
      figure.marks.push(...sizeKey(pen, data.sizing, dotScale(own.dots, site.frame), site.frame));
    const marks = own && view.mesh ? meshMarks(theme, site, own, notes) : [];
    if (i === 0 && scene.picked?.length) marks.push(...pickMarks(theme, site, own.positionOf?.(view.pick)));
    const { space, frame } = site;
    const flow = scene.vectors?.[i] && flowOf(space, scene.vectors[i].map(plottedOf));
    if (flow) marks.push(...vectorMarks(view.vectors, flow, site));
    if (flow && view.vectors === "arrows" && view.legend !== "none")
      figure.marks.push(...arrowKey(figure.placer, flow, frame));
    const layer: Layer | undefined =
      own?.dots && space.kind !== "polar"
        ? { kind: "dots", space, dots: own.dots, paint, scale: dotScale(own.dots, frame) }
        : own && fieldLayerOf(view, theme, site, own, paint, interpolation);
    const solid =
      scene.kind === "globe" && layer?.kind === "field" && space.kind === "sphere"
        ? globeSolid(layer, space, frame)
        : undefined;
    return {
      ...site,
      solid,
      layers: [
        ...(layer && !solid ? [layer] : []),
        ...(space.kind === "polar" ? curvePlot.draw(site, space) : []),
        ...(site.overlays ?? []),
        ...equations.map((equation, k) => equationLayer(view, site, equation, styles[k], alone)),
      ],
      marks: [{ kind: "group", marks, clip: rectPath(site.frame) }],
      probe: (point) => (space.kind === "polar" && curvePlot.probe(site, space, point)) || probeOf(site, own, i, point),
    };
  });
  return figure.picture(panels, [...notes]);
}
