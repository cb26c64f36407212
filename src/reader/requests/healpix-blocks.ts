import { sum } from "d3-array";
import { openNumbers } from "../../compute/open.ts";
import { piecesOf, readPieces } from "../../model/pieces.ts";
import type { Selection } from "../../model/selection.ts";
import { withoutUnseen } from "../../sphere/healpix.ts";
import { TILE_SIDE, tilingOf } from "../../sphere/healpix-tiles.ts";
import { Blocks, type Patch } from "../../summary/blocks.ts";
import { Picks } from "../../summary/picks.ts";
import type { Summary } from "../../summary/summary.ts";
import type { Params } from "../protocol.ts";
import type { RequestContext } from "./task.ts";
import { addPiece } from "./totals.ts";

/** Some tiles of a coarser map, one below the other, made from every stored pixel in them. */
export async function readHealpixBlocks(
  { slice, dim, stored, nside, tiles, rule, picks: pickCount }: Params<"healpixBlocks">,
  context: RequestContext,
): Promise<Summary> {
  const variable = await openNumbers(context, slice.address, slice.raw);
  const { stretches, sizeOf, walk } = tilingOf(stored, nside, tiles);
  function* parts(): Generator<Selection> {
    for (const [start, end] of stretches)
      yield* piecesOf(variable, slice.selection.with(dim, { start, count: end - start, step: 1 }));
  }
  const layout = { columns: TILE_SIDE, rows: TILE_SIDE * tiles.length, sizeOf, largest: 12 * stored.nside ** 2 };
  const picks = new Picks(pickCount, 1, 12 * stored.nside ** 2);
  const total = sum(stretches, ([start, end]) => end - start);
  let blocks: Blocks | undefined;
  let done = 0;
  for await (const { part, values } of readPieces(variable, parts())) {
    const { start, count } = part[dim];
    const patch: Patch = { values, start: 0, width: 0, height: 1, pitch: count, label: 0, labelPitch: 0 };
    blocks ??= new Blocks(layout, rule, values);
    withoutUnseen(values);
    addPiece(blocks, values, (sink) =>
      walk([start, start + count], (cell, first, length) => {
        patch.start = first - start;
        patch.width = length;
        patch.label = first;
        sink.add(cell, patch);
      }),
    );
    picks.take({ top: 0, left: start, height: 1, width: count }, values);
    done += count;
    await context.task.checkpoint(done / total);
  }
  const { extent, ...summary } = (blocks as Blocks).finish((_, pixel) =>
    slice.selection.map(({ start }, along) => (along === dim ? pixel : start)),
  );
  return { ...summary, statistics: { ...extent, sample: picks.sample(summary.values) } };
}
