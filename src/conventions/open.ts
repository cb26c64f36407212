import type { Address } from "../model/address.ts";
import type { Dataset, Source } from "../model/source.ts";
import { restatedBy } from "./core/convention.ts";
import { Neighbours } from "./core/neighbours.ts";
import { CONVENTIONS } from "./list.ts";
import { Variable } from "./variable/variable.ts";

/** With `raw`, its values are read as they are stored. */
export function openVariable(source: Source, address: Address, raw = false): Promise<Variable> {
  return Variable.open(source, address, raw, (dataset) => restatedBy(CONVENTIONS, source, dataset));
}

export function neighboursOf(source: Source, dataset: Dataset, shape = dataset.shape ?? []): Neighbours {
  return new Neighbours(source, dataset, shape, (address) => openVariable(source, address));
}
