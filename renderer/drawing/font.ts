import fontUrl from "inter-ui/variable/InterVariable.woff2?url";
import type { MeasureText } from "../../src/plot/drawing/marks.ts";

export const FONT_FAMILY = "Inter, Helvetica, Arial, sans-serif";
export const REGULAR = 400;
export const BOLD = 600;

export const weightOf = (bold?: boolean): number => (bold ? BOLD : REGULAR);
export const fontOf = (size: number, weight: number): string => `${weight} ${size}px ${FONT_FAMILY}`;

const MAX_REMEMBERED = 20_000;

const context = new OffscreenCanvas(1, 1).getContext("2d");
const widths = new Map<string, number>();

/** Await this before anything is measured. */
export async function loadFont(): Promise<void> {
  document.fonts.add(await new FontFace("Inter", `url(${fontUrl})`, { weight: "100 900" }).load());
}

export const measure: MeasureText = (text, size, bold) => {
  const font = fontOf(size, weightOf(bold));
  let width = widths.get(font + text);
  if (width === undefined && context) {
    if (widths.size > MAX_REMEMBERED) widths.clear();
    Object.assign(context, { font, textRendering: "geometricPrecision" });
    width = context.measureText(text).width;
    widths.set(font + text, width);
  }
  return width ?? 0;
};
