// Fields, and the curves of equations, in any flat space.

import type { Formula } from "../../../formula/parameters.ts";
import type { LayerData } from "../../data/layer-data.ts";
import { type AxisData, mergeAxes } from "../../data/subject/axis-data.ts";
import { heldText } from "../../data/subject/subject.ts";
import { equationsOf } from "../../document/formulas.ts";
import { type LayerView, unstyled } from "../../document/view.ts";
import { entryLegend, insetLegend, type Placement } from "../../drawing/legend.ts";
import { type Canvas, type Mark, type Point, rectPath, samplesPerPixel } from "../../drawing/marks.ts";
import type { Theme } from "../../drawing/theme.ts";
import { Figure } from "../../figure/figure.ts";
import type { Site } from "../../figure/layout.ts";
import type { GpuLayer, Panel, Picture, Probe } from "../../figure/picture.ts";
import { Plane } from "../../figure/plane.ts";
import { type CurveStyle, curveStyle } from "../../layers/fields/curve-style.ts";
import { dullness } from "../../layers/fields/dullness.ts";
import { equationLayer, pickMarks } from "../../layers/fields/field-layers.ts";
import type { PaintedLayer } from "../../layers/fields/layer-type.ts";
import type { Plotted } from "../../layers/fields/plotted.ts";
import { formulaAxes } from "../../layers/fields/plotted-formula.ts";
import { isShown, paintLayers } from "../../layers/painting.ts";
import type { FieldLayout, FieldSite } from "./field-layout.ts";
import { drawField, exposuresOf, fieldsIn, inSheets, probeFields } from "./frame-contents.ts";
import { headingsOf, notesOf } from "./headings.ts";
import { withPickedSeries } from "./picked-strip.ts";
import type { Scene } from "./scene.ts";

/** For curves over a field: none of the default colour map's. */
const OVERLAY_COLORS = ["#ff4040", "#ffffff", "#ff9f1c", "#ff70d9", "#000000"];

/** The settings that style curves: the lead's own where it has no field for them to apply to. */
export function curveStyling({ view, plotted }: PaintedLayer, theme: Theme): LayerView {
  if (!plotted.length) return { ...view, lineWidths: view.lineWidths ?? [2] };
  return { ...unstyled(view), lineWidths: [2.2], colors: theme.monochrome ? null : OVERLAY_COLORS };
}

/** The plane that the lead's fields span. */
export function planeAxesOf({ needs }: LayerData, plotted: Plotted[]): { x: AxisData; y: AxisData } {
  if (!plotted.length) return formulaAxes(needs);
  return { x: mergeAxes(plotted.map(({ x }) => x)), y: mergeAxes(plotted.map(({ y }) => y)) };
}

interface Equation {
  view: LayerView;
  formula: Formula;
  style: CurveStyle;
}

function equationsIn(layers: PaintedLayer[], lead: PaintedLayer, theme: Theme): Equation[] {
  const found = layers.filter(isShown).flatMap(({ view }) => equationsOf(view).map((formula) => ({ view, formula })));
  const styling = curveStyling(lead, theme);
  return found.map((equation, i) => ({
    ...equation,
    style: curveStyle(styling, theme, equation.formula.text, i, found.length),
  }));
}

function announceDullness(figure: Figure, { frame }: Site, lead: PaintedLayer, panel: number): void {
  const plotted: Plotted | undefined = lead.plotted[panel];
  const message = plotted && isShown(lead) && dullness(plotted, lead.fields[panel], lead.paint);
  if (message) figure.announce(frame, message);
}

interface Contents {
  figure: Figure;
  scene: Scene;
  lead: PaintedLayer;
  layers: PaintedLayer[];
  equations: Equation[];
  notes: Set<string>;
}

function panelsAt(
  site: FieldSite,
  panel: number,
  { figure, scene, lead, layers, equations, notes }: Contents,
): Panel[] {
  const { theme } = figure.canvas.pen;
  const { frame, space, outline, move } = site;
  const clip = rectPath(frame);
  const alone = !lead.plotted.length;
  const ground: Mark = { kind: "path", d: outline, fill: site.ground ?? theme.frame };
  if (!alone || site.ground) figure.backdrop.push({ kind: "group", marks: [ground], clip });
  announceDullness(figure, site, lead, panel);

  const fields = fieldsIn(site, layers, panel);
  const sheets = inSheets(fields.map((field) => drawField(figure, site, field, notes)));
  const [bottom, top] = [sheets[0], sheets[sheets.length - 1]];
  const [lowest]: (GpuLayer | undefined)[] = bottom.layers;
  const solid =
    lowest?.kind === "field" && fields[0].layer.type.styledBy === "colors"
      ? site.solidOf?.(lowest, samplesPerPixel(figure.canvas))
      : undefined;
  if (solid) bottom.layers.shift();
  top.layers.push(
    ...(site.decorate?.() ?? []),
    ...equations.map(({ view, formula, style }) => equationLayer(view, site, formula, style, alone)),
  );
  if (panel === 0 && scene.picked?.length)
    top.marks.push(...pickMarks(theme, site, lead.plotted[0].positionOf?.(lead.view.pick)));

  const probe = (point: Point): Probe | undefined => site.probe?.(point) ?? probeFields(site, fields, point);
  return sheets.map(({ layers: drawn, marks }, sheet) => ({
    frame,
    space,
    layers: drawn,
    marks: [{ kind: "group", marks, clip }],
    probe,
    move,
    ...(sheet ? { sheet } : { solid, exposures: exposuresOf(frame, fields) }),
  }));
}

type LayoutMaker = (figure: Figure, lead: PaintedLayer) => FieldLayout;

function composeFrames(scene: Scene, canvas: Canvas, layoutOf: LayoutMaker): Picture {
  const { pen } = canvas;
  const layers = paintLayers(scene.layers, scene.lead, pen.theme);
  const lead = layers.find(({ leads }) => leads) as PaintedLayer;
  const { view, subjects } = lead;
  const figure = new Figure(view, canvas);
  const equations = equationsIn(layers, lead, pen.theme);
  const keyed = view.legend === "none" ? [] : equations.map(({ style }) => style);
  const headings = headingsOf(figure, lead, layers);
  const alone = !lead.plotted.length;
  const beside = alone && !headings.legend;
  if (beside && keyed.length) headings.legend = entryLegend(pen, keyed, view.legend as Placement);
  if (alone && subjects.length === 1)
    Object.assign(headings, { title: subjects[0].field.title, subtitle: heldText(subjects[0]) });

  const layout = layoutOf(figure, lead);
  const sites = layout.layOut(headings);
  if (!beside && keyed.length) figure.marks.push(...insetLegend(pen, keyed, sites[0].frame));
  const notes = new Set([
    ...notesOf(layers.filter(isShown).flatMap(({ plotted }) => plotted)),
    ...(layout.notes ?? []),
  ]);
  const panels = sites.flatMap((site, panel) =>
    panelsAt(site, panel, { figure, scene, lead, layers, equations, notes }),
  );
  return figure.picture(panels, [...notes]);
}

export const composeFields = (scene: Scene, canvas: Canvas, layoutOf: LayoutMaker): Picture =>
  withPickedSeries(scene, canvas, (room) => composeFrames(scene, room, layoutOf));

export const composeOnPlane = (scene: Scene, canvas: Canvas): Picture =>
  composeFields(scene, canvas, (figure, lead) => new Plane(figure, planeAxesOf(lead, lead.plotted), true));
