// Searches through a dataset's stored numbers, in flat memory.
import type { Stored } from "../conventions/variable/stored-numbers.ts";
import { asStored } from "../conventions/variable/stored-numbers.ts";
import type { OutDataset, WriteOptions } from "../formats/write/content.ts";
import { slabsIn } from "../formats/write/elements.ts";
import type { FloatType, IntegerType } from "../model/data-type.ts";
import type { Selection } from "../model/selection.ts";

export type NumberType = IntegerType | FloatType;
/** Whether the values of a selection hold an element that needs a mark. */
export type Sighting = (values: Stored[], selection: Selection) => boolean;

/** How many integers are tried. Those of 16 bits or fewer all are. */
const INTEGER_CANDIDATES = 2 ** 16;
const FLOAT_CANDIDATES = [Number.NaN, ...Array.from({ length: 8 }, (_, i) => -(2 ** (127 - i)))];

/** Those of `sought` that some element has. */
export async function occurring(
  dataset: OutDataset,
  sought: Stored[],
  { checkpoint }: WriteOptions,
): Promise<Stored[]> {
  let unseen = sought;
  for (const slab of slabsIn(dataset)) {
    if (!unseen.length) break;
    const values = (await dataset.read(slab)) as Stored[];
    unseen = unseen.filter((value) => !values.includes(value));
    await checkpoint(0);
  }
  return sought.filter((value) => !unseen.includes(value));
}

/** A number of the type that no element has, far from zero so that it looks like no measurement. */
export async function unusedValue(
  dataset: OutDataset,
  type: NumberType,
  options: WriteOptions,
): Promise<Stored | undefined> {
  if (type.class === "float") {
    const used = await occurring(dataset, FLOAT_CANDIDATES, options);
    return FLOAT_CANDIDATES.find((candidate) => !used.includes(candidate));
  }
  const span = 2n ** BigInt(8 * type.bytes);
  const count = Math.min(INTEGER_CANDIDATES, Number(span));
  const first = asStored(type.signed ? -span / 2n : span - BigInt(count), type) as number;
  const used = new Uint8Array(count);
  for (const slab of slabsIn(dataset)) {
    for (const value of (await dataset.read(slab)) as number[])
      if (value >= first && value - first < count) used[Number(value - first)] = 1;
    await options.checkpoint(0);
  }
  const at = type.signed ? used.indexOf(0) : used.lastIndexOf(0);
  return at < 0 ? undefined : asStored(BigInt(first) + BigInt(at), type);
}

/** Stops the writing where an element turns up that needs a mark. It must then begin again, after a search. */
export class Watch {
  /** Such an element was met. */
  alarmed = false;

  /** The dataset is read just once where none of `sought` occurs, as is usual. */
  over(dataset: OutDataset, sought: Stored[]): OutDataset {
    return sought.length ? this.looking(dataset, (values) => sought.some((value) => values.includes(value))) : dataset;
  }

  looking(dataset: OutDataset, sights: Sighting): OutDataset {
    const read: OutDataset["read"] = async (selection) => {
      const values = await dataset.read(selection);
      this.alarmed ||= sights(values as Stored[], selection);
      if (this.alarmed) throw new Error("an element needs a mark");
      return values;
    };
    return { ...dataset, read };
  }
}
