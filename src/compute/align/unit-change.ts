import { textOf } from "../../model/attributes.ts";
import { describeDataset } from "../../model/source.ts";
import { conversionFactor } from "../../model/units.ts";
import type { Side } from "./side.ts";

/** New numbers are the old ones times `factor`, plus `offset`. */
export interface UnitChange {
  factor: number;
  offset: number;
}

const DEGREES = "(?:deg(?:rees?)?[_ ]?|°\\s?)?";
/** Each with what takes it to kelvins. */
const TEMPERATURES: [RegExp, UnitChange][] = [
  [new RegExp(`^${DEGREES}(k|kelvins?)$`, "i"), { factor: 1, offset: 0 }],
  [new RegExp(`^${DEGREES}(c|celsius|℃)$`, "i"), { factor: 1, offset: 273.15 }],
  [new RegExp(`^${DEGREES}(f|fahrenheit)$`, "i"), { factor: 5 / 9, offset: (459.67 * 5) / 9 }],
];
/** Such as degC/day, which `conversionFactor` would take for an angle. */
const OTHER_DEGREES = /^(?!(deg(rees?)?|°)([_ ]?(north|east|true|n|e))?$)(deg|°)/i;
const NAMES_A_DIFFERENCE =
  /anom|differen|departure|change|bias|range|spread|error|deviation|increment|perturb|uncertain|depression|delta|(\b|_)(std|rmse?|diff)(\b|_)/i;

/** Undefined where it is not known. */
export function unitChange(from: string, to: string): UnitChange | undefined {
  const both = [from.trim(), to.trim()];
  if (both[0] === both[1]) return { factor: 1, offset: 0 };
  const [old, wanted] = both.map((units) => TEMPERATURES.find(([pattern]) => pattern.test(units))?.[1]);
  if (old && wanted)
    return { factor: old.factor / wanted.factor, offset: (old.offset - wanted.offset) / wanted.factor };
  const factor =
    old || wanted || both.some((units) => OTHER_DEGREES.test(units)) ? undefined : conversionFactor(from, to);
  return factor === undefined ? undefined : { factor, offset: 0 };
}

function temperatureKind({ field, files }: Side): "on_scale" | "difference" | "doubtful" {
  const dataset = describeDataset(files.source, field.dataset);
  const stated = textOf(dataset, "units_metadata")?.match(/temperature:\s*(on_scale|difference)/)?.[1];
  if (stated) return stated as "on_scale" | "difference";
  const names = [field.name, field.title, textOf(dataset, "standard_name"), textOf(dataset, "cell_methods")];
  return NAMES_A_DIFFERENCE.test(names.join(" ")) ? "doubtful" : "on_scale";
}

/** What takes the second's values to the first's units, or why that is not safe. */
export function valueChange(ours: Side, theirs: Side): UnitChange | string {
  const [to = "", from = ""] = [ours.field.units, theirs.field.units];
  const change = unitChange(from, to);
  if (!change) return from && to ? `no conversion from ${from} to ${to} is known` : "only one of the two has units";
  if (!change.offset) return change;
  // A change of 1 K is one of 1 °C, so the scales' zeros must stay out of it.
  const kinds = [ours, theirs].map(temperatureKind);
  if (kinds.every((kind) => kind === "on_scale")) return change;
  if (kinds.every((kind) => kind === "difference")) return { ...change, offset: 0 };
  return "the values may be differences of temperature, to which the scales' zeros do not apply";
}

export const changesNothing = ({ factor, offset }: UnitChange): boolean => factor === 1 && offset === 0;
