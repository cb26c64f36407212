import { X } from "lucide-react";
import { lazy, type ReactElement, Suspense, useEffect, useMemo } from "react";
import { messageOf } from "../../../src/model/errors.ts";
import { compose } from "../../../src/plot/compose.ts";
import type { View } from "../../../src/plot/document/view.ts";
import { circlePath, contains, type Mark, rectPath, type Size } from "../../../src/plot/drawing/marks.ts";
import type { Picture } from "../../../src/plot/figure/picture.ts";
import { hasLayers, sheetsOf } from "../../../src/plot/figure/picture.ts";
import { stripHeight } from "../../../src/plot/views/common/picked-strip.ts";
import type { Scene } from "../../../src/plot/views/common/scene.ts";
import { usePen, usePixelRatio } from "../../controls/hooks.ts";
import { IconButton } from "../../controls/parts.tsx";
import { Marks, Sheet } from "../../drawing/marks.tsx";
import { Failure } from "../../notices/failure.tsx";
import { getState, selectedView, setState, useApp } from "../../state/store.ts";
import { editView } from "../../state/views.ts";
import { GlLayers } from "./gl-layers.tsx";
import { mergedLayers } from "./merged-layers.ts";
import { useGestures } from "./use-gestures.ts";

const SolidLayer = lazy(() => import("./solid-layer.tsx"));

function InteractivePicture({ picture, pixelRatio }: { picture: Picture; pixelRatio: number }): ReactElement {
  const { width, height, panels, notes } = picture;
  const { handlers, box, pointer } = useGestures(picture, (panel, point) => {
    const sample = panel.probe(point)?.sample;
    if (sample?.subject === 0) editView({ pick: sample.index });
  });
  const picked = useApp((state) => Boolean(selectedView(state)?.pick.length && state.shown.scene?.picked?.length));
  const probe = useMemo(
    () => pointer && panels.find(({ frame }) => contains(frame, pointer))?.probe(pointer),
    [panels, pointer],
  );
  useEffect(() => setState({ probe }), [probe]);
  useEffect(() => setState({ notes }), [notes]);
  useEffect(() => () => setState({ probe: undefined, notes: [] }), []);

  const marks = useMemo(
    () => [...(sheetsOf(picture).at(-1) ?? []).flatMap((panel) => panel.marks), ...picture.marks],
    [picture],
  );
  const { ink, background, accent } = picture.placer.pen.theme;
  const marker =
    probe?.marker && panels.some(({ frame }) => probe.marker && contains(frame, probe.marker))
      ? circlePath(probe.marker, 4)
      : "";
  const overlay: Mark[] = [
    ...(probe?.cursor ?? []),
    { kind: "path", d: marker, stroke: background, width: 3.5 },
    { kind: "path", d: marker, stroke: ink, width: 1.3 },
    { kind: "path", d: box ? rectPath(box) : "", stroke: accent, fill: `${accent}22`, crisp: true },
  ];
  return (
    <div
      className="plot"
      role="application"
      aria-label="Plot. Arrows pan, plus and minus zoom, Shift and arrows probe, Enter plots the series there."
      // biome-ignore lint/a11y/noNoninteractiveTabindex: an application takes the focus, to be panned and probed by keys
      tabIndex={0}
      style={{ background: picture.background }}
      {...handlers}
    >
      <Sheet width={width} height={height}>
        <Marks marks={picture.backdrop} />
      </Sheet>
      {panels.some(({ solid }) => solid) && (
        <Suspense>
          <SolidLayer picture={picture} pixelRatio={pixelRatio} />
        </Suspense>
      )}
      {hasLayers(panels) && <GlLayers picture={picture} pixelRatio={pixelRatio} />}
      <Sheet width={width} height={height} label="Axes and legend">
        <Marks marks={marks} />
      </Sheet>
      <Sheet width={width} height={height}>
        <Marks marks={overlay} />
      </Sheet>
      {picked && (
        <IconButton
          icon={X}
          label="Close the series"
          style={{ position: "absolute", right: 4, bottom: stripHeight(picture) - 8 }}
          onPointerDown={(event) => event.stopPropagation()}
          onClick={() => editView({ pick: [] })}
        />
      )}
    </div>
  );
}

export function PlotView({ view, scene, size }: { view: View; scene: Scene; size: Size }): ReactElement {
  const pen = usePen(view.theme);
  const pixelRatio = usePixelRatio();
  const picture = useMemo(() => {
    try {
      return compose(view, scene, { ...size, pen, pixelRatio, bare: false });
    } catch (error) {
      return messageOf(error);
    }
  }, [view, scene, size, pen, pixelRatio]);
  useEffect(() => {
    const merged = typeof picture === "string" ? [] : mergedLayers(scene, picture, pixelRatio);
    if (String(merged) !== String(getState().merged)) setState({ merged });
  }, [scene, picture, pixelRatio]);
  useEffect(() => () => setState({ merged: [] }), []);
  return typeof picture === "string" ? (
    <Failure message={picture} />
  ) : (
    <InteractivePicture key={scene.kind} picture={picture} pixelRatio={pixelRatio} />
  );
}
