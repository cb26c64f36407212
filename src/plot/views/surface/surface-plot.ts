import { greatest } from "d3-array";
import { DataError, UsageError } from "../../../model/errors.ts";
import { labelOf } from "../../../model/field.ts";
import { LINEAR, widened } from "../../../model/transform.ts";
import { wrapDegrees } from "../../../sphere/vector.ts";
import type { LayerData } from "../../data/layer-data.ts";
import { axisOver, mergeAxes, windowOf } from "../../data/subject/axis-data.ts";
import type { LayerView } from "../../document/view.ts";
import { callout } from "../../drawing/callouts.ts";
import type { Point, Rect, Size } from "../../drawing/marks.ts";
import { type Canvas, centreOf, contains, inset, rectPath } from "../../drawing/marks.ts";
import { Figure } from "../../figure/figure.ts";
import type { Panel, Picture } from "../../figure/picture.ts";
import { placeText } from "../../figure/probe.ts";
import { COLORS } from "../../layers/colors.ts";
import { fieldLayerOf } from "../../layers/fields/field-layers.ts";
import type { Extreme, Plotted } from "../../layers/fields/plotted.ts";
import { paintLayer } from "../../layers/painting.ts";
import type { Paint } from "../../paint/paint.ts";
import { fullRange, mergeStatistics, robustRange } from "../../paint/statistics.ts";
import { formatNumber, tidy } from "../../scales/format.ts";
import { type AxisWindow, Scale } from "../../scales/scale.ts";
import { PlaneSpace } from "../../spaces/plane-space.ts";
import { latticeOver } from "../../spaces/space.ts";
import { headingsOf, notesOf } from "../common/headings.ts";
import type { BoxAxis } from "./surface-box.ts";
import { boxMarks, HALF_HEIGHT, SurfaceBox } from "./surface-box.ts";

const TEXTURE: Size = { width: 768, height: 768 };
const DEGREES_PER_PIXEL = 0.4;
const ZOOM_LIMITS = [0.3, 8];
const SEARCH_SIDE = 41;

/** Where a formula is lowest and highest: on a lattice, then on ever smaller ones round the best point. */
function searchedExtremes({ valueAt }: Plotted, plane: PlaneSpace, frame: Rect): Extreme[] {
  return [-1, 1].map((sign) => {
    let [area, best] = [frame, centreOf(frame)];
    for (let round = 0; round < 5; round++) {
      const points = latticeOver(area, SEARCH_SIDE, SEARCH_SIDE).filter((point) => contains(frame, point));
      best = greatest(points, (point) => sign * valueAt(plane.fromPage(point))) ?? best;
      const [width, height] = [area.width / 10, area.height / 10];
      area = { x: best[0] - width / 2, y: best[1] - height / 2, width, height };
    }
    return { at: plane.fromPage(best) };
  });
}

function heightsOf(view: LayerView, plotted: Plotted[], paint: Paint): AxisWindow {
  const statistics = mergeStatistics(plotted.map(({ statistics }) => statistics));
  // A pole would flatten all else, so it is cut off.
  const natural =
    paint.fill === "domain"
      ? robustRange({ ...statistics, tail: 3 }, LINEAR)
      : plotted[0].subject && view.valueRange === "auto"
        ? fullRange(statistics, paint.transform)
        : paint.range;
  return { transform: paint.transform, domain: widened(natural ?? paint.range, paint.transform) };
}

/** Fields as lit height surfaces. A complex one has its modulus for height. */
export function composeSurfacePlot(data: LayerData, canvas: Canvas): Picture {
  const { theme } = canvas.pen;
  // A surface is always coloured, and is all that the picture has.
  const lead = paintLayer({ ...data, view: { ...data.view, draw: COLORS.name, hidden: false } }, theme, true);
  const { view, plotted, painted, paint } = lead;
  if (!plotted.length) throw new UsageError("a surface needs a dataset, or a formula in x and y");
  if (plotted.some(({ dots }) => dots)) throw new DataError("the points make no surface");
  const raised = plotted.map((field) => field.modulus?.() ?? field);
  const heights = heightsOf(view, raised, paint);
  const figure = new Figure(view, canvas);
  const { fontSize } = theme;
  const slots = figure.layOut({
    ...headingsOf(figure, lead, [lead]),
    aspect: undefined,
    margins: () => ({ left: 4 * fontSize, right: fontSize, top: fontSize, bottom: 2 * fontSize }),
  });
  const [x, y] = (["x", "y"] as const).map((name): BoxAxis => {
    const data = mergeAxes(plotted.map((field) => field[name]));
    return { data, label: view[`${name}Label`] ?? data.label, window: windowOf(view, name, data, canvas.bare) };
  });
  const field = raised[0].subject?.field;
  const z = {
    data: axisOver([heights.domain], { title: "" }),
    label:
      view.valueLabel ?? (field ? labelOf({ ...field, title: painted.complex ? "modulus" : field.name.trim() }) : ""),
    window: heights,
  };
  const [acrossX, acrossY] = [x, y].map(({ window }) => new Scale(window.transform, window.domain, [-1, 1]));
  const upwards = new Scale(heights.transform, heights.domain, [-HALF_HEIGHT, HALF_HEIGHT]);
  const zoom = Math.min(ZOOM_LIMITS[1], typeof view.zoom === "number" ? view.zoom : 1);

  const panels = slots.map(({ frame }, i): Panel => {
    const [colored, tall] = [plotted[i], raised[i]];
    const box = new SurfaceBox(view.camera, zoom, frame);
    const space = PlaneSpace.over(frame, x.window, y.window);
    const heightAt = (at: Point, value = tall.valueAt(at)): number =>
      Math.max(-HALF_HEIGHT, Math.min(HALF_HEIGHT, upwards.toPixel(value)));
    const pageOf = (at: Point, value?: number): Point =>
      box.toPage([acrossX.toPixel(at[0]), acrossY.toPixel(at[1]), heightAt(at, value)]);
    const dataOf = ([across, back]: Point): Point => [acrossX.toValue(across), acrossY.toValue(back)];
    if (!canvas.bare && view.frameStyle !== "none") {
      const { walls, labels } = boxMarks(box, [x, y, z], figure.placer);
      figure.backdrop.push({ kind: "group", marks: walls, clip: rectPath(inset(frame, -2)) });
      figure.marks.push(...(zoom > 1.3 ? [{ kind: "group" as const, marks: labels, clip: rectPath(frame) }] : labels));
    }
    const extremes = canvas.bare ? [] : tall.subject ? (tall.extremes?.() ?? []) : searchedExtremes(tall, space, frame);
    for (const [end, { at, value = tall.valueAt(at), sampled }] of extremes.entries()) {
      const pole = !tall.subject && Math.abs(upwards.toPixel(value)) > 1.5 * HALF_HEIGHT;
      if (
        pole ||
        Number.isNaN(value) ||
        !contains(inset(frame, -0.01), space.toPage(at) ?? [-1, -1]) ||
        !contains(frame, pageOf(at, value))
      )
        continue;
      const text = `${sampled ? "sampled " : ""}${end ? "max" : "min"} ${formatNumber(value, 5)}`;
      figure.marks.push(
        ...callout(figure.placer, text, theme.ink, [{ at: pageOf(at, value), heading: end ? -60 : 60 }]),
      );
    }
    const pixelRatio = TEXTURE.width / Math.max(frame.width, frame.height);
    const layer = fieldLayerOf(
      view,
      theme,
      { frame, space, pixelRatio },
      colored,
      paint,
      view.interpolation ?? "linear",
    );
    return {
      frame,
      space,
      layers: [],
      marks: [],
      exposures: [{ layer: lead.index, field: i, frame, spaces: [space] }],
      solid: {
        layer,
        source: frame,
        size: TEXTURE,
        rotation: box.rotation,
        placing: box,
        body: { shape: "surface", heights: heights.domain },
      },
      probe(pointer) {
        const hit = box.hit(pointer, (point) => heightAt(dataOf(point)));
        const sample = hit && colored.sampleAt(dataOf(hit), space);
        if (!sample) return undefined;
        const { at, index, which, ...value } = sample;
        return {
          ...value,
          place: [placeText(x.data, space.x, at[0]), placeText(y.data, space.y, at[1]), ...(which ? [which] : [])],
          marker: pageOf(at),
          sample: index && { subject: i, index },
        };
      },
      move({ factor, shift }) {
        const magnified = Math.max(ZOOM_LIMITS[0], Math.min(ZOOM_LIMITS[1], zoom * Math.min(...factor)));
        if (magnified !== zoom) return { zoom: tidy(magnified, 6) };
        const [azimuth, elevation] = [
          view.camera[0] - shift[0] * DEGREES_PER_PIXEL,
          view.camera[1] + shift[1] * DEGREES_PER_PIXEL,
        ];
        return { camera: [tidy(wrapDegrees(azimuth, -180), 5), tidy(Math.max(-90, Math.min(90, elevation)), 5)] };
      },
    };
  });
  return figure.picture(panels, notesOf(plotted));
}
