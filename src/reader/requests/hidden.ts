import { countHidden } from "../../compute/hidden.ts";
import { piecesOf } from "../../model/pieces.ts";
import { countsOf, product } from "../../model/selection.ts";
import type { Slice } from "../protocol.ts";
import type { RequestContext } from "./task.ts";

export function hiddenInSlice({ address, raw, selection }: Slice, context: RequestContext): Promise<number> {
  const total = product(countsOf(selection));
  return countHidden(context, address, {
    raw,
    partsOf: (values) => piecesOf(values, selection),
    progress: (done) => context.task.checkpoint(done / total),
  });
}
