import type { ReactElement } from "react";
import { useEffect, useLayoutEffect, useRef, useState } from "react";
import { messageOf } from "../../../src/model/errors.ts";
import type { Picture } from "../../../src/plot/figure/picture.ts";
import { releaseGpu } from "../../gl/shared-gpu.ts";
import { Failure } from "../../notices/failure.tsx";
import { SolidRenderer } from "../../scene/solid-renderer.ts";
import { beforePaint } from "./before-paint.ts";

/** Its GL context lives only as long as a 3-D view is on the stage. */
export default function SolidLayer({ picture, pixelRatio }: { picture: Picture; pixelRatio: number }): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const renderer = useRef<SolidRenderer>(undefined);
  const [error, setError] = useState<string>();
  const [contexts, setContexts] = useState(0);
  useEffect(
    () => () => {
      renderer.current?.dispose();
      renderer.current = undefined;
      releaseGpu();
    },
    [],
  );
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new context must be drawn in
  useLayoutEffect(() => {
    return beforePaint(holder.current?.parentElement, () => {
      try {
        if (!renderer.current) {
          const made = new SolidRenderer();
          made.canvas.addEventListener("webglcontextlost", () => {
            if (renderer.current !== made) return;
            renderer.current = undefined;
            setContexts((count) => count + 1);
          });
          renderer.current = made;
          holder.current?.replaceChildren(made.canvas);
        }
        renderer.current.draw(picture, pixelRatio);
        Object.assign(renderer.current.canvas.style, { width: `${picture.width}px`, height: `${picture.height}px` });
        setError(undefined);
      } catch (fault) {
        setError(messageOf(fault));
      }
    });
  }, [picture, pixelRatio, contexts]);
  return (
    <>
      <div ref={holder} className="sheet" data-testid="solid" />
      {error && <Failure message={error} />}
    </>
  );
}
