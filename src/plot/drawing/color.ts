import { color as parseCssColor } from "d3-color";

/** Red, green, blue and opacity, each 0 to 255. */
export type Rgba = [number, number, number, number];

export const TRANSPARENT: Rgba = [0, 0, 0, 0];

export function isColor(text: string): boolean {
  return parseCssColor(text) !== null;
}

export function rgbaOf(text: string): Rgba {
  const { r, g, b, opacity } = parseCssColor(text)?.rgb() ?? { r: 0, g: 0, b: 0, opacity: 0 };
  return [r, g, b, opacity * 255].map((channel) => Math.max(0, Math.min(255, Math.round(channel || 0)))) as Rgba;
}

export function cssOf([r, g, b, a]: Rgba): string {
  const hex = (a === 255 ? [r, g, b] : [r, g, b, a]).map((channel) => channel.toString(16).padStart(2, "0"));
  return `#${hex.join("")}`;
}

export function mixColors(from: Rgba, to: Rgba, share: number): Rgba {
  return from.map((channel, i) => Math.round(channel + (to[i] - channel) * share)) as Rgba;
}
