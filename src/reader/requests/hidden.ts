import { hiddenIn } from "../../compute/hidden.ts";
import { openNumbers } from "../../compute/open.ts";
import { viewedThrough } from "../../model/files.ts";
import { ignoring } from "../../model/ignoring.ts";
import { countsOf, product } from "../../model/selection.ts";
import type { Slice } from "../protocol.ts";
import type { RequestContext } from "./task.ts";
import { piecesOf } from "./values.ts";

/** How many values of a slice are missing only because they lie outside a valid range. */
export async function countHidden({ address, raw, selection }: Slice, context: RequestContext): Promise<number> {
  const limited = await openNumbers(context, address, raw);
  const unlimited = await openNumbers(
    viewedThrough(context, (source) => ignoring(source, ["valid-range"])),
    address,
    raw,
  );
  const total = product(countsOf(selection));
  let [hidden, done] = [0, 0];
  for (const part of piecesOf(limited, selection)) {
    hidden += await hiddenIn(limited, unlimited, part);
    done += product(countsOf(part));
    await context.task.checkpoint(done / total);
  }
  return hidden;
}
