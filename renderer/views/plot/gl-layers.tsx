import { type ReactElement, useEffect, useLayoutEffect, useRef, useState } from "react";
import { messageOf } from "../../../src/model/errors.ts";
import type { Mark } from "../../../src/plot/drawing/marks.ts";
import type { Picture } from "../../../src/plot/figure/picture.ts";
import { needsTracing } from "../../../src/plot/layers/tracing/isoline-marks.ts";
import { Marks, Sheet } from "../../drawing/marks.tsx";
import { drawPicture, tracedMarks } from "../../gl/draw-picture.ts";
import { discardGpu, onGpuLost, releaseGpu, sharedGpu } from "../../gl/shared-gpu.ts";
import { Failure } from "../../notices/failure.tsx";

/** Dashes and labels need a read-back and tracing, so they wait until the picture has been still this long. */
const SETTLE_MILLISECONDS = 120;
/** The GPU's process needs a moment to start again. */
const RECOVERY_MILLISECONDS = 250;
const NO_MARKS: Mark[] = [];

export function GlLayers({ picture, pixelRatio }: { picture: Picture; pixelRatio: number }): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const [outcome, setOutcome] = useState<{ picture: Picture; marks?: Mark[]; error?: string }>();
  const [losses, setLosses] = useState(0);
  useEffect(() => releaseGpu, []);
  useEffect(() => onGpuLost(() => setTimeout(() => setLosses((count) => count + 1), RECOVERY_MILLISECONDS)), []);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new context must be drawn in
  useLayoutEffect(() => {
    const draw = (draft: boolean): void => {
      try {
        const gpu = sharedGpu();
        if (gpu.canvas.parentNode !== holder.current) holder.current?.replaceChildren(gpu.canvas);
        drawPicture(gpu, picture, pixelRatio, { traced: !draft });
        Object.assign(gpu.canvas.style, {
          width: `${gpu.canvas.width / pixelRatio}px`,
          height: `${gpu.canvas.height / pixelRatio}px`,
        });
        if (!draft) setOutcome({ picture, marks: tracedMarks(gpu, picture, pixelRatio) });
      } catch (error) {
        discardGpu();
        setOutcome({ picture, error: messageOf(error) });
      }
    };
    // Several changes within one frame are drawn once.
    const frame = requestAnimationFrame(() => draw(true));
    const settled = picture.panels.some(({ layers }) => layers.some(needsTracing))
      ? setTimeout(() => draw(false), SETTLE_MILLISECONDS)
      : undefined;
    return () => {
      cancelAnimationFrame(frame);
      clearTimeout(settled);
    };
  }, [picture, pixelRatio, losses]);
  const { marks = NO_MARKS, error } = outcome?.picture === picture ? outcome : {};
  return (
    <>
      <div ref={holder} className="sheet" />
      <Sheet width={picture.width} height={picture.height}>
        <Marks marks={marks} />
      </Sheet>
      {error && <Failure message={error} />}
    </>
  );
}
