import { countHidden } from "../../compute/hidden.ts";
import type { Slice } from "../protocol.ts";
import type { RequestContext } from "./task.ts";

export function hiddenInSlice({ address, raw, selection }: Slice, context: RequestContext): Promise<number> {
  return countHidden(context, address, { raw, selection, progress: (fraction) => context.task.checkpoint(fraction) });
}
