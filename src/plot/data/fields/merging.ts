// What stands for several samples of a field, by the user's choice and by what the values mean.

import type { Field } from "../../../model/field.ts";
import type { LayerView } from "../../document/view.ts";
import type { Merging } from "../../sampling/merged.ts";
import type { Subject } from "../subject/subject.ts";
import { readsBothParts } from "./complex-parts.ts";

/** To go through more stored samples than this, 16 GiB of float32, takes minutes. */
export const MAX_SUMMARISED = 2 ** 32;

export const SKIPPING_NOTE = "drawn from every nth sample, as more than 4 billion are in view";

/** "degrees_C" and "degrees_north" do not go round. */
function periodOf({ units = "" }: Field): number | undefined {
  if (/^rad(ian)?s?$/i.test(units.trim())) return 2 * Math.PI;
  return /^(°|deg(ree)?s?)([ _]?(e|east|t|true))?$/i.test(units.trim()) ? 360 : undefined;
}

/** Undefined where the user asks for single samples. */
export function mergingOf({ overview }: LayerView, subject: Subject): Merging | undefined {
  if (overview === "sample") return undefined;
  const { field } = subject;
  const packed = field.image?.channelDim !== undefined;
  // Colours and complex numbers have no order.
  if (packed || readsBothParts(subject)) return { rule: { statistic: "mean" }, peaks: false, packed };
  if (overview === "min" || overview === "max") return { rule: { statistic: overview }, peaks: true, packed };
  if (field.categories || field.image?.palette) return { rule: { statistic: "commonest" }, peaks: false, packed };
  const period = periodOf(field);
  return { rule: { statistic: "mean", period }, peaks: overview === "peaks", packed };
}
