import type { ReactElement } from "react";
import { useState } from "react";
import type { FigureFormat } from "../../src/launch/outputs.ts";
import { FIGURE_FORMATS, frameRateFor, isMovie, MAX_FPS, MAX_SIDE, SCREEN_DPI } from "../../src/launch/outputs.ts";
import { plural } from "../../src/model/text.ts";
import { animatedDial, type Dial, dialsOf } from "../../src/plot/dials.ts";
import type { View } from "../../src/plot/document/view.ts";
import { GRAPH } from "../../src/plot/views/list.ts";
import { Check, Choice, Row } from "../controls/inputs.tsx";
import { exportFigure } from "../state/exports.ts";
import { stageView } from "../state/saved-views.ts";
import { getState, selectedLineup, useApp } from "../state/store.ts";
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
  const lineup = useApp((state) => (view.view === GRAPH ? undefined : selectedLineup(state)));
  const dials = lineup ? dialsOf(lineup) : [];
  const [kind, setKind] = useState<Kind>("png");
  const [size, setSize] = useState({ ...getState().stageSize, dpi: SCREEN_DPI });
  const [played, setPlayed] = useState(() => (dials.length ? animatedDial(dials) : 0));
  const dial: Dial | undefined = dials[played];
  const [fps, setFps] = useState(frameRateFor(dial?.size ?? 0));
  const [bare, setBare] = useState(false);
  const format = kind === "frames" ? "png" : kind;
  const animated = kind === "frames" || isMovie(format);
  const kinds = [...Object.entries(FIGURE_FORMATS), ["frames", "Numbered PNGs"]].slice(
    0,
    dials.length ? undefined : 3,
  ) as [Kind, string][];
  const { width, height, dpi } = size;
  // The figure keeps its size on paper.
  const setDpi = (to: number): void =>
    setSize({ width: Math.round((width * to) / dpi), height: Math.round((height * to) / dpi), dpi: to });
  const run = (): Promise<void> =>
    exportFigure(view, {
      ...size,
      format,
      bare,
      ...(animated && dial && { animate: dial.layer === view.lead ? String(dial.dim) : dial.name, fps }),
    });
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
      {animated && dial && (
        <Row label="Along">
          <Choice
            label="Along"
            value={played}
            options={dials.map(({ name, size }, place) => [place, `${name} (${plural(size, "frame")})`])}
            onChange={setPlayed}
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
