import type { Address } from "../model/address.ts";
import type { Dataset, Source } from "../model/source.ts";
import { withInheritedUnits } from "./cf/bounds.ts";
import { Neighbours } from "./core/neighbours.ts";
import { withOdimMeaning } from "./radar/odim-values.ts";
import { withScaling } from "./scaling.ts";
import { Variable } from "./variable/variable.ts";

/** With `raw`, its values are read as they are stored. */
export function openVariable(source: Source, address: Address, raw = false): Variable {
  return new Variable(source, address, raw, (dataset) =>
    withScaling(source, withOdimMeaning(source, withInheritedUnits(source, dataset))),
  );
}

export function neighboursOf(source: Source, dataset: Dataset, shape = dataset.shape ?? []): Neighbours {
  return new Neighbours(source, dataset, shape, (address) => openVariable(source, address));
}
