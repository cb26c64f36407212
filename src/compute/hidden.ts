import type { Address } from "../model/address.ts";
import { type Files, viewedThrough } from "../model/files.ts";
import { ignoring } from "../model/ignoring.ts";
import type { Numbers } from "../model/numbers.ts";
import type { Recipe } from "../model/recipe.ts";
import { countsOf, product, type Selection } from "../model/selection.ts";
import { openNumbers } from "./open.ts";

interface Counting {
  raw?: boolean;
  /** The values to look at, in parts that fit in memory. */
  partsOf(values: Numbers): Iterable<Selection>;
  /** Hears how many values have been looked at. */
  progress?(done: number): Promise<void>;
}

/** `unlimited` is read only where some values are missing. */
async function hiddenIn(limited: Numbers, unlimited: Numbers, selection: Selection): Promise<number> {
  const shown = await limited.numbers(selection);
  if (!shown.includes(Number.NaN)) return 0;
  const all = await unlimited.numbers(selection);
  let hidden = 0;
  for (let i = 0; i < all.length; i++) if (Number.isNaN(shown[i]) && !Number.isNaN(all[i])) hidden++;
  return hidden;
}

/** How many values are missing only because they lie outside a valid range. */
export async function countHidden(
  files: Files,
  address: Address & { recipe?: Recipe },
  { raw = false, partsOf, progress }: Counting,
): Promise<number> {
  const withoutRange = viewedThrough(files, (source) => ignoring(source, ["valid-range"]));
  const [limited, unlimited] = [await openNumbers(files, address, raw), await openNumbers(withoutRange, address, raw)];
  let [hidden, done] = [0, 0];
  for (const part of partsOf(limited)) {
    hidden += await hiddenIn(limited, unlimited, part);
    done += product(countsOf(part));
    await progress?.(done);
  }
  return hidden;
}
