import { type Pick, pickedShape, pickRange } from "../../model/address.ts";
import type { Datum, PlainData } from "../../model/datum.ts";
import { collected } from "../../model/in-turn.ts";
import { arePlain, readPickedSlabs } from "../../model/read-picks.ts";
import type { Selection } from "../../model/selection.ts";
import { countsOf, slabsOf, subrange, whole } from "../../model/selection.ts";
import { decodeAllText } from "../../model/text.ts";
import type { Values } from "../../model/values.ts";
import type { Variable } from "./variable.ts";

const SLAB_ELEMENTS = 2 ** 18;

/** Makes a text of a row of letters. */
type Decode = (letters: Uint8Array) => string;

export interface PickedData {
  shape: number[];
  /** The picks that the elements are indexed by. */
  picks: Pick[];
  slabs: AsyncGenerator<Datum[]>;
}

async function* joinRows(variable: Variable, picks: Pick[], width: number, decode: Decode): AsyncGenerator<Datum[]> {
  const limit = Math.max(1, Math.floor(SLAB_ELEMENTS / width)) * width;
  for await (const bytes of readPickedSlabs((selection) => variable.storedValues(selection), picks, limit))
    yield Array.from({ length: bytes.length / width }, (_, row) =>
      decode((bytes as Uint8Array).subarray(row * width, (row + 1) * width)),
    );
}

/** The picked elements as people read them, in row-major order and in flat memory. */
export function pickedData(variable: Variable, picks: Pick[], decode: Decode = decodeAllText): PickedData {
  const last = picks.at(-1) ?? pickRange({ start: 0, count: 0, step: 1 });
  const width = last.count * last.block;
  if (variable.quantity.spellsText && !last.dropped && width > 0) {
    const rows = picks.slice(0, -1);
    return { shape: pickedShape(rows), picks: rows, slabs: joinRows(variable, picks, width, decode) };
  }
  const slabs = readPickedSlabs((selection) => variable.data(selection) as Promise<Values>, picks, SLAB_ELEMENTS);
  return { shape: pickedShape(picks), picks, slabs: slabs as AsyncGenerator<Datum[]> };
}

async function* plainSlabs(variable: Variable, picks: Pick[]): AsyncGenerator<PlainData> {
  for (const slab of slabsOf(countsOf(picks), SLAB_ELEMENTS))
    yield variable.plainData(slab.map((wanted, dim) => subrange(picks[dim], wanted)));
}

/** The slabs of `pickedData` in a form that is quicker to print. Undefined unless they are plain numbers. */
export function pickedNumbers(variable: Variable, picks: Pick[]): AsyncGenerator<PlainData> | undefined {
  const { spellsText, categories } = variable.quantity;
  return variable.isPlain && !spellsText && !categories && arePlain(picks) ? plainSlabs(variable, picks) : undefined;
}

/** The shape in elements as people read them, where a row of letters is one. */
export const rowShape = ({ quantity: { shape, spellsText } }: Variable): number[] =>
  spellsText ? shape.slice(0, -1) : shape;

/** A selection of `rowShape`. */
export async function rowData(variable: Variable, selection: Selection, decode?: Decode): Promise<Datum[]> {
  const letters = variable.quantity.shape.slice(selection.length).map(whole);
  const { slabs } = pickedData(variable, [...selection, ...letters].map(pickRange), decode);
  return (await collected(slabs)).flat();
}
