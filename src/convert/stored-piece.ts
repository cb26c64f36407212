// A slice of a dataset as the writers take it, with those of its attributes that follow the slice.
import { openVariable } from "../conventions/open.ts";
import type { Variable } from "../conventions/variable/variable.ts";
import type { OutDataset, ReadOut } from "../formats/write/content.ts";
import { plainType } from "../formats/write/retype.ts";
import type { Pick } from "../model/address.ts";
import { formatIndex } from "../model/address.ts";
import { numberAttribute, textOf } from "../model/attributes.ts";
import { float } from "../model/data-type.ts";
import { DataError } from "../model/errors.ts";
import { whole } from "../model/selection.ts";
import type { Attribute, Source } from "../model/source.ts";
import { describeDataset } from "../model/source.ts";
import { listOf } from "../model/values.ts";
import { dimensionsOf } from "./dimensions.ts";
import { typedMarker } from "./missing.ts";
import type { Piece } from "./piece.ts";
import { isCut, isCutAlong, keptDims, removeAttributes, setAttribute, setText } from "./piece.ts";
import { statePlainCalendar } from "./time-units.ts";

const UNCOMPRESSED = /^(big-endian|virtual|external storage|r-variable|sparse|Fletcher32|shuffle)/;
/** Limits that may have a number for each index of the last dimension. */
const COLUMN_LIMITS = /^(valid_?|SCALE|LIMITS_(WARN|NOMINAL)_)(min|max)$/i;
const OF_STORED_NUMBERS = /^(scale_factor|add_offset|_FillValue|missing_value|FILLVAL|valid_?(min|max|range))$/i;

/** `Variable` keeps a compound's attributes from its members, and decodes no modulus or phase. */
function attributesOf(source: Source, { dataset, quantity }: Variable, spelledOut: boolean): Attribute[] {
  if (quantity.path !== dataset.path && dataset.type.class === "compound") return [];
  const stored = describeDataset(source, dataset.path).attributes;
  if (quantity.path !== dataset.path && /\.(abs|phase)$/.test(quantity.path))
    return stored.filter(
      ({ name }) => !OF_STORED_NUMBERS.test(name) && !(name === "units" && quantity.units === "rad"),
    );
  if (!spelledOut) return stored;
  const isNewMarker = (one: Attribute): boolean =>
    /^(_FillValue|missing_value)$/.test(one.name) && !stored.includes(one);
  return dataset.attributes
    .filter(({ name }, at, all) => all.findIndex((other) => other.name === name) === at)
    .map((one) => (isNewMarker(one) ? typedMarker(one, plainType(dataset.type)) : one));
}

/** With `spelledOut`, what conventions know of the values from elsewhere is put in CF's attributes. */
export async function slicedDataset(
  source: Source,
  path: string,
  picks: Pick[],
  spelledOut: boolean,
): Promise<OutDataset> {
  const described = await openVariable(source, { path });
  const sizes = described.quantity.shape;
  const variable = await openVariable(source, { path, index: formatIndex(picks, sizes) }, true);
  const { dataset, quantity } = variable;
  const kept = keptDims({ picks });
  const isPart = quantity.path !== dataset.path;
  const dims = dimensionsOf(dataset);
  const named = (error: unknown): never => {
    throw error instanceof DataError ? new DataError(`${quantity.path}: ${error.message}`) : error;
  };
  const read: ReadOut = (selection) => variable.storedValues(selection).catch(named);
  read.written = () => variable.written(quantity.shape.map(whole)).catch(named);
  const out: OutDataset = {
    path: quantity.path,
    shape: quantity.shape,
    nullSpace: !dataset.shape,
    type: quantity.type,
    namedType: isPart ? undefined : dataset.namedType,
    dims: kept.map((dim) => dims[dim] ?? {}),
    attributes: attributesOf(source, described, spelledOut),
    chunks: isPart ? undefined : dataset.chunks?.filter((_, dim) => kept.includes(dim)),
    compressed: dataset.encodings.some((encoding) => !UNCOMPRESSED.test(encoding)),
    read,
  };
  const gotCalendar =
    spelledOut && textOf(out, "calendar") !== textOf(describeDataset(source, dataset.path), "calendar");
  if (gotCalendar)
    await statePlainCalendar(out, await openVariable(source, { path, index: formatIndex(picks, sizes) }));
  return out;
}

/** For a packing that CF's attributes cannot state. */
export async function unpack(source: Source, piece: Piece): Promise<void> {
  const { origin, picks, sizes, out } = piece;
  const variable = await openVariable(source, { path: origin, index: formatIndex(picks, sizes) });
  if (!variable.dataset.channelFactors) return;
  out.type = float(8);
  piece.stored = { ...variable.dataset, type: out.type, attributes: [], unwritten: undefined };
  out.read = async (selection) => Float64Array.from(await variable.numbers(selection));
  for (const pattern of [OF_STORED_NUMBERS, /^(conversion|offset|_Unsigned)$/]) removeAttributes(out, pattern);
  // It wins over the factors, should they come too.
  setAttribute(out, numberAttribute("scale_factor", 1));
}

function cutLimits(limits: Attribute, piece: Piece): Attribute {
  const last = piece.sizes.length - 1;
  const values = listOf(limits.values);
  if (values.length <= 1 || limits.type.class === "string") return limits;
  if (values.length === piece.sizes[last]) {
    const { start, count, step } = piece.picks[last];
    const picked = Array.from({ length: count }, (_, i) => values[start + i * step]);
    return isCutAlong(piece, last) && count ? { ...limits, shape: undefined, values: picked } : limits;
  }
  // A list that fits no dimension stands for its widest limit, and must not come to fit one.
  if (values.length !== piece.out.shape.at(-1)) return limits;
  const sorted = values.toSorted((a, b) => Number(a) - Number(b));
  return { ...limits, shape: undefined, values: /min$/i.test(limits.name) ? sorted.slice(0, 1) : sorted.slice(-1) };
}

/** Brings the attributes that speak of a dataset's own extent in line with its slice. */
export function cutAttributes(piece: Piece): void {
  if (!isCut(piece)) return;
  const { out } = piece;
  out.attributes = out.attributes.map((one) => (COLUMN_LIMITS.test(one.name.trim()) ? cutLimits(one, piece) : one));
  removeAttributes(out, /^actual_range$/);
  if (out.shape.length === piece.sizes.length) return;
  if (textOf(out, "CLASS") === "DIMENSION_SCALE" && !out.shape.length) removeAttributes(out, /^(CLASS|NAME)$/);
  removeAttributes(out, /^_ChunkSizes$/);
  const names = textOf(out, "DimensionNames")?.split(",");
  if (names?.length === piece.sizes.length)
    setText(
      out,
      "DimensionNames",
      keptDims(piece)
        .map((dim) => names[dim])
        .join(),
    );
}
