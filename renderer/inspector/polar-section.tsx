import type { ReactElement } from "react";
import type { LayerData } from "../../src/plot/data/layer-data.ts";
import type { Subject } from "../../src/plot/data/subject/subject.ts";
import { fieldFormulas } from "../../src/plot/document/formulas.ts";
import { Section } from "../controls/inputs.tsx";
import { ChoiceSetting, SwitchSetting, TextSetting } from "./settings.tsx";
import { hasSeveralSweeps, SweepChoice } from "./sweep-choice.tsx";

export function PolarSection({ layer }: { layer: LayerData }): ReactElement {
  const { view } = layer;
  const [subject]: (Subject | undefined)[] = layer.subjects;
  const curves = layer.curves.length + view.formulas.length - fieldFormulas(view).length;
  return (
    <Section title="Polar" open>
      {hasSeveralSweeps(layer) && <SweepChoice layer={layer} />}
      {curves > 0 && (
        <div className="checks">
          <SwitchSetting name="fill" label="Fill" />
          {(curves > 1 || view.fillBetween) && <SwitchSetting name="fillBetween" label="Band between" />}
        </div>
      )}
      {curves > 0 && (view.fill || view.fillBetween) && (
        <ChoiceSetting
          name="fillRule"
          label="Inside is"
          options={[
            ["nonzero", "Non-zero winding"],
            ["even-odd", "Odd winding"],
          ]}
        />
      )}
      {(curves > layer.curves.length || (subject?.x?.recipe?.by === "span" && !subject.sweep)) && (
        <TextSetting name="thetaRange" label="θ range" placeholder="0, 2pi" />
      )}
      {(view.angleUnit || Boolean(subject?.notes?.length)) && (
        <ChoiceSetting
          name="angleUnit"
          label="Angles are in"
          options={[
            [null, "Automatic"],
            ["degrees", "Degrees"],
            ["radians", "Radians"],
          ]}
        />
      )}
      <ChoiceSetting
        name="orientation"
        label="Zero"
        options={[
          [null, "Automatic"],
          ["mathematical", "Right, anticlockwise"],
          ["compass", "Up, clockwise"],
        ]}
      />
      <ChoiceSetting
        name="angleLabels"
        label="Rim"
        options={[
          [null, "Automatic"],
          ["degrees", "Degrees"],
          ["pi", "Multiples of π"],
          ["compass", "Compass points"],
        ]}
      />
      <TextSetting name="sector" label="Sector" placeholder="0, 360" />
      <ChoiceSetting
        name="rScale"
        label="Radius"
        options={[
          ["linear", "Linear"],
          ["log", "Logarithmic"],
          ["decibel", "Decibels"],
        ]}
      />
      <TextSetting name="rRange" label="Radii" />
      <TextSetting name="innerRadius" label="Inner offset" placeholder="0 to 0.9" />
    </Section>
  );
}
