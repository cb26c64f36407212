import type { ReactElement } from "react";
import type { Subject } from "../../src/plot/data/subject/subject.ts";
import type { LayerView } from "../../src/plot/document/view.ts";
import { useAnswer } from "../controls/hooks.ts";
import { Section } from "../controls/inputs.tsx";
import { ChoiceSetting, TextSetting } from "./settings.tsx";

/** `alone` is for a layer that draws nothing but its vectors. */
export function VectorSection({
  view,
  subject,
  alone,
}: {
  view: LayerView;
  subject: Subject;
  alone: boolean;
}): ReactElement {
  const { result: pair } = useAnswer(view.file, "vectorPair", { path: subject.field.path });
  return (
    <Section title="Vectors" open={alone || Boolean(pair?.includes(subject.field.path)) || view.vectors !== "none"}>
      {alone && <TextSetting name="lines" label="Colour" placeholder="black" />}
      {alone && <TextSetting name="lineWidths" label="Width" placeholder="1" />}
      {!alone && (
        <ChoiceSetting
          name="vectors"
          label="Draw"
          options={[
            ["none", "None"],
            ["arrows", "Arrows"],
            ["streamlines", "Streamlines"],
          ]}
        />
      )}
      <TextSetting name="components" label="Components" placeholder={pair?.join(", ") ?? "/u, /v"} />
    </Section>
  );
}
