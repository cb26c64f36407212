import { DataError } from "../../../model/errors.ts";
import { ascending } from "../../../model/transform.ts";
import type { AxisData } from "../../data/subject/axis-data.ts";
import { type Canvas, type Point, rectPath, type Size } from "../../drawing/marks.ts";
import { Figure, LEGEND_GAP, type Margins } from "../../figure/figure.ts";
import type { Panel, Picture, Probe } from "../../figure/picture.ts";
import { curveMarks } from "../../layers/curves.ts";
import { dullness } from "../../layers/fields/dullness.ts";
import { drawField, exposuresOf, fieldsIn, probeFields } from "../common/frame-contents.ts";
import { notesOf } from "../common/headings.ts";
import { abscissaOf, leadOf, type Scene, shownLayers } from "../common/scene.ts";
import { alongX, lineNotes, probeCurves } from "../common/styled-curves.ts";
import { whyNoLine } from "../common/value-axis.ts";
import { cursorMarks, type PlacedRow } from "./cursor.ts";
import { inPanels, type Row, rowOf } from "./rows.ts";

/** The captions part the panels, so they need no gap besides. */
const CLOSER: Size = { width: 0, height: -12 };

/** Each panel has its keys at its right, so the margins are the widest that any needs. */
function marginsOf(rows: Row[], frame: Size): Margins {
  const each = rows.map(({ plane }) => plane.margins(frame));
  const keys = rows.map(({ legend }) => (legend ? LEGEND_GAP + legend.thickness(frame.height) : 0));
  return { ...each[0], left: Math.max(...each.map(({ left }) => left)), right: each[0].right + Math.max(...keys) };
}

function drawKey({ marks, canvas }: Figure, { legend, site: { frame } }: PlacedRow): void {
  if (!legend || canvas.bare) return;
  marks.push(
    ...legend.marks({ ...frame, x: frame.x + frame.width + LEGEND_GAP, width: legend.thickness(frame.height) }),
  );
}

function whyBlank({ head, layers, painted, curves, site, y }: PlacedRow): string | undefined {
  if (!painted.length && !(y.extent[0] <= y.extent[1])) return whyNoLine(curves);
  const [from, to] = ascending(site.space.x.domain);
  const spans = layers.map(({ lines, fields }) => (lines ?? fields[0]).x.padded);
  if (spans.every(([first, last]) => last < from || first > to)) return "Its samples lie outside this range";
  return painted.length ? dullness(painted[0].plotted[0], head.fields[0], painted[0].paint) : undefined;
}

function panelOf(figure: Figure, x: AxisData, row: PlacedRow, rows: PlacedRow[], notes: Set<string>): Panel {
  const { pen } = figure.canvas;
  const { head, painted, curves, site } = row;
  const { frame, space } = site;
  const fields = fieldsIn(site, painted, 0);
  const drawings = fields.map((field) => drawField(figure, site, field, notes));
  if (painted.length) figure.backdrop.push({ kind: "path", d: site.outline, fill: pen.theme.frame });
  const blank = whyBlank(row);
  if (blank) figure.announce(frame, blank);
  const marks = [
    ...drawings.flatMap((drawing) => drawing.marks),
    ...curves.flatMap((curve) => curveMarks(curve, space, curve.style)),
  ];
  const probeData = (pointer: Point): Probe | undefined => {
    if (!painted.length) return probeCurves(curves, x, space, pointer);
    const probe = probeFields(site, fields, pointer);
    return probe && { ...probe, layer: head.index, sample: undefined };
  };
  return {
    frame,
    space,
    layer: head.index,
    layers: drawings.flatMap(({ layers }) => layers),
    marks: [{ kind: "group", marks, clip: rectPath(frame) }],
    exposures: exposuresOf(frame, fields),
    probe(pointer) {
      const probe = probeData(pointer) ?? { place: site.describe(space.fromPage(pointer)).slice(0, 1) };
      return { ...probe, cursor: cursorMarks(pen, rows, pointer[0]) };
    },
    move: (gesture) => site.move(alongX(head.view, gesture)),
  };
}

export function composeStack(scene: Scene, canvas: Canvas): Picture {
  const lead = leadOf(scene);
  const shown = shownLayers(scene).filter(({ subjects }) => subjects.length);
  if (!shown.length) throw new DataError("every panel of the stack is hidden");
  const figure = new Figure(lead.view, canvas);
  const x = abscissaOf(scene);
  const rows = inPanels(shown).map((layers) => rowOf(figure, x, layers));
  const slots = figure.layOut({
    title: rows.length > 1 ? "" : rows[0].caption,
    subtitle: "",
    captions: rows.map(({ caption }) => caption),
    columns: 1,
    between: CLOSER,
    aspect: undefined,
    legend: undefined,
    margins: (frame) => marginsOf(rows, frame),
  });
  const placed = rows.map((row, i): PlacedRow => ({ ...row, site: row.plane.panel(slots[i]) }));
  const { left } = marginsOf(rows, slots[0].frame);
  for (const [i, row] of placed.entries()) {
    row.plane.drawTitles(row.site.frame, row.site.frame, { x: slots[i].lowest, left });
    drawKey(figure, row);
  }
  const notes = new Set([
    ...lineNotes(shown),
    ...notesOf(rows.flatMap(({ painted }) => painted.flatMap(({ plotted }) => plotted))),
  ]);
  const panels = placed.map((row) => panelOf(figure, x, row, placed, notes));
  return figure.picture(panels, [...notes]);
}
