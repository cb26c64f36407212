// The lines of the layers that share a frame.

import { labelOf } from "../../../model/field.ts";
import { conversionFactor } from "../../../model/units.ts";
import type { LayerData } from "../../data/layer-data.ts";
import type { Curve } from "../../data/series/line-data.ts";
import type { AxisData } from "../../data/subject/axis-data.ts";
import { phrasesBeyond } from "../../data/subject/subject.ts";
import type { LayerView } from "../../document/view.ts";
import type { Point } from "../../drawing/marks.ts";
import type { Theme } from "../../drawing/theme.ts";
import type { Gesture, Probe, Reading } from "../../figure/picture.ts";
import { placeText, sampleProbe } from "../../figure/probe.ts";
import { type CurveStyle, curveStyle } from "../../layers/fields/curve-style.ts";
import { layerName } from "../../layers/keys.ts";
import type { PlaneSpace } from "../../spaces/plane-space.ts";

export interface StyledCurve extends Curve {
  layer: number;
  style: CurveStyle;
}

/** Among the lines of several layers, each must also say its dataset, and what sets that apart. */
function labelAmong(layers: LayerData[], layer: LayerData, { label, subject }: Curve): string {
  if (layers.length < 2) return label;
  const { field, plan } = subject;
  const [first] = layers[0].subjects;
  const units = layers.every(({ subjects }) => subjects[0].field.units === field.units) ? undefined : field.units;
  const name = labelOf({ title: field.name.trim(), units });
  const named =
    layer.subjects.length > 1 ? label : [name, plan.yDim === undefined ? "" : label].filter(Boolean).join(": ");
  const slice = phrasesBeyond(subject, first);
  return [named, ...slice, layer.origin].filter(Boolean).join(" · ");
}

/** Lines that were given no colour take the next of one series, whichever layer they are of. */
export function styledCurves(layers: LayerData[], theme: Theme): StyledCurve[] {
  const styled: StyledCurve[] = [];
  for (const layer of layers) {
    const curves = layer.lines?.curves ?? [];
    const skipped = layer.view.colors || layer.view.lineDashes ? 0 : styled.length;
    for (const [i, curve] of curves.entries()) {
      const label = labelAmong(layers, layer, curve);
      styled.push({
        ...curve,
        layer: layer.index,
        style: curveStyle(layer.view, theme, label, skipped + i, curves.length),
      });
    }
  }
  return styled;
}

export function lineNotes(layers: LayerData[]): string[] {
  const lines = layers.flatMap((layer) => layer.lines ?? []);
  const reduced = lines.some(({ curves }) => curves.some(({ points }) => points.reduced));
  return [
    ...lines.flatMap(({ notes }) => notes),
    ...(reduced ? ["reduced to the lowest and highest value in each pixel"] : []),
  ];
}

/** The value of one point of a curve. */
export function curveReading({ request, points, subject, layer }: StyledCurve, point: number): Reading {
  const index = request.y.selection.map(
    ({ start, step }, dim) => start + (dim === request.dim ? points.position[point] * step : 0),
  );
  return { ...sampleProbe(subject, index, undefined, 0), layer };
}

export function probeCurves(
  curves: StyledCurve[],
  x: AxisData,
  space: Pick<PlaneSpace, "x" | "y">,
  [px, py]: Point,
): Probe | undefined {
  let best: { curve: StyledCurve; point: number; marker: Point } | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const curve of curves)
    for (const [point, at] of curve.points.x.entries()) {
      const marker: Point = [space.x.toPixel(at), space.y.toPixel(curve.points.y[point])];
      // The pointer picks by x; its height only chooses between curves.
      const distance = Math.hypot(marker[0] - px, (marker[1] - py) / 8);
      if (distance < least) [best, least] = [{ curve, point, marker }, distance];
    }
  if (!best) return undefined;
  const { curve, point, marker } = best;
  const place = [placeText(x, space.x, curve.points.x[point]), ...(curves.length > 1 ? [curve.style.label] : [])];
  return { ...curveReading(curve, point), place, marker };
}

/** Until the user fixes y, a drag or a zoom moves only x, and y follows the values in view. */
export function alongX(view: LayerView, gesture: Gesture): Gesture {
  const { centre, factor, shift } = gesture;
  return view.yRange || factor[0] !== factor[1] ? gesture : { centre, factor: [factor[0], 1], shift: [shift[0], 0] };
}

/** For the lines of several layers on one axis. */
export function unitDoubts([head, ...joined]: LayerData[]): string[] {
  if (!head?.subjects.length) return [];
  const { units } = head.lines ? head.subjects[0].field : head.fields[0].y;
  const unlike = joined.filter(({ subjects: [subject] }) => {
    const theirs = subject?.field.units;
    return units && theirs && conversionFactor(theirs, units) !== 1;
  });
  return unlike.map(
    (layer) =>
      `${layerName(layer)} is in ${layer.subjects[0].field.units}, but is drawn unconverted on an axis in ${units}`,
  );
}
