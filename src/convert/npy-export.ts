// NPY has one array and no attributes, so its values are decoded, as `read` decodes them.
import { openVariable } from "../conventions/open.ts";
import type { Variable } from "../conventions/variable/variable.ts";
import type { Content, OutDataset, WriteOptions } from "../formats/write/content.ts";
import { slabsIn } from "../formats/write/elements.ts";
import type { Address } from "../model/address.ts";
import { attribute } from "../model/attributes.ts";
import { float, integer } from "../model/data-type.ts";
import { DataError } from "../model/errors.ts";
import { ROOT } from "../model/path.ts";
import type { Selection } from "../model/selection.ts";
import { whole } from "../model/selection.ts";
import type { Source } from "../model/source.ts";
import type { Values } from "../model/values.ts";
import { slicedDataset } from "./stored-piece.ts";

/** With one of these, integers become floats whether or not one is missing, so that like files give like arrays. */
const DECODING = ["scale_factor", "add_offset", "_FillValue", "missing_value", "FILLVAL"];
const UNSIGNED_ARRAYS = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array, 8: BigUint64Array };

/** How the decoded values of integers relate to the stored ones. */
async function survey(variable: Variable, stored: OutDataset, { checkpoint }: WriteOptions) {
  const found = { missing: false, changed: false, unsigned: false, inexact: false };
  const bits = "bytes" in stored.type ? 8 * stored.type.bytes : 0;
  for (const slab of slabsIn(stored)) {
    const [values, decoded] = [(await stored.read(slab)) as ArrayLike<number | bigint>, await variable.numbers(slab)];
    for (let i = 0; i < decoded.length; i++) {
      if (Number.isNaN(decoded[i])) found.missing = true;
      else if (values[i] < 0 && decoded[i] === Number(BigInt.asUintN(bits, BigInt(values[i])))) found.unsigned = true;
      else if (decoded[i] !== Number(values[i])) found.changed = true;
      if (Math.abs(decoded[i]) >= 2 ** 53) found.inexact = true;
    }
    await checkpoint(0);
  }
  return found;
}

function asUnsigned(stored: OutDataset, bytes: number): OutDataset {
  const Kind = UNSIGNED_ARRAYS[bytes as 1];
  return {
    ...stored,
    type: integer(bytes, false),
    read: async (selection): Promise<Values> => Kind.from((await stored.read(selection)) as number[]),
  };
}

async function decodedDataset(variable: Variable, stored: OutDataset, options: WriteOptions): Promise<OutDataset> {
  const { type, numeric, path, shape } = variable.quantity;
  // TT2000's fill value is NumPy's own "not a time".
  if (!numeric || type.class === "bool" || (type.class === "time" && type.kind !== "epoch")) return stored;
  const read = async (selection: Selection): Promise<Values> => variable.numbers(selection);
  const floats = {
    ...stored,
    type: float((await variable.numbers(shape.map(() => whole(0)))).BYTES_PER_ELEMENT),
    read,
  };
  if (type.class === "float" || type.class === "time") return floats;
  const wide = "bytes" in type && type.bytes === 8;
  if (!wide && attribute(variable.dataset, ...DECODING)) return floats;
  const { missing, changed, unsigned, inexact } = await survey(variable, stored, options);
  if (missing && inexact && !changed)
    throw new DataError(
      `${path} has missing values, which NPY marks only among floats, and integers too large for those; give --raw for the stored ones`,
    );
  if (missing || changed) return floats;
  return unsigned && type.class === "integer" ? asUnsigned(stored, type.bytes) : stored;
}

export async function npyContent(
  source: Source,
  addresses: Address[],
  raw: boolean,
  options: WriteOptions,
): Promise<Content> {
  if (addresses.length !== 1) throw new DataError(`NPY holds one array, not ${addresses.length}; name one dataset`);
  const variable = await openVariable(source, addresses[0]);
  const { path } = addresses[0];
  if (!variable.dataset.shape) throw new DataError(`NPY cannot hold ${path} (a null dataspace); nothing was written`);
  const stored = await slicedDataset(source, path, variable.picks, false);
  const datasets = [raw ? stored : await decodedDataset(variable, stored, options)];
  return {
    groups: [{ path: ROOT, attributes: [], dimensions: [] }],
    datasets,
    links: [],
    unwritable: [],
    whole: false,
  };
}
