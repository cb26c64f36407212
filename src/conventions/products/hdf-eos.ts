import { attribute } from "../../model/attributes.ts";
import { leftAsStored, soleNumber } from "../variable/packing.ts";
import { type Restated, withNote, withPacking } from "../variable/restated.ts";

/** HDF-EOS products differ in whether `Offset` is added after scaling or taken away before. */
export function hdfEosScaling(dataset: Restated): Restated | undefined {
  const factor = attribute(dataset, "ScaleFactor");
  if (!factor) return undefined;
  const [scale, offset] = [soleNumber(factor, 1), soleNumber(attribute(dataset, "Offset"), 0)];
  if (scale && offset === 0) return withPacking(dataset, scale, 0, factor.name);
  const why =
    scale && offset
      ? `${factor.name} with an Offset has two readings: stored × ${scale} + ${offset}, or (stored − ${offset}) × ${scale}`
      : `its ${factor.name} or Offset is not one usable number`;
  return withNote(dataset, leftAsStored(dataset.path, why));
}
