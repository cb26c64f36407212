import { attribute, textOf } from "../../model/attributes.ts";
import type { Attribute, Dataset } from "../../model/source.ts";
import { leftAsStored, soleNumber } from "../variable/packing.ts";
import { type Restated, withNote, withPacking } from "../variable/restated.ts";

/** Some products multiply by these and others divide, and on floats they may only describe the data. */
const DOUBTFUL_FACTORS = ["scaling_factor", "scale factor", "scale", "slope"];

const spelled = ({ attributes }: Dataset, name: string): Attribute | undefined =>
  attributes.find((found) => found.name === name);

function withSlope(dataset: Restated, slope: Attribute, intercept: Attribute): Restated {
  const [scale, offset] = [soleNumber(slope, 1), soleNumber(intercept, 0)];
  const by = `${slope.name} and ${intercept.name}`;
  const scaling = textOf(dataset, "Scaling") ?? "linear";
  if (!/^linear$/i.test(scaling)) return withNote(dataset, leftAsStored(dataset.path, `its Scaling is ${scaling}`));
  if (scale && !Number.isNaN(offset)) return withPacking(dataset, scale, offset, by);
  return withNote(dataset, leftAsStored(dataset.path, `its ${by} are not one usable number each`));
}

/** Counts with a Slope and an Intercept. Any other factor is left unused, with a warning. */
export function slopeScaling(dataset: Restated): Restated | undefined {
  const slope = spelled(dataset, "Slope");
  const intercept = spelled(dataset, "Intercept") ?? spelled(dataset, "Offset");
  const holdsCounts = dataset.type.class === "integer";
  if (slope && intercept && holdsCounts) return withSlope(dataset, slope, intercept);
  const doubtful = holdsCounts ? attribute(dataset, ...DOUBTFUL_FACTORS) : intercept && slope;
  if (!doubtful || typeof doubtful.values[0] === "string") return undefined;
  const isIdle = soleNumber(doubtful, 1) === 1 && soleNumber(attribute(dataset, "intercept", "offset"), 0) === 0;
  if (isIdle) return undefined;
  return withNote(dataset, leftAsStored(dataset.path, `no known convention says how its ${doubtful.name} applies`));
}
