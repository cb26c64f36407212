import { ascending } from "../../../model/transform.ts";
import type { LayerData } from "../../data/layer-data.ts";
import { type AxisData, windowOf } from "../../data/subject/axis-data.ts";
import { heldText } from "../../data/subject/subject.ts";
import { entryLegend, type Placement } from "../../drawing/legend.ts";
import { type Canvas, type Point, rectPath } from "../../drawing/marks.ts";
import { Figure } from "../../figure/figure.ts";
import type { Panel, Picture } from "../../figure/picture.ts";
import { Plane } from "../../figure/plane.ts";
import { curveMarks } from "../../layers/curves.ts";
import { pickMarks } from "../../layers/fields/field-layers.ts";
import { profileAxes, standsUpright } from "./profile-axes.ts";
import { alongX, lineNotes, probeCurves, styledCurves } from "./styled-curves.ts";
import { valueAxis, whyNoLine } from "./value-axis.ts";

const MAX_LAYER_LABEL_WIDTH = 280;

/** The lines of `layers` in one frame, which has the lead's settings. `marked` is the index of a sample to point out. */
export function composeLines(lead: LayerData, layers: LayerData[], x: AxisData, canvas: Canvas, marked = -1): Picture {
  const { view } = lead;
  const { pen } = canvas;
  const curves = styledCurves(layers, pen.theme);
  const subjects = layers.flatMap((layer) => layer.subjects);
  const figure = new Figure(view, canvas);
  const upright = standsUpright(lead);
  const onPage = (point: Point): Point => (upright ? [point[1], point[0]] : point);
  const spanning = curves.length ? curves : styledCurves([lead], pen.theme);
  const axes = upright
    ? profileAxes(view, spanning, x)
    : { x, y: valueAxis(view, spanning, ascending(windowOf(view, "x", x).domain)) };
  const { extent } = upright ? axes.x : axes.y;
  const { field } = subjects[0] ?? lead.subjects[0];
  const oneField = subjects.every((subject) => subject.field.path === field.path && subject.field.name === field.name);
  const keyed = curves.length > 1 && view.legend !== "none";
  const styles = curves.map(({ style }) => style);
  const [site] = new Plane(figure, axes, false).layOut({
    title: oneField ? field.title : "",
    subtitle: layers[0]?.subjects.length === 1 ? heldText(subjects[0]) : "",
    captions: [""],
    legend: keyed
      ? entryLegend(pen, styles, view.legend as Placement, layers.length > 1 ? MAX_LAYER_LABEL_WIDTH : undefined)
      : undefined,
  });
  const { frame, space } = site;
  if (curves.length && !(extent[0] <= extent[1])) figure.announce(frame, whyNoLine(curves));
  const marks = curves.flatMap((curve) => curveMarks(curve, space, curve.style, upright));
  const point = curves[0]?.points.position.indexOf(marked) ?? -1;
  if (point >= 0)
    marks.push(...pickMarks(pen.theme, site, onPage([curves[0].points.x[point], curves[0].points.y[point]])));
  const panel: Panel = {
    frame,
    space,
    layers: [],
    marks: [{ kind: "group", marks, clip: rectPath(frame) }],
    probe(pointer) {
      const probe = probeCurves(curves, x, upright ? { x: space.y, y: space.x } : space, onPage(pointer));
      return probe?.marker && { ...probe, marker: onPage(probe.marker) };
    },
    move: (gesture) => site.move(upright ? gesture : alongX(view, gesture)),
  };
  return figure.picture([panel], lineNotes(layers));
}
