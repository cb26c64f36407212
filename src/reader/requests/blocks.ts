import { availableParallelism } from "node:os";
import { openNumbers } from "../../compute/open.ts";
import { readPieces, writtenPiecesOf } from "../../model/pieces.ts";
import { positionIn, type Selection } from "../../model/selection.ts";
import { Blocks } from "../../summary/blocks.ts";
import { type Area, addArea, addRest, layoutOf, sampleAt } from "../../summary/grid-blocks.ts";
import { Picks } from "../../summary/picks.ts";
import type { Summary } from "../../summary/summary.ts";
import type { Params } from "../protocol.ts";
import type { RequestContext } from "./task.ts";
import { addPiece } from "./totals.ts";

/** Enough to keep the cores busy. Each takes fresh memory, which a first picture waits for. */
const READS_AHEAD = availableParallelism() + 1;

/** Goes through every sample of a slice, piece by piece. Undefined where more than `limit` of them are stored. */
export async function readBlocks(
  { slice: { address, raw, selection }, dims, edges, rule, picks: pickCount, limit }: Params<"blocks">,
  context: RequestContext,
): Promise<Summary | undefined> {
  const variable = await openNumbers(context, address, raw);
  const { parts, count: stored, rest } = await writtenPiecesOf(variable, selection);
  if (stored > limit) return undefined;

  const [down, across] = dims.map((dim) => selection[dim]);
  const areaOf = (part: Selection): Area => ({
    top: positionIn(down, part[dims[0]].start),
    left: positionIn(across, part[dims[1]].start),
    height: part[dims[0]].count,
    width: part[dims[1]].count,
  });
  const picks = new Picks(pickCount, down.count, across.count, rest?.value);
  const areas: Area[] = [];
  let blocks: Blocks | undefined;
  let done = 0;
  for await (const { part, values } of readPieces(variable, parts, READS_AHEAD)) {
    const area = areaOf(part);
    blocks ??= new Blocks(layoutOf(edges), rule, values);
    addPiece(blocks, values, (sink) => addArea(sink, edges, area, values));
    picks.take(area, values);
    areas.push(area);
    done += values.length;
    await context.task.checkpoint(done / stored);
  }
  // Where nothing is written, the fill value tells the precision.
  blocks ??= new Blocks(layoutOf(edges), rule, rest?.values ?? new Float64Array());
  if (rest) addRest(blocks, edges, areas, rest.value);

  const { extent, ...summary } = blocks.finish((block, label) => {
    const positions = sampleAt(edges, block, label);
    return selection.map(({ start, step }, dim) => start + step * (positions[dims.indexOf(dim)] ?? 0));
  });
  return { ...summary, statistics: { ...extent, sample: picks.sample(summary.values) } };
}
