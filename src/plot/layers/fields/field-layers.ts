import { median } from "d3-array";
import type { Formula } from "../../../formula/parameters.ts";
import { LINEAR, widened } from "../../../model/transform.ts";
import type { PointData } from "../../data/fields/point-data.ts";
import { meshFormulasOf, regionOf } from "../../document/formulas.ts";
import type { LayerView } from "../../document/view.ts";
import { rgbaOf } from "../../drawing/color.ts";
import type { Mark, Pen, Point, Rect } from "../../drawing/marks.ts";
import { circlePath, fitText } from "../../drawing/marks.ts";
import type { Theme } from "../../drawing/theme.ts";
import type { Site } from "../../figure/layout.ts";
import type { DerivedLines, FieldLayer } from "../../figure/picture.ts";
import type { LineStyle, Paint } from "../../paint/paint.ts";
import { linePaint } from "../../paint/paint.ts";
import type { Statistics } from "../../paint/statistics.ts";
import { robustRange } from "../../paint/statistics.ts";
import type { Lattice } from "../../sampling/expression.ts";
import { latticeAt, survey } from "../../sampling/expression.ts";
import type { Viewing } from "../../sampling/fineness.ts";
import type { Dots } from "../../sampling/placement.ts";
import type { Interpolation } from "../../sampling/sampler.ts";
import { formatNumber } from "../../scales/format.ts";
import { roundValues } from "../../scales/number-ticks.ts";
import { latticeOver } from "../../spaces/space.ts";
import { pathThrough } from "../../spaces/trace-curve.ts";
import type { CurveStyle } from "./curve-style.ts";
import type { Plotted } from "./plotted.ts";
import { cutOf } from "./plotted-formula.ts";

const MAX_MESH_EDGES = 60_000;
const MESH_LEVELS = 15;
const LATTICE = [48, 36];

const latticeIn = ({ frame, space }: Pick<Site, "frame" | "space">, valueAt?: Plotted["valueAt"]): Lattice =>
  latticeAt(
    latticeOver(frame, LATTICE[0], LATTICE[1]).map((point) => space.fromPage(point)),
    valueAt,
  );

/** The zero line of a formula whose values are about as large as those of `statistics`. */
function zeroLine({ sample }: Statistics, style: LineStyle): Paint {
  const size = median(sample, Math.abs) || 1;
  return linePaint([0], style, [0, size]);
}

function derivedOf(
  view: LayerView,
  theme: Theme,
  site: Pick<Site, "frame" | "space">,
  plotted: Plotted,
): Pick<FieldLayer, "region" | "derived"> {
  const [condition, formulas] = [regionOf(view), meshFormulasOf(view)];
  if (!condition && !formulas.length) return {};
  const lattice = latticeIn(site, plotted.valueAt);
  const derived = formulas.map(({ tree }): DerivedLines => {
    const { expression, statistics } = survey(tree, lattice);
    const range = widened(robustRange(statistics, LINEAR) ?? [0, 1], LINEAR);
    return {
      expression,
      paint: linePaint(
        roundValues(range, MESH_LEVELS, LINEAR),
        { color: rgbaOf(theme.isoline), width: 0.6, dash: "solid" },
        range,
      ),
    };
  });
  if (!condition) return { derived };
  const { expression, statistics } = survey(condition.tree, lattice);
  const boundary = {
    expression,
    paint: zeroLine(statistics, { color: rgbaOf(theme.ink), width: 1.6, dash: "solid" }),
    whole: true,
  };
  return { region: expression, derived: view.regionLine ? [...derived, boundary] : derived };
}

/** The fewer the dots, the larger each. */
export function dotScale({ values, radii }: Dots, { width, height }: Rect): number {
  const room = Math.sqrt((width * height) / values.length);
  return radii ? Math.min(1, Math.max(0.25, room / 20)) : Math.max(0.7, Math.min(4.5, room / 5));
}

export function fieldLayerOf(
  view: LayerView,
  theme: Theme,
  site: Viewing,
  plotted: Plotted,
  paint: Paint,
  interpolation: Interpolation,
): FieldLayer {
  return {
    kind: "field",
    space: site.space,
    samplers: plotted.samplers(interpolation, site),
    paint,
    labels: view.labels,
    ...derivedOf(view, theme, site, plotted),
  };
}

export function equationLayer(
  view: LayerView,
  site: Site,
  { tree }: Formula,
  { color, line }: CurveStyle,
  alone: boolean,
): FieldLayer {
  const lattice = latticeIn(site);
  const { expression, statistics } = survey(tree, lattice);
  const region = alone ? regionOf(view) : undefined;
  return {
    kind: "field",
    space: site.space,
    samplers: [{ kind: "formula", expression, cut: cutOf(view) }],
    paint: zeroLine(statistics, { color: rgbaOf(color), ...line }),
    region: region && survey(region.tree, lattice).expression,
  };
}

/** The smallest and the largest dot with their values, in the frame's lower left. */
export function sizeKey(
  pen: Pen,
  { label, range, radii }: NonNullable<PointData["sizing"]>,
  scale: number,
  frame: Rect,
): Mark[] {
  const { ink, background, fontSize } = pen.theme;
  const y = frame.y + frame.height - 16;
  let x = frame.x + 10;
  const write = (text: string): Mark => {
    const at: Point = [x, y];
    x += pen.measure(text, fontSize) + 12;
    return { kind: "text", text, at, size: fontSize, color: ink, halo: background, anchor: "start" };
  };
  const title = write(fitText(pen, label, frame.width / 3, fontSize));
  return [
    title,
    ...range.flatMap((value, end): Mark[] => {
      const radius = radii[end] * scale;
      const disc = circlePath([x + radius, y], radius);
      x += 2 * radius + 5;
      return [{ kind: "path", d: disc, fill: ink, stroke: background }, write(formatNumber(value, 3))];
    }),
  ];
}

export function pickMarks({ ink, background }: Theme, { space }: Site, position: Point | undefined): Mark[] {
  const at = position && space.toPage(position);
  return at ? [{ kind: "path", d: circlePath(at, 4), fill: ink, stroke: background, width: 2 }] : [];
}

export function meshMarks(theme: Theme, { space, frame }: Site, plotted: Plotted, notes: Set<string>): Mark[] {
  const lines = plotted.meshLines(MAX_MESH_EDGES);
  if (!lines) notes.add(`the mesh has more than ${MAX_MESH_EDGES} edges, too many to draw; pick a smaller slice`);
  return [{ kind: "path", d: pathThrough(space, lines ?? [], frame), stroke: theme.isoline, width: 0.5 }];
}
