import regularUrl from "inter-ui/web/Inter-Regular.woff2?url";
import boldUrl from "inter-ui/web/Inter-SemiBold.woff2?url";
import type { ReactElement } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { SCREEN_DPI } from "../../src/launch/outputs.ts";
import type { Mark } from "../../src/plot/drawing/marks.ts";
import { pageOfSize, rectPath } from "../../src/plot/drawing/marks.ts";
import type { Panel, Picture } from "../../src/plot/figure/picture.ts";
import { sheetsOf } from "../../src/plot/figure/picture.ts";
import { BOLD } from "../drawing/font.ts";
import { Marks, Sheet } from "../drawing/marks.tsx";
import { encodePng } from "./png.ts";
import { Rasteriser } from "./rasteriser.ts";
import { vectorised } from "./vector-layers.ts";

/** XML has no way to hold these. */
const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function dataUrl(bytes: BlobPart, type: string): Promise<string> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = (): void => resolve(reader.result as string);
    reader.readAsDataURL(new Blob([bytes], { type }));
  });
}

/** Fixed weights, because a PDF would get a variable font as drawings of letters. */
async function fontRules(): Promise<string> {
  const rules = Object.entries({ 400: regularUrl, [BOLD]: boldUrl }).map(
    async ([weight, url]) =>
      `@font-face{font-family:Inter;font-weight:${weight};src:url(${await dataUrl(await (await fetch(url)).arrayBuffer(), "font/woff2")})}`,
  );
  return (await Promise.all(rules)).join("");
}

async function contentOf(picture: Picture, imageRatio: number): Promise<ReactElement[]> {
  const parts: ReactElement[] = [];
  const add = (marks: Mark[]): number => parts.push(<Marks key={parts.length} marks={marks} />);
  const rasteriser = new Rasteriser(imageRatio);
  const addImage = async (panel: Panel): Promise<void> => {
    const alone = {
      ...picture,
      background: undefined,
      backdrop: [],
      marks: [],
      panels: [{ ...panel, marks: [], sheet: 0 }],
    };
    const href = await dataUrl(await encodePng(rasteriser, alone, SCREEN_DPI * imageRatio), "image/png");
    parts.push(<image key={parts.length} xlinkHref={href} width={picture.width} height={picture.height} />);
  };
  const placer = picture.placer.fork();
  const addLayers = async (panel: Panel): Promise<void> => {
    if (panel.solid) await addImage({ ...panel, layers: [] });
    for (const layer of panel.layers) {
      const { marks, rest } = vectorised(layer, panel.frame, placer);
      if (rest) await addImage({ ...panel, solid: undefined, layers: [rest] });
      add(marks);
    }
  };
  try {
    if (picture.background) add([{ kind: "path", d: rectPath(pageOfSize(picture)), fill: picture.background }]);
    add(picture.backdrop);
    for (const panels of sheetsOf(picture)) {
      for (const panel of panels) await addLayers(panel);
      add(panels.flatMap(({ marks }) => marks));
    }
  } finally {
    rasteriser.dispose();
  }
  add(picture.marks);
  return parts;
}

/** A stand-alone SVG document, made by the components that draw the window. */
export async function encodeSvg(picture: Picture, imageRatio: number): Promise<string> {
  const [content, holder] = [await contentOf(picture, imageRatio), document.createElement("div")];
  const root = createRoot(holder);
  flushSync(() =>
    root.render(
      <Sheet width={picture.width} height={picture.height}>
        {content}
      </Sheet>,
    ),
  );
  const [sheet] = holder.children;
  for (const name of ["aria-hidden", "class"]) sheet.removeAttribute(name);
  const markup = new XMLSerializer().serializeToString(sheet).replace(NOT_XML, "\ufffd");
  root.unmount();
  const style = markup.includes("<text") ? `<style>${await fontRules()}text{white-space:pre}</style>` : "";
  return markup.replace(">", () => `>${style}`);
}
