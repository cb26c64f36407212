import type { ReactElement } from "react";
import { useState } from "react";
import type { FigureFormat } from "../../src/launch/outputs.ts";
import { FIGURE_FORMATS, frameRateFor, isMovie, MAX_FPS, MAX_SIDE, SCREEN_DPI } from "../../src/launch/outputs.ts";
import { plural } from "../../src/model/text.ts";
import { animatedDim, playableDims } from "../../src/plot/animation.ts";
import type { View } from "../../src/plot/document/settings.ts";
import { Check, Choice, Row } from "../controls/inputs.tsx";
import { exportFigure } from "../state/exports.ts";
import { stageView } from "../state/saved-views.ts";
import { getState, selectedSubjects, useApp } from "../state/store.ts";
import { Dialog } from "./dialog.tsx";

type Kind = FigureFormat | "frames";

interface NumberProps {
  label: string;
  value: number;
  limits: number[];
  onChange(value: number): void;
}

function NumberInput({ label, value, limits: [min, max], onChange }: NumberProps): ReactElement {
  return (
    <input
      type="number"
      required
      aria-label={label}
      value={Number.isNaN(value) ? "" : value}
      {...{ min, max }}
      onChange={({ target }) => onChange(target.valueAsNumber)}
    />
  );
}

export function FigureDialog(): ReactElement {
  const [view] = useState(() => stageView() as View);
  const subject = useApp((state) => (view.view === "graph" ? undefined : selectedSubjects(state)?.[0]));
  const dims = subject ? playableDims(subject) : [];
  const [kind, setKind] = useState<Kind>("png");
  const [size, setSize] = useState({ ...getState().stageSize, dpi: SCREEN_DPI });
  const [dim, setDim] = useState(() => (dims.length ? animatedDim(subject) : 0));
  const [fps, setFps] = useState(frameRateFor(subject?.field.shape[dim] ?? 0));
  const [bare, setBare] = useState(false);
  const format = kind === "frames" ? "png" : kind;
  const animated = kind === "frames" || isMovie(format);
  const kinds = [...Object.entries(FIGURE_FORMATS), ["frames", "Numbered PNGs"]].slice(
    0,
    dims.length ? undefined : 3,
  ) as [Kind, string][];
  const { width, height, dpi } = size;
  // The figure keeps its size on paper.
  const setDpi = (to: number): void =>
    setSize({ width: Math.round((width * to) / dpi), height: Math.round((height * to) / dpi), dpi: to });
  const run = (): Promise<void> =>
    exportFigure(view, { ...size, format, bare, ...(animated && { animate: String(dim), fps }) });
  return (
    <Dialog title="Export a figure" action={{ label: "Export…", run }}>
      <Row label="Format">
        <Choice label="Format" value={kind} options={kinds} onChange={setKind} />
      </Row>
      <Row label="Pixels">
        <NumberInput
          label="Width"
          value={width}
          limits={[1, MAX_SIDE]}
          onChange={(to) => setSize({ ...size, width: to })}
        />
        ×
        <NumberInput
          label="Height"
          value={height}
          limits={[1, MAX_SIDE]}
          onChange={(to) => setSize({ ...size, height: to })}
        />
      </Row>
      <Row label="Resolution">
        <Choice
          label="Resolution"
          value={dpi}
          options={[SCREEN_DPI, 150, 192, 300, 600, 1200].map((resolution) => [resolution, `${resolution} dpi`])}
          onChange={setDpi}
        />
        <span className="muted">
          {[width, height].map((side) => (((side || 0) / dpi) * 2.54).toFixed(1)).join(" × ")} cm
        </span>
      </Row>
      {animated && subject && (
        <Row label="Along">
          <Choice
            label="Along"
            value={dim}
            options={dims.map((candidate) => [
              candidate,
              `${subject.field.dims[candidate].name} (${plural(subject.field.shape[candidate], "frame")})`,
            ])}
            onChange={setDim}
          />
        </Row>
      )}
      {isMovie(format) && (
        <Row label="Frame rate">
          <NumberInput label="Frame rate" value={fps} limits={[1, MAX_FPS]} onChange={setFps} />
          <span className="muted">a second</span>
        </Row>
      )}
      <Check label="The data alone, without axes or legend" checked={bare} onChange={setBare} />
    </Dialog>
  );
}
