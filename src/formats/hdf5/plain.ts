// Which datasets we read without the HDF5 library, and how.

import { product } from "../../model/selection.ts";
import type { Packing, Step } from "../unpack/job.ts";
import { FILTER, type StoredFilter } from "./filters.ts";
import { layoutOf } from "./layout.ts";
import type { NumberCodec } from "./number-codec.ts";
import type { Objects } from "./objects.ts";
import type { StoredDataset } from "./stored-dataset.ts";
import { MESSAGE, type ObjectHeader } from "./structures/object-header.ts";

const ELEMENT_BYTES = [1, 2, 4, 8];
/** Three of them must fit in WebAssembly's memory. */
const MAX_CHUNK_BYTES = 2 ** 29;
const NEVER_FILLED = 1;
const FILL_FLAGS = { undefined: 16, stated: 32 };

export interface Plain {
  decode: NumberCodec;
  /** The bytes of an element that was never written. */
  fill: Uint8Array;
  packing: Packing;
}

/** Empty for zeros, and undefined where the file says that there is none. */
function fillOf(objects: Objects, header: ObjectHeader): Uint8Array | undefined {
  const fields = objects.find(header, MESSAGE.fill)?.fields;
  if (!fields) {
    const old = objects.find(header, MESSAGE.oldFill)?.fields;
    return old ? old.bytes(old.unsigned(4)) : new Uint8Array();
  }
  const [version, flags] = fields.bytes(2);
  const [time, defined] = version < 3 ? fields.bytes(2) : [(flags >> 2) & 3, !(flags & FILL_FLAGS.undefined)];
  if (time === NEVER_FILLED) return new Uint8Array();
  if (!defined || version > 3) return undefined;
  return fields.bytes(version < 3 || flags & FILL_FLAGS.stated ? fields.unsigned(4) : 0);
}

function stepOf({ id, parameters }: StoredFilter, elementBytes: number): Step | undefined {
  if (id === FILTER.shuffle) return parameters[0] === elementBytes ? "shuffle" : undefined;
  return id === FILTER.gzip ? "gzip" : id === FILTER.fletcher32 ? "fletcher32" : undefined;
}

/** Undefined unless it holds numbers, in this file, behind no filter but gzip, shuffle and Fletcher32. */
export function plainOf(objects: Objects, dataset: StoredDataset): Plain | undefined {
  const { header, stored, filters, chunks = [], index, contiguous } = dataset;
  const elementBytes = stored.size;
  const decode = layoutOf(stored).numbers;
  if (!decode || !ELEMENT_BYTES.includes(elementBytes) || header.find(MESSAGE.externalFiles)) return undefined;
  if (index ? product(chunks) * elementBytes > MAX_CHUNK_BYTES : contiguous === undefined || filters.length)
    return undefined;
  const steps = filters.flatMap((filter) => stepOf(filter, elementBytes) ?? []);
  if (new Set(steps).size < filters.length) return undefined;
  const fill = fillOf(objects, header);
  if (!fill || (fill.length && fill.length !== elementBytes)) return undefined;
  return { decode, fill, packing: { shape: chunks, elementBytes, steps } };
}
