import { axisMarks, LABEL_GAP, TICK_LENGTH } from "../drawing/axis.ts";
import { cssOf, type Rgba } from "../drawing/color.ts";
import { fitLabel } from "../drawing/fit-label.ts";
import type { LabelPlacer } from "../drawing/label-placer.ts";
import { entryLegend, type Legend, type Placement } from "../drawing/legend.ts";
import { type Mark, type Point, polyline, type Rect } from "../drawing/marks.ts";
import type { Paint } from "../paint/paint.ts";
import { labelsFor, numberTicks, type Tick } from "../scales/number-ticks.ts";
import { Scale } from "../scales/scale.ts";

const BAR = 14;
const TIP = 12;
/** The first that gives two labels is taken, since on a short bar the usual one may give a single label, and so no scale. */
const TICK_DENSITIES = [0.6, 0.9, 1.3, 2];

/** The bar's own scale. Bands get equal room each, so that close levels stay readable. */
interface BarScale {
  /** From 0 to 1. */
  share(value: number): number;
  ticks(count: number): Tick[];
}

function bandScale({ levels, transform }: Paint): BarScale {
  const labels = labelsFor(levels, transform);
  return {
    share: (level) => (levels.indexOf(level) + 1) / (levels.length + 1),
    ticks(count) {
      const every = [1, 2, 4, 5, 10, 20, 25, 50, 100].find((n) => levels.length / n <= count * 1.6) ?? 200;
      // Label the levels that fall in step with the roundest one.
      const zeros = (level: number): number =>
        level === 0 ? 99 : 20 - level.toExponential().indexOf("e") + (level < 0 ? 1 : 0);
      const anchor = levels.reduce((best, level, i) => (zeros(level) > zeros(levels[best]) ? i : best), 0);
      return levels.flatMap((value, i) => ((i - anchor) % every ? [] : [{ value, label: labels[i] }]));
    },
  };
}

function rampScale({ range, transform }: Paint): BarScale {
  const scale = new Scale(transform, range, [0, 1]);
  const givesScale = (ticks: Tick[]): boolean => ticks.filter(({ label }) => label).length > 1;
  return {
    share: (value) => scale.toPixel(value),
    ticks(count) {
      const ticksAt = (density: number): Tick[] => numberTicks(range, count * density, transform);
      return ticksAt(TICK_DENSITIES.find((density) => givesScale(ticksAt(density))) ?? TICK_DENSITIES[0]);
    },
  };
}

const PHASE_SCALE: BarScale = {
  share: (turns) => turns + 0.5,
  ticks: () => ["−π", "−π/2", "0", "π/2", "π"].map((label, i) => ({ label, value: i / 4 - 0.5 })),
};

/** `place` gives the point at a share of the bar's length, and a distance across it. */
function barMarks(
  paint: Paint,
  scale: BarScale,
  place: (share: number, across: number) => Point,
  tip: number,
  rule: string,
): Mark[] {
  const { colors, fill, exceeded, outside, levels, lines } = paint;
  const patch = (points: Point[], color: Rgba): Mark => ({
    kind: "path",
    d: polyline(points, true),
    fill: cssOf(color),
    crisp: points.length > 3,
  });
  const strip = (from: number, to: number): Point[] => [place(from, 0), place(to, 0), place(to, BAR), place(from, BAR)];
  const tips = [0, 1].flatMap((end) => {
    if (!exceeded[end] || fill === "none") return [];
    const points = [place(end, 0), place(end ? 1 + tip : -tip, BAR / 2), place(end, BAR)];
    return [{ ...patch(points, outside?.[end] ?? colors[end * (colors.length - 1)]), stroke: rule, width: 1 }];
  });
  return [
    ...(fill === "none"
      ? []
      : colors.map((color, i) => patch(strip(i / colors.length, (i + 1) / colors.length), color))),
    ...(lines.length > 60 ? [] : lines).map(({ color, width, dash }, i): Mark => {
      const share = scale.share(levels[i]);
      return { kind: "path", d: polyline([place(share, 0), place(share, BAR)]), stroke: cssOf(color), width, dash };
    }),
    ...tips,
    { kind: "path", d: polyline(strip(0, 1), true), stroke: rule, width: 1, crisp: true },
  ];
}

export function colorBar(placer: LabelPlacer, paint: Paint, title: string, placement: Placement): Legend {
  const { pen } = placer;
  if (paint.names) {
    const entries = paint.names.map((label, i) => ({ label, color: cssOf(paint.colors[i]) }));
    return entryLegend(pen, entries, placement);
  }
  const { fontSize: size, rule, muted, ink } = pen.theme;
  const upright = placement === "right";
  const scale =
    paint.fill === "domain" ? PHASE_SCALE : paint.fill === "continuous" ? rampScale(paint) : bandScale(paint);
  const widest = (ticks: Tick[]): number => Math.max(0, ...ticks.map(({ label = "" }) => pen.measure(label, size)));
  const ticksFor = (length: number): Tick[] =>
    scale.ticks(length / (upright ? 3 * size : 1.6 * widest(scale.ticks(10)) + 2 * size));
  const labelDepth = (length: number): number =>
    BAR + TICK_LENGTH + LABEL_GAP + (upright ? widest(ticksFor(length)) : size);
  return {
    thickness: (length) => Math.ceil(labelDepth(length) / 8) * 8 + (title ? size + 10 : 0),
    marks(area: Rect) {
      const full = upright ? area.height : area.width;
      const [start, end] = paint.exceeded.map((exceeded) => (exceeded ? TIP : 0));
      const length = full - start - end;
      const place = (share: number, across: number): Point =>
        upright
          ? [area.x + across, area.y + full - start - share * length]
          : [area.x + start + share * length, area.y + across];
      const ticks = ticksFor(full).map((tick) => ({ ...tick, value: scale.share(tick.value) }));
      placer.reserve([place(0, 0), place(1, 0), place(1, BAR), place(0, BAR)]);
      const side: Point = upright ? [1, 0] : [0, 1];
      const axis = {
        point: (share: number) => place(share, BAR),
        nudge: () => 0.01,
        ticks,
        side: () => side,
        color: rule,
        labelColor: muted,
        crisp: true,
      };
      const at = place(0.5, labelDepth(full) + 10 + size / 2);
      return [
        ...barMarks(paint, scale, place, TIP / length, rule),
        ...axisMarks(axis, placer),
        ...(title
          ? placer.place({
              kind: "text",
              text: fitLabel(pen, title, length, size),
              at,
              size,
              color: ink,
              angle: upright ? -90 : 0,
            })
          : []),
      ];
    },
  };
}
