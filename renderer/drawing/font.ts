import fontUrl from "inter-ui/variable/InterVariable.woff2?url";
import type { MeasureText } from "../../src/plot/drawing/marks.ts";

export const FONT_FAMILY = "Inter, sans-serif";
export const BOLD = 600;
const MAX_REMEMBERED = 20_000;

const context = new OffscreenCanvas(1, 1).getContext("2d");
const widths = new Map<string, number>();

/** Await this before anything is measured. */
export async function loadFont(): Promise<void> {
  document.fonts.add(await new FontFace("Inter", `url(${fontUrl})`, { weight: "100 900" }).load());
}

export const measure: MeasureText = (text, size, bold) => {
  const font = `${bold ? BOLD : 400} ${size}px ${FONT_FAMILY}`;
  let width = widths.get(font + text);
  if (width === undefined && context) {
    if (widths.size > MAX_REMEMBERED) widths.clear();
    Object.assign(context, { font, textRendering: "geometricPrecision" });
    width = context.measureText(text).width;
    widths.set(font + text, width);
  }
  return width ?? 0;
};

/** A style rule that carries the font, for an SVG that stands alone. */
export async function embeddedFontRule(): Promise<string> {
  const blob = new Blob([await (await fetch(fontUrl)).arrayBuffer()], { type: "font/woff2" });
  const url = await new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = (): void => resolve(reader.result);
    reader.readAsDataURL(blob);
  });
  return `@font-face{font-family:Inter;font-weight:100 900;src:url(${url})}`;
}
