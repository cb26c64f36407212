import { type Rgba, TRANSPARENT } from "../../src/plot/drawing/color.ts";
import type { Normaliser } from "../../src/plot/paint/normaliser.ts";
import type { Paint } from "../../src/plot/paint/paint.ts";

/** Stands for the open end of the outermost bands. */
const BEYOND = 1e37;

const premultiplied = ([r, g, b, a]: Rgba): number[] => [
  ...[r, g, b].map((channel) => Math.round((channel * a) / 255)),
  a,
];

export const colorUniform = (color: Rgba): number[] => premultiplied(color).map((channel) => channel / 255);

/** What layers/bands.glsl needs of a paint, in a form that any GL library can upload. */
export interface PaintTables {
  bands: { data: Float32Array; width: number };
  palette: { data: Uint8Array; width: number };
  numbers: {
    levelCount: number;
    levelSpacing: number[];
    outerGaps: number[];
    paletteWidth: number;
    colorCount: number;
    lineWidth: number;
    lineInk: number[];
    range: number[];
    belowColor: number[];
    aboveColor: number[];
  };
  defines: (string | false | undefined)[];
}

export function paintTables(paint: Paint, normaliser: Normaliser, pixelRatio: number): PaintTables {
  const { levels, lines, colors, outside, fill } = paint;
  const edges = [-BEYOND, ...levels.map((level) => normaliser.apply(level)), BEYOND].map(Math.fround);
  const lineWidth = (level: number): number => (lines[level]?.width ?? 0) * pixelRatio;
  const bands = new Float32Array(8 * (levels.length + 1));
  for (let i = 0; i <= levels.length; i++) {
    bands.set([edges[i], edges[i + 1], lineWidth(i - 1), lineWidth(i)], 4 * i);
    bands.set(edges.slice(i, i + 3), 4 * (levels.length + 1 + i));
  }
  const density = (levels.length - 1) / (edges[levels.length] - edges[1]);
  const spacing = density > 0 && density < BEYOND ? density : 0;
  const even = levels.length > 0 && levels.every((_, i) => Math.abs((edges[i + 1] - edges[1]) * spacing - i) < 0.25);
  const alike = lines.every(({ color, width }) => width === lines[0].width && String(color) === String(lines[0].color));
  const width = Math.max(colors.length, lines.length);
  const palette = new Uint8Array(8 * width);
  palette.set(colors.flatMap(premultiplied));
  palette.set(
    lines.flatMap(({ color }) => premultiplied(color)),
    4 * width,
  );
  const [belowColor, aboveColor] = (outside ?? [TRANSPARENT, TRANSPARENT]).map(colorUniform);
  const range = paint.range.map((end) => normaliser.apply(end));
  return {
    bands: { data: bands, width: levels.length + 1 },
    palette: { data: palette, width },
    numbers: {
      levelCount: levels.length,
      levelSpacing: [levels.length ? edges[1] : 0, spacing],
      outerGaps: levels.length > 1 ? [1, levels.length - 1].map((i) => edges[i + 1] - edges[i]) : [0, 0],
      paletteWidth: width,
      lineWidth: lineWidth(0),
      lineInk: colorUniform(lines[0]?.color ?? TRANSPARENT),
      colorCount: colors.length,
      range,
      belowColor,
      aboveColor,
    },
    defines: [`FILL_${fill.toUpperCase()}`, outside && "OUTSIDE", even && "EVEN_LEVELS", alike && "LINES_ALIKE"],
  };
}
