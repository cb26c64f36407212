import { type Rgba, TRANSPARENT } from "../../src/plot/paint/color.ts";
import type { Normaliser } from "../../src/plot/paint/normaliser.ts";
import type { Paint } from "../../src/plot/paint/paint.ts";

const premultiplied = ([r, g, b, a]: Rgba): number[] => [
  ...[r, g, b].map((channel) => Math.round((channel * a) / 255)),
  a,
];

export const colorUniform = (color: Rgba): number[] => premultiplied(color).map((channel) => channel / 255);

/** What layers/bands.glsl needs of a paint, in a form that any GL library can upload. */
export interface PaintTables {
  levels: { data: Float32Array; width: number };
  palette: { data: Uint8Array; width: number };
  numbers: { levelCount: number; colorCount: number; range: number[]; belowColor: number[]; aboveColor: number[] };
  defines: string[];
}

export function paintTables(paint: Paint, normaliser: Normaliser, pixelRatio: number): PaintTables {
  const { levels, lines, colors, outside, fill } = paint;
  const levelData = new Float32Array(4 * Math.max(1, levels.length));
  for (const [i, level] of levels.entries())
    levelData.set([normaliser.apply(level), (lines[i]?.width ?? 0) * pixelRatio], 4 * i);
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
    levels: { data: levelData, width: levelData.length / 4 },
    palette: { data: palette, width },
    numbers: { levelCount: levels.length, colorCount: colors.length, range, belowColor, aboveColor },
    defines: [`FILL_${fill.toUpperCase()}`, ...(outside ? ["OUTSIDE"] : [])],
  };
}
