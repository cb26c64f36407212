import { labelOf } from "../../../model/field.ts";
import type { LayerData } from "../../data/layer-data.ts";
import type { LineData } from "../../data/series/line-data.ts";
import type { Canvas, Size } from "../../drawing/marks.ts";
import type { Picture } from "../../figure/picture.ts";
import { cellName } from "../../layers/fields/plotted-cells.ts";
import { composeLines } from "./line-picture.ts";
import { leadOf, type PickedSeries, type Scene } from "./scene.ts";

const STRIP_SHARE = 0.3;
const MIN_STRIP_HEIGHT = 150;

export const stripHeight = ({ height }: Size): number =>
  Math.round(Math.min(height / 2, Math.max(MIN_STRIP_HEIGHT, STRIP_SHARE * height)));

/** These plots have no room for a subtitle, so a station's or a cell's name goes under its series. */
function named(layer: LayerData): LayerData {
  const [{ field, held, upright, plan, spans = [] }] = layer.subjects;
  const { topology } = field;
  const station = held.find(({ dim }) => field.dims[dim].labels && field.geometry.dims.includes(dim))?.text;
  const name =
    station ??
    (topology &&
      cellName(
        topology,
        topology.dims.map((dim) => plan.picks[dim].start),
      ));
  // The samples of one number lie at other depths from profile to profile.
  const level = field.dims[field.features?.level ?? -1]?.coordinate;
  const depths = spans.find((span) => span.name === level?.name.trim())?.text;
  if (!name && !depths) return layer;
  const label = upright ? labelOf({ ...field, title: field.name.trim() }) : layer.lines?.x.label;
  return { ...layer, view: { ...layer.view, xLabel: [label, name, depths].filter(Boolean).join(" · ") } };
}

/** Adds line plots side by side below a picture, down to the canvas's lower edge. */
function withStrip(main: Picture, series: PickedSeries[], canvas: Canvas): Picture {
  const size = { width: Math.floor(canvas.width / series.length), height: canvas.height - main.height };
  const picture = { ...main, height: canvas.height, panels: [...main.panels], marks: [...main.marks] };
  for (const [i, { layer, marked }] of series.entries()) {
    const [dx, dy] = [i * size.width, main.height];
    const {
      panels: [panel],
      marks,
    } = composeLines(named(layer), [layer], (layer.lines as LineData).x, { ...canvas, ...size }, marked);
    picture.marks.push({ kind: "group", marks: [...panel.marks, ...marks], transform: `translate(${dx} ${dy})` });
    picture.panels.push({
      ...panel,
      frame: { ...panel.frame, x: panel.frame.x + dx, y: panel.frame.y + dy },
      marks: [],
      probe([x, y]) {
        const probe = panel.probe([x - dx, y - dy]);
        return probe?.marker && { ...probe, marker: [probe.marker[0] + dx, probe.marker[1] + dy] };
      },
      move: () => ({}),
    });
  }
  return picture;
}

/** A picture in the room that is left above the series through its picked sample, if it has one. */
export function withPickedSeries(scene: Scene, canvas: Canvas, compose: (room: Canvas) => Picture): Picture {
  if (!scene.picked?.length || !leadOf(scene).view.pick.length || canvas.bare) return compose(canvas);
  return withStrip(compose({ ...canvas, height: canvas.height - stripHeight(canvas) }), scene.picked, canvas);
}
