// The records of VIIRS and the other JPSS instruments: NAME holds counts, and NAMEFactors a scale and an offset for each granule.

import { reason } from "../../model/note.ts";
import { type Attribute, type Dataset, findDataset, type Source } from "../../model/source.ts";
import { leftAsStored } from "../variable/packing.ts";
import { storedNumbers } from "../variable/remembered.ts";
import { type Restated, withAttributes, withNote, withPacking } from "../variable/restated.ts";

const MAX_FACTORS = 2 ** 16;
/** The eight highest counts each give a reason why there is no value. */
const FILL_COUNTS = Uint16Array.from({ length: 8 }, (_, i) => 65_528 + i);
/** So do these among floats. */
const FILL_FLOATS = Float32Array.of(-999.9, -999.8, -999.7, -999.6, -999.5, -999.4, -999.3, -999.2);
/** A granule without data has fill values for its factors, from here down. */
const FILL_FACTOR = -999;

function factorsOf(source: Source, { path, type }: Dataset): Dataset | undefined {
  const holdsCounts = type.class === "integer" && type.bytes === 2 && !type.signed;
  return holdsCounts && path.startsWith("/All_Data/") ? findDataset(source, `${path}Factors`) : undefined;
}

function withFills(dataset: Restated, values: Uint16Array | Float32Array): Restated {
  const fills: Attribute = { name: "missing_value", type: dataset.type, values, shape: [values.length] };
  return withAttributes(dataset, [fills], reason(`missing: JPSS' fill values in ${dataset.path}`));
}

export async function jpssScaling(dataset: Restated, source: Source): Promise<Restated | undefined> {
  const { type, path } = dataset;
  if (type.class === "float" && type.bytes === 4 && path.startsWith("/All_Data/"))
    return withFills(dataset, FILL_FLOATS);
  const factors = factorsOf(source, dataset);
  if (!factors) return undefined;
  const marked = withFills(dataset, FILL_COUNTS);
  const stated = (await storedNumbers(source, factors, MAX_FACTORS)) ?? [];
  const pairs = stated.flatMap((scale, i) => (i % 2 === 0 && scale > FILL_FACTOR ? [[scale, stated[i + 1]]] : []));
  const [scale, offset] = pairs[0] ?? [];
  if (scale && Number.isFinite(offset) && new Set(pairs.map(String)).size === 1)
    return withPacking(marked, scale, offset, factors.path);
  return withNote(marked, leftAsStored(dataset.path, `${factors.path} is not one scale and offset for all granules`));
}
