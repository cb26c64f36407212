import type { ReactNode } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import type { Size } from "../../src/plot/drawing/marks.ts";
import { embeddedFontRule } from "../drawing/font.ts";
import { Sheet } from "../drawing/marks.tsx";

/** A stand-alone SVG document, made by the components that draw the window. */
export async function svgText(size: Size, content: ReactNode): Promise<string> {
  const holder = document.createElement("div");
  const root = createRoot(holder);
  flushSync(() => root.render(<Sheet {...size}>{content}</Sheet>));
  const markup = new XMLSerializer().serializeToString(holder.children[0]).replace(' aria-hidden="true"', "");
  root.unmount();
  if (!markup.includes("<text")) return markup;
  const style = `<style>${await embeddedFontRule()}</style>`;
  return markup.replace(">", () => `>${style}`);
}
