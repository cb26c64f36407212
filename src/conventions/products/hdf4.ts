import { attribute } from "../../model/attributes.ts";
import { warning } from "../../model/note.ts";
import type { Convention } from "../core/convention.ts";
import { packingOf } from "../variable/packing.ts";
import type { Restated } from "../variable/restated.ts";

/** HDF4 writes the first three beside its scale_factor and add_offset, and MODIS' atmosphere products the last. */
const HDF4_CALIBRATION = ["calibrated_nt", "scale_factor_err", "add_offset_err", "Cell_Along_Swath_Sampling"];
/** MODIS' vegetation indices and reflectances state 10000 where they mean a ten-thousandth. */
const LEAST_DIVISOR = 10;

/** A file that was converted from HDF4 may or may not have had its packing rewritten. */
function withPackingDoubt(dataset: Restated): Restated {
  const calibration = attribute(dataset, ...HDF4_CALIBRATION);
  if (!calibration) return dataset;
  const { scale, offset } = packingOf(dataset, dataset.path);
  const mayDivide = scale >= LEAST_DIVISOR;
  if (offset === 0 && !mayDivide) return dataset;
  const other = mayDivide
    ? `where some products divide by a scale_factor of ${scale}`
    : "whose rule is (stored − add_offset) × scale_factor";
  const doubt = warning(`${dataset.path} is unpacked by CF's rule, but ${calibration.name} comes from HDF4, ${other}`);
  return { ...dataset, packingDoubts: [doubt] };
}

export const hdf4: Convention = { restate: withPackingDoubt };
