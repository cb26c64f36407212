import type { ReactElement } from "react";
import type { AxisData } from "../../src/plot/data/subject/axis-data.ts";
import type { LayerView } from "../../src/plot/document/view.ts";
import { formatNumber, roundTo } from "../../src/plot/scales/format.ts";
import { formatTime } from "../../src/plot/scales/time-ticks.ts";
import { parseSetting } from "../../src/plot/settings.ts";
import { Row, Section, TextInput } from "../controls/inputs.tsx";
import { editView } from "../state/views.ts";
import { ChoiceSetting, SCALE_OPTIONS, SwitchSetting, TextSetting } from "./settings.tsx";

/** A zoomed range has more digits than anyone wants to read, and a time range reads best as dates. */
function rangeText(range: LayerView["xRange"], axis: AxisData | undefined): string {
  if (!range) return "";
  const resolution = Math.abs(Number(range[1]) - Number(range[0])) / 10_000 || 0;
  const text = (end: number | string): string => {
    if (typeof end === "string") return end;
    return axis?.time ? formatTime(end, axis.time, resolution) : String(roundTo(end, resolution));
  };
  return range.map(text).join(", ");
}

function AxisSettings({
  view,
  name,
  axis,
}: {
  view: LayerView;
  name: "x" | "y";
  axis: AxisData | undefined;
}): ReactElement {
  const key = `${name}Range` as const;
  const placeholder = axis && !axis.time ? axis.extent.map((end) => formatNumber(end, 4)).join(", ") : "auto";
  return (
    <>
      <Row label={`${name} range`}>
        <TextInput
          label={`${name} range`}
          value={rangeText(view[key], axis)}
          placeholder={placeholder}
          onCommit={(text) => editView({ [key]: text ? parseSetting(key, text) : null })}
        />
      </Row>
      <ChoiceSetting name={`${name}Scale`} label={`${name} scale`} options={SCALE_OPTIONS} />
    </>
  );
}

export function AxesSection({
  view,
  x,
  y,
  open,
  solid,
}: {
  view: LayerView;
  solid?: boolean;
  x?: AxisData;
  y?: AxisData;
  open?: boolean;
}): ReactElement {
  return (
    <Section title="Axes" open={open}>
      <AxisSettings view={view} name="x" axis={x} />
      <AxisSettings view={view} name="y" axis={y} />
      {[view.xScale, view.yScale, view.valueScale].includes("symlog") && (
        <TextSetting name="symlogThreshold" label="Linear below" />
      )}
      <ChoiceSetting
        name="frameStyle"
        label="Axes"
        options={[["box", "Frame"], ...(solid ? [] : [["cross", "Crossing"] as ["cross", string]]), ["none", "None"]]}
      />
      {solid ? (
        <TextSetting name="camera" label="Seen from" placeholder="azimuth, elevation" />
      ) : (
        <TextSetting name="aspect" label="Aspect" placeholder="equal, fill or 1.5" />
      )}
      <div className="checks">
        {!solid && <SwitchSetting name="gridLines" label="Grid" />}
        <SwitchSetting name="xReverse" label="Flip x" />
        <SwitchSetting name="yReverse" label="Flip y" />
      </div>
    </Section>
  );
}

export function CurvesSection({ hasErrors }: { hasErrors: boolean }): ReactElement {
  return (
    <Section title="Lines" open>
      <TextSetting name="colors" label="Colours" placeholder="red, #08c or a map" />
      <TextSetting name="lineWidths" label="Widths" placeholder="1.5" />
      <TextSetting name="lineDashes" label="Dashes" placeholder="solid, dashed, dotted" />
      {hasErrors && <SwitchSetting name="errorBars" label="Error bars" />}
    </Section>
  );
}

export function FigureSection({
  axes,
  colorBar,
  panels,
}: {
  axes: boolean;
  colorBar: boolean;
  panels: boolean;
}): ReactElement {
  return (
    <Section title="Figure">
      <TextSetting name="title" label="Title" />
      {axes && <TextSetting name="xLabel" label="x label" />}
      {axes && <TextSetting name="yLabel" label="y label" />}
      {colorBar && <TextSetting name="valueLabel" label="Bar label" />}
      <ChoiceSetting
        name="legend"
        label="Legend"
        options={[
          ["right", "Right"],
          ["bottom", "Below"],
          ["none", "None"],
        ]}
      />
      {panels && <TextSetting name="columns" label="Columns" />}
      <ChoiceSetting
        name="theme"
        label="Theme"
        options={[
          [null, "As the window"],
          ["light", "Light"],
          ["dark", "Dark"],
          ["print", "Print"],
          ["monochrome", "Monochrome"],
        ]}
      />
    </Section>
  );
}
