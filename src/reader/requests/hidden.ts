import { hiddenIn, openNumbers } from "../../compute/computed.ts";
import { ignoring } from "../../model/ignoring.ts";
import { countsOf, product } from "../../model/selection.ts";
import type { Slice } from "../protocol.ts";
import type { RequestContext } from "../task.ts";
import { piecesOf } from "./values.ts";

/** How many values of a slice are missing only because they lie outside a valid range. */
export async function countHidden(
  { address, raw, selection }: Slice,
  { source, task }: Pick<RequestContext, "source" | "task">,
): Promise<number> {
  const limited = await openNumbers(source, address, raw);
  const unlimited = await openNumbers(ignoring(source, ["valid-range"]), address, raw);
  const total = product(countsOf(selection));
  let [hidden, done] = [0, 0];
  for (const part of piecesOf(limited, selection)) {
    hidden += await hiddenIn(limited, unlimited, part);
    done += product(countsOf(part));
    await task.checkpoint(done / total);
  }
  return hidden;
}
