import type { Numbers } from "../model/numbers.ts";
import type { Selection } from "../model/selection.ts";

type Readable = Pick<Numbers, "numbers">;

/** How many values of a selection are missing in `limited` alone. `unlimited` is read only where some are missing. */
export async function hiddenIn(limited: Readable, unlimited: Readable, selection: Selection): Promise<number> {
  const shown = await limited.numbers(selection);
  if (!shown.includes(Number.NaN)) return 0;
  const all = await unlimited.numbers(selection);
  let hidden = 0;
  for (let i = 0; i < all.length; i++) if (Number.isNaN(shown[i]) && !Number.isNaN(all[i])) hidden++;
  return hidden;
}
