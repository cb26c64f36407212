import { X } from "lucide-react";
import type { ReactElement } from "react";
import { fieldFormulas } from "../../src/plot/document/formulas.ts";
import type { LayerView } from "../../src/plot/document/view.ts";
import { parseSetting } from "../../src/plot/settings.ts";
import { spaceNamedBy } from "../../src/plot/views/list.ts";
import { Section, TextInput } from "../controls/inputs.tsx";
import { IconButton } from "../controls/parts.tsx";
import { editView } from "../state/views.ts";
import { SwitchSetting, TextSetting, useSetting } from "./settings.tsx";

type ListName = "formulas" | "exclusions" | "meshFormulas";

/** A field for each formula and an empty one for the next. Emptying a field removes its formula. */
export function FormulaList({
  name,
  label,
  placeholder,
}: {
  name: ListName;
  label: string;
  placeholder: string;
}): ReactElement {
  const formulas = useSetting(name);
  const commit = (at: number, text: string): void =>
    editView({ [name]: formulas.toSpliced(at, 1, ...(text ? parseSetting(name, text, []) : [])) });
  return (
    <div className="formulas">
      {[...formulas, ""].map((formula, at) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a field keeps its place, and the focus, while its text changes
        <div key={at}>
          <TextInput
            label={`${label} ${at + 1}`}
            value={formula}
            placeholder={placeholder}
            onCommit={(text) => commit(at, text)}
          />
          {formula && <IconButton icon={X} label={`Remove ${formula}`} onClick={() => commit(at, "")} />}
        </div>
      ))}
    </div>
  );
}

export function FormulaSection({ view, flat }: { view: LayerView; flat: boolean }): ReactElement {
  const overData = view.data.length > 0;
  const example = overData
    ? `f - 273.15, sqrt(u^2 + v^2)${flat ? ", y == x" : ""}`
    : spaceNamedBy(view) === "polar"
      ? "Add: 1 + cos(theta)"
      : "Add: x y, or x^2 + y^2 == 9";
  return (
    <Section title="Formulas" open={!overData && spaceNamedBy(view) !== "sphere"}>
      <FormulaList name="formulas" label="Formula" placeholder={example} />
      {flat && view.formulas.length > (overData ? fieldFormulas(view).length : 0) && (
        <FormulaList name="exclusions" label="Exclusion" placeholder="Cut along: y == 0" />
      )}
    </Section>
  );
}

export function RegionSection({
  view,
  sampled,
  solid,
}: {
  view: LayerView;
  sampled: boolean;
  solid: boolean;
}): ReactElement {
  return (
    <Section title="Region and mesh">
      <TextSetting name="region" label="Show where" placeholder="f > 0 and x < y" />
      <div className="checks">
        {view.region && !solid && <SwitchSetting name="regionLine" label="Boundary" />}
        {sampled && <SwitchSetting name="mesh" label="Sampling mesh" />}
      </div>
      {!solid && <FormulaList name="meshFormulas" label="Mesh formula" placeholder="Mesh lines of: x + y" />}
    </Section>
  );
}
