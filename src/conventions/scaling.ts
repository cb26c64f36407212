// Other communities' ways of packing, restated in CF's.
import { attribute, textOf } from "../model/attributes.ts";
import { parentPath } from "../model/path.ts";
import type { Attribute, Dataset, Source } from "../model/source.ts";
import { withNexusScaling } from "./nexus/nexus-scaling.ts";
import { jpssFactors, withJpssScaling } from "./products/jpss.ts";
import { isNwbData, withNwbScaling } from "./products/nwb.ts";
import { leftAsStored, soleNumber } from "./variable/packing.ts";
import { groupText } from "./variable/remembered.ts";
import { type Restated, withNote, withPacking } from "./variable/restated.ts";

/** Some products multiply by these and others divide, and on floats they may only describe the data. */
const DOUBTFUL_FACTORS = ["scaling_factor", "scale factor", "scale", "slope"];

const spelled = ({ attributes }: Dataset, name: string): Attribute | undefined =>
  attributes.find((found) => found.name === name);

/** HDF-EOS products differ in whether `Offset` is added after scaling or taken away before. */
function withEosScaling(dataset: Restated, factor: Attribute): Restated {
  const [scale, offset] = [soleNumber(factor, 1), soleNumber(attribute(dataset, "Offset"), 0)];
  if (scale && offset === 0) return withPacking(dataset, scale, 0, factor.name);
  const why =
    scale && offset
      ? `${factor.name} with an Offset has two readings: stored × ${scale} + ${offset}, or (stored − ${offset}) × ${scale}`
      : `its ${factor.name} or Offset is not one usable number`;
  return withNote(dataset, leftAsStored(dataset.path, why));
}

function withSlope(dataset: Restated, slope: Attribute, intercept: Attribute): Restated {
  const [scale, offset] = [soleNumber(slope, 1), soleNumber(intercept, 0)];
  const by = `${slope.name} and ${intercept.name}`;
  const scaling = textOf(dataset, "Scaling") ?? "linear";
  if (!/^linear$/i.test(scaling)) return withNote(dataset, leftAsStored(dataset.path, `its Scaling is ${scaling}`));
  if (scale && !Number.isNaN(offset)) return withPacking(dataset, scale, offset, by);
  return withNote(dataset, leftAsStored(dataset.path, `its ${by} are not one usable number each`));
}

function withProductScaling(dataset: Restated): Restated {
  const eosFactor = attribute(dataset, "ScaleFactor");
  if (eosFactor) return withEosScaling(dataset, eosFactor);
  const [slope, intercept] = [spelled(dataset, "Slope"), spelled(dataset, "Intercept") ?? spelled(dataset, "Offset")];
  const counts = dataset.type.class === "integer";
  if (slope && intercept && counts) return withSlope(dataset, slope, intercept);
  const doubtful = counts ? attribute(dataset, ...DOUBTFUL_FACTORS) : intercept && slope;
  const idle = soleNumber(doubtful, 1) === 1 && soleNumber(attribute(dataset, "intercept", "offset"), 0) === 0;
  if (!doubtful || idle || typeof doubtful.values[0] === "string") return dataset;
  return withNote(dataset, leftAsStored(dataset.path, `no known convention says how its ${doubtful.name} applies`));
}

/** CF's own attributes win, so that a converted file, which has both, is not scaled twice. */
export function withScaling(source: Source, dataset: Restated): Restated {
  const isNumber = dataset.type.class === "integer" || dataset.type.class === "float";
  if (!isNumber || attribute(dataset, "scale_factor", "add_offset")) return dataset;
  if (isNwbData(source, dataset)) return withNwbScaling(source, dataset);
  if (groupText(source, parentPath(dataset.path), "NX_class")) return withNexusScaling(source, dataset);
  const factors = jpssFactors(source, dataset);
  return factors ? withJpssScaling(source, dataset, factors) : withProductScaling(dataset);
}
