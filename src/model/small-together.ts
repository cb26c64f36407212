// A source serves reads that come together at less cost, which for a small dataset is most of the cost.

import { type DataType, isNumeric } from "./data-type.ts";
import { product } from "./selection.ts";

const SMALL_ELEMENTS = 1024;
const SMALL_AT_ONCE = 32;

/** Only numbers count: one element of another type may have any size. */
export const isSmall = ({ shape, type }: { shape: number[] | null; type: DataType }): boolean =>
  isNumeric(type) && product(shape ?? []) <= SMALL_ELEMENTS;

/** The items in their order: small ones several at a time, and each of the others alone. */
export function* smallTogether<T>(items: Iterable<T>, isSmallItem: (item: T) => boolean): Generator<T[]> {
  let run: T[] = [];
  for (const item of items) {
    const small = isSmallItem(item);
    if (run.length && (!small || run.length === SMALL_AT_ONCE)) {
      yield run;
      run = [];
    }
    if (small) run.push(item);
    else yield [item];
  }
  if (run.length) yield run;
}
