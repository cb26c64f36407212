import type { ReactElement } from "react";
import { liesOnEdges } from "../../src/model/topology.ts";
import type { LayerData } from "../../src/plot/data/layer-data.ts";
import type { Levels } from "../../src/plot/document/settings.ts";
import type { ColorMapName } from "../../src/plot/drawing/color-maps.ts";
import { layerTypeOf } from "../../src/plot/layers/list.ts";
import type { Paint, PaintSubject } from "../../src/plot/paint/paint.ts";
import { formatNumber, tidy } from "../../src/plot/scales/format.ts";
import { parseSetting } from "../../src/plot/settings.ts";
import { usePen } from "../controls/hooks.ts";
import { Check, Choice, Row, Section, TextInput } from "../controls/inputs.tsx";
import { editView } from "../state/views.ts";
import { ColorMapChoice } from "./color-map-choice.tsx";
import { Distribution } from "./distribution.tsx";
import { ChoiceSetting, SCALE_OPTIONS, SwitchSetting, TextSetting } from "./settings.tsx";

const MAX_SLIDER_LEVELS = 60;
const LEVEL_RULES: [Levels["by"], string][] = [
  ["auto", "Automatic"],
  ["count", "A count"],
  ["step", "A step"],
  ["list", "A list"],
  ["percentiles", "Percentiles"],
];

/** Another way to give the levels, starting from those on show. */
function levelsBy(by: Levels["by"], paint: Paint | undefined): Levels {
  const current = paint?.levels.length ? paint.levels : [0];
  if (by === "count") return { by, count: current.length };
  if (by === "step")
    return { by, step: current.length > 1 && paint?.transform.kind !== "log" ? tidy(current[1] - current[0], 3) : 1 };
  if (by === "percentiles") return { by, values: [5, 25, 50, 75, 95] };
  return by === "list" ? { by, values: current } : { by };
}

function LevelsEditor({ levels, paint }: { levels: Levels; paint: Paint | undefined }): ReactElement {
  const typed = (label: string, value: string, toOption: (text: string) => string): ReactElement => (
    <Row label={label}>
      <TextInput
        label={label}
        value={value}
        onCommit={(text) => editView({ levels: parseSetting("levels", toOption(text)) })}
      />
    </Row>
  );
  const count = levels.by === "count" ? levels.count : (paint?.levels.length ?? 0);
  return (
    <>
      <Row label="Levels">
        <Choice
          label="Levels"
          value={levels.by}
          options={LEVEL_RULES}
          onChange={(by) => editView({ levels: levelsBy(by, paint) })}
        />
      </Row>
      {(levels.by === "count" || (levels.by === "auto" && paint?.fill !== "continuous")) && (
        <Row label="Count">
          <input
            type="range"
            aria-label="Count"
            min={1}
            max={Math.max(MAX_SLIDER_LEVELS, count)}
            value={count}
            onChange={({ target }) => editView({ levels: { by: "count", count: target.valueAsNumber } }, "level count")}
          />
          <output>{count}</output>
        </Row>
      )}
      {levels.by === "step" && typed("Step", String(levels.step), (text) => `step:${text}`)}
      {levels.by === "list" &&
        typed(
          "Values",
          levels.values.join(", "),
          (text) =>
            `${text
              .split(/[\s,;]+/)
              .filter(Boolean)
              .join()},`,
        )}
      {levels.by === "percentiles" &&
        typed(
          "Percents",
          levels.values.join(", "),
          (text) =>
            `${text
              .split(/[\s,;%]+/)
              .filter(Boolean)
              .join()}%`,
        )}
    </>
  );
}

interface PaintProps {
  layer: LayerData;
  subject: PaintSubject;
  paint: Paint | undefined;
  usualMap: ColorMapName;
  solid: boolean;
}

function RangeEditor({
  layer: { view, index },
  subject,
  paint,
}: Pick<PaintProps, "layer" | "subject" | "paint">): ReactElement {
  const byHand = Array.isArray(view.valueRange);
  const [low, high] = paint?.range ?? [0, 1];
  const choose = (rule: "auto" | "all" | "hand"): void =>
    editView({ valueRange: rule === "hand" ? [tidy(low, 12), tidy(high, 12)] : rule });
  return (
    <>
      <Row label="Range">
        <Choice
          label="Range"
          value={Array.isArray(view.valueRange) ? "hand" : view.valueRange}
          options={[
            ["auto", "Without outliers"],
            ["all", "All values"],
            ["hand", "By hand"],
          ]}
          onChange={choose}
        />
      </Row>
      {byHand && (
        <TextSetting name="valueRange" label="From, to" placeholder={`${formatNumber(low)}, ${formatNumber(high)}`} />
      )}
      {paint && (
        <Distribution
          layer={index}
          statistics={subject.statistics}
          kind={paint.transform.kind}
          threshold={paint.transform.threshold}
          {...{ low, high }}
        />
      )}
    </>
  );
}

/** `layer` has its settings as the user gave them. `paint` is absent where they make none. */
export function PaintSections({ layer, subject, paint, usualMap, solid }: PaintProps): ReactElement | null {
  const { view } = layer;
  const { theme } = usePen(view.theme);
  const filled = layerTypeOf(view).styledBy === "colors";
  if (paint?.fill === "rgb" || paint?.fill === "domain" || paint?.names) return null;
  // Values along edges fill no area, so they have no isolines and no relief.
  const hasArea = !layer.fields.some((data) => data.kind === "cells" && liesOnEdges(data.topology));
  const lined = hasArea && Boolean(paint?.lines.length);
  if (!filled)
    return (
      <Section title="Levels and lines" open>
        <LevelsEditor levels={view.levels} paint={paint} />
        <RangeEditor {...{ layer, subject, paint }} />
        <ChoiceSetting name="valueScale" label="Scale" options={SCALE_OPTIONS} />
        <TextSetting name="lines" label="Line colours" />
        <TextSetting name="lineWidths" label="Line widths" placeholder="2, 1, 1" />
        <TextSetting name="lineDashes" label="Line dashes" placeholder="solid, dashed, dotted" />
        <SwitchSetting name="labels" label="Labels" />
      </Section>
    );
  return (
    <>
      <Section title="Levels and colours" open>
        <LevelsEditor levels={view.levels} paint={paint} />
        <RangeEditor {...{ layer, subject, paint }} />
        <Row label="Colours">
          <ColorMapChoice automatic={usualMap} />
        </Row>
        <ChoiceSetting name="valueScale" label="Scale" options={SCALE_OPTIONS} />
        <div className="checks">
          {hasArea && (
            <Check
              label="Lines"
              checked={lined}
              onChange={(on) => editView({ lines: on ? (subject.heatmap ? [theme.isoline] : "auto") : "none" })}
            />
          )}
          {lined && !solid && <SwitchSetting name="labels" label="Labels" />}
          <SwitchSetting name="reverseColors" label="Reversed" />
        </div>
      </Section>
      <Section title="More on colours and lines">
        <ChoiceSetting
          name="fillStyle"
          label="Fill"
          options={[
            [null, "Automatic"],
            ["bands", "Bands"],
            ["continuous", "Continuous"],
            ...(hasArea ? [["none", "Lines only"] as ["none", string]] : []),
          ]}
        />
        <ChoiceSetting
          name="interpolation"
          label="Interpolation"
          options={[
            [null, "Automatic"],
            ["nearest", "Nearest"],
            ["linear", "Linear"],
            ["smooth", "Smooth"],
          ]}
        />
        <ChoiceSetting
          name="outside"
          label="Beyond range"
          options={[
            ["clamp", "End colours"],
            ["hide", "Left out"],
            ["color", "Own colours"],
          ]}
        />
        {view.outside === "color" && (
          <TextSetting name="outsideColors" label="Below, above" placeholder={view.outsideColors.join()} />
        )}
        <TextSetting name="colors" label="Own colours" placeholder="navy, white, #c00" />
        {lined && <TextSetting name="lines" label="Line colours" />}
        {lined && <TextSetting name="lineWidths" label="Line widths" placeholder="2, 1, 1" />}
        {lined && !solid && <TextSetting name="lineDashes" label="Line dashes" placeholder="solid, dashed, dotted" />}
        {!solid && hasArea && (
          <Check
            label="Relief lighting"
            checked={view.relief !== null}
            onChange={(on) => editView({ relief: on ? 315 : null })}
          />
        )}
        {!solid && hasArea && view.relief !== null && (
          <Row label="Light from">
            <input
              type="range"
              aria-label="Light from"
              min={0}
              max={360}
              step={5}
              value={view.relief}
              onChange={({ target }) => editView({ relief: target.valueAsNumber }, "relief")}
            />
            <output>{view.relief}°</output>
          </Row>
        )}
      </Section>
    </>
  );
}
