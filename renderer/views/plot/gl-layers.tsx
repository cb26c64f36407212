import { Fragment, type ReactElement, useEffect, useLayoutEffect, useMemo, useRef, useState } from "react";
import { messageOf } from "../../../src/model/errors.ts";
import type { Mark, Rect } from "../../../src/plot/drawing/marks.ts";
import type { Picture } from "../../../src/plot/figure/picture.ts";
import { sheetsOf } from "../../../src/plot/figure/picture.ts";
import { needsTracing } from "../../../src/plot/layers/tracing/isoline-marks.ts";
import { Marks, Sheet } from "../../drawing/marks.tsx";
import { drawnPart, drawPicture, tracedMarks } from "../../gl/draw-picture.ts";
import type { Gpu } from "../../gl/gpu.ts";
import { discardGpu, onGpuBorrowed, onGpuLost, releaseGpu, sharedGpu } from "../../gl/shared-gpu.ts";
import { Failure } from "../../notices/failure.tsx";
import { beforePaint } from "./before-paint.ts";

/** Dashes and labels need a read-back and tracing, so they wait until the picture has been still this long. */
const SETTLE_MILLISECONDS = 120;
/** The GPU's process needs a moment to start again. */
const RECOVERY_MILLISECONDS = 250;
const NO_MARKS: Mark[] = [];

/** The GPU has one canvas. The top sheet shows it, and each below keeps a copy. */
function showIn(holder: Element, { canvas }: Gpu, isTop: boolean, { x, y }: Rect, pixelRatio: number): void {
  const kept = holder.firstElementChild;
  const reusable = kept instanceof HTMLCanvasElement && kept !== canvas ? kept : undefined;
  const shown = isTop ? canvas : (reusable ?? document.createElement("canvas"));
  if (!isTop)
    Object.assign(shown, { width: canvas.width, height: canvas.height }).getContext("2d")?.drawImage(canvas, 0, 0);
  if (kept !== shown) holder.replaceChildren(shown);
  Object.assign(shown.style, {
    margin: `${y}px 0 0 ${x}px`,
    width: `${canvas.width / pixelRatio}px`,
    height: `${canvas.height / pixelRatio}px`,
  });
}

/** A picture's layers, sheet by sheet, with the marks that lie between them. Those of the top sheet are the caller's. */
export function GlLayers({ picture, pixelRatio }: { picture: Picture; pixelRatio: number }): ReactElement {
  const holders = useRef<(HTMLDivElement | null)[]>([]);
  const [outcome, setOutcome] = useState<{ picture: Picture; traced?: Mark[][]; error?: string }>();
  const [losses, setLosses] = useState(0);
  const sheets = useMemo(() => sheetsOf(picture), [picture]);
  useEffect(() => releaseGpu, []);
  useEffect(() => onGpuLost(() => setTimeout(() => setLosses((count) => count + 1), RECOVERY_MILLISECONDS)), []);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new context must be drawn in
  useLayoutEffect(() => {
    const draw = (draft: boolean, lending = false): void => {
      try {
        const gpu = sharedGpu();
        // Each pixel of the canvas is cleared, copied and blended in each frame.
        const part = drawnPart(picture, pixelRatio);
        for (const [sheet, panels] of sheets.entries()) {
          const holder = holders.current[sheet];
          drawPicture(gpu, { ...picture, panels }, pixelRatio, { part, traced: !draft });
          if (holder) showIn(holder, gpu, !lending && sheet === sheets.length - 1, part, pixelRatio);
        }
        if (draft) return;
        const placer = picture.placer.fork();
        setOutcome({ picture, traced: sheets.map((panels) => tracedMarks(gpu, panels, placer, pixelRatio)) });
      } catch (error) {
        discardGpu();
        setOutcome({ picture, error: messageOf(error) });
      }
    };
    // Several changes within one frame are drawn once.
    const cancel = beforePaint(holders.current[0]?.parentElement, () => draw(true));
    const settled = picture.panels.some(({ layers }) => layers.some(needsTracing))
      ? setTimeout(() => draw(false), SETTLE_MILLISECONDS)
      : undefined;
    const stopLending = onGpuBorrowed(() => draw(false, true));
    return () => {
      stopLending();
      cancel();
      clearTimeout(settled);
    };
  }, [picture, sheets, pixelRatio, losses]);
  const { traced = [], error } = outcome?.picture === picture ? outcome : {};
  return (
    <>
      {sheets.map((panels, sheet) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a sheet is known by its place
        <Fragment key={sheet}>
          <div
            ref={(holder) => {
              holders.current[sheet] = holder;
            }}
            className="sheet"
          />
          <Sheet width={picture.width} height={picture.height}>
            <Marks marks={traced[sheet] ?? NO_MARKS} />
            {sheet < sheets.length - 1 && <Marks marks={panels.flatMap(({ marks }) => marks)} />}
          </Sheet>
        </Fragment>
      ))}
      {error && <Failure message={error} />}
    </>
  );
}
