import type { ReactElement } from "react";
import type { LayerData } from "../../src/plot/data/layer-data.ts";
import { ChoiceSetting } from "./settings.tsx";

export const hasSeveralSweeps = ({ subjects }: LayerData): boolean => (subjects[0]?.field.sweeps?.length ?? 0) > 1;

export function SweepChoice({ layer }: { layer: LayerData }): ReactElement {
  const { sweeps = [] } = layer.subjects[0].field;
  return <ChoiceSetting name="sweep" label="Sweep" options={sweeps.map(({ label }, i) => [i, label])} />;
}
