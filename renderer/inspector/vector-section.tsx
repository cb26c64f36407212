import type { ReactElement } from "react";
import type { Subject } from "../../src/plot/data/subject/subject.ts";
import type { View } from "../../src/plot/document/settings.ts";
import { useAnswer } from "../controls/hooks.ts";
import { Section } from "../controls/inputs.tsx";
import { useApp } from "../state/store.ts";
import { ChoiceSetting, TextSetting } from "./settings.tsx";

export function VectorSection({ view, subject }: { view: View; subject: Subject }): ReactElement {
  const { result: pair } = useAnswer(
    useApp(({ selection }) => selection?.file),
    "vectorPair",
    { path: subject.field.path },
  );
  return (
    <Section title="Vectors" open={Boolean(pair?.includes(subject.field.path)) || view.vectors !== "none"}>
      <ChoiceSetting
        name="vectors"
        label="Draw"
        options={[
          ["none", "None"],
          ["arrows", "Arrows"],
          ["streamlines", "Streamlines"],
        ]}
      />
      <TextSetting name="components" label="Components" placeholder={pair?.join(", ") ?? "/u, /v"} />
    </Section>
  );
}
