import type { Address } from "../model/address.ts";
import { type Files, viewedThrough } from "../model/files.ts";
import { ignoring } from "../model/ignoring.ts";
import type { Numbers } from "../model/numbers.ts";
import { readAhead, writtenPiecesOf } from "../model/pieces.ts";
import type { Recipe } from "../model/recipe.ts";
import type { Scratch } from "../model/scratch.ts";
import { countsOf, product, type Selection } from "../model/selection.ts";
import { openNumbers } from "./open.ts";

type Counting = {
  raw?: boolean;
  progress?(fraction: number): Promise<void>;
} & (
  | { selection: Selection }
  /** For values that no one selection holds, in parts that fit in memory. */
  | { partsOf(): Iterable<Selection> }
);

/** `unlimited` is read only where some values are missing. */
async function hiddenIn(
  limited: Numbers,
  unlimited: Numbers,
  selection: Selection,
  scratch?: Scratch,
): Promise<number> {
  const shown = await limited.numbers(selection, scratch);
  if (!shown.includes(Number.NaN)) return 0;
  const all = await unlimited.numbers(selection, scratch);
  let hidden = 0;
  for (let i = 0; i < all.length; i++) if (Number.isNaN(shown[i]) && !Number.isNaN(all[i])) hidden++;
  return hidden;
}

/** How many values are missing only because they lie outside a valid range. */
export async function countHidden(
  files: Files,
  address: Address & { recipe?: Recipe },
  counting: Counting,
): Promise<number> {
  const { raw = false, progress } = counting;
  const withoutRange = viewedThrough(files, (source) => ignoring(source, ["valid-range"]));
  const [limited, unlimited] = [await openNumbers(files, address, raw), await openNumbers(withoutRange, address, raw)];
  const { parts, count, rest } =
    "selection" in counting
      ? await writtenPiecesOf(limited, counting.selection)
      : { parts: counting.partsOf(), count: Number.POSITIVE_INFINITY, rest: undefined };
  let [hidden, done] = [rest ? rest.count * (await hiddenIn(limited, unlimited, rest.at)) : 0, 0];
  for await (const { part, values } of readAhead(parts, (part, scratch) =>
    hiddenIn(limited, unlimited, part, scratch),
  )) {
    hidden += values;
    done += product(countsOf(part));
    await progress?.(done / count);
  }
  return hidden;
}
