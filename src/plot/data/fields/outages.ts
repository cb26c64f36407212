// Where a record stops and goes on again within one block. Samples from both sides must not share a cell, or some would
// be drawn at a date that is not theirs.

import { median, pairs } from "d3-array";
import type { Coordinate } from "../../../model/field.ts";
import { SLAB_ELEMENTS } from "../../../model/pieces.ts";
import { lastIndex, type Range, single } from "../../../model/selection.ts";
import type { FloatArray } from "../../../model/values.ts";
import type { Reader } from "../../../reader/protocol.ts";
import { GAP_RATIO } from "../../sampling/cells.ts";
import { coordinateSlice } from "../subject/index-texts.ts";
import { selectionOf } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";
import { type BlockSpan, type Cut, coveredBy, MAX_CUTS, placedBlocks, samplesOfBlocks } from "./block-axis.ts";

/** An outage that is shorter than this share of the whole span cannot be seen. */
const MIN_SHARE = 1 / 4096;

export const hasOutages = (coordinate: Coordinate | undefined): boolean =>
  Boolean(coordinate?.time && coordinate.dims.length === 1 && !coordinate.edges);

function cutsIn(block: Range, times: FloatArray, least: number): Cut[] {
  const steps = pairs(times, (before, after) => Math.abs(after - before));
  // The lower of two middles, so that one of two steps can be the outage.
  const usual = Float64Array.from(steps).sort()[(steps.length - 1) >> 1];
  const limit = steps.length > 1 ? Math.max(least, GAP_RATIO * usual) : least;
  return steps.flatMap((step, i) =>
    step > limit ? [{ index: block.start + (i + 1) * block.step, before: times[i], after: times[i + 1] }] : [],
  );
}

/** It reads all the times of only those blocks that last longer than others. */
export async function outagesIn(
  reader: Reader,
  { plan }: Subject,
  coordinate: Coordinate,
  span: BlockSpan,
): Promise<Cut[]> {
  const covered = coveredBy(span);
  const stride = span.range.step / covered.step;
  if (stride === 1) return [];
  const timesAt = (range: Range): Promise<FloatArray> =>
    reader("numbers", coordinateSlice(coordinate, selectionOf(plan).with(coordinate.dims[0], range)));
  // An axis that cannot be read is reported where it is loaded.
  const read = await Promise.all([span.range, single(lastIndex(covered))].map(timesAt)).catch(() => []);
  const starts = read.flatMap((times) => [...times]);
  const lengths = pairs(starts, (start, next) => Math.abs(next - start));
  const least = MIN_SHARE * Math.abs(starts[starts.length - 1] - starts[0]) || 0;
  const shortest = Math.min(median(lengths) ?? 0, ...lengths.slice(0, -1).filter((length) => length > 0));
  const slack = Math.max(least, (GAP_RATIO * shortest) / stride);
  const long = [...lengths.keys()].filter(
    (block) => lengths[block] > (shortest * (samplesOfBlocks(span, block).count - 1)) / stride + slack,
  );
  const cuts: Cut[] = [];
  for await (const { samples, centres } of placedBlocks(span, long, SLAB_ELEMENTS, timesAt))
    cuts.push(...cutsIn(samples, centres, least));
  const lengthOf = ({ before, after }: Cut): number => Math.abs(after - before);
  const longest = new Set(cuts.toSorted((a, b) => lengthOf(b) - lengthOf(a)).slice(0, MAX_CUTS));
  return cuts.filter((cut) => longest.has(cut));
}
