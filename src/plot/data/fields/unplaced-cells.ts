// The cells of a large curvilinear grid that have no position. The mesh may skip a gap between its nodes.

import type { Unplaced } from "../../../mesh/real-positions.ts";
import { countsOf, lastIndex, type Range, single, subrange } from "../../../model/selection.ts";
import type { LoadContext } from "../cache/context.ts";
import { isProjected } from "../subject/slice-geometry.ts";
import type { Subject } from "../subject/subject.ts";
import { coveredBy } from "./block-axis.ts";
import { pickedOf, type Samples } from "./grid-samples.ts";
import { readAtSamples } from "./mesh-nodes.ts";
import { coordinatesOf, positionsKey, unplacedBy } from "./placed-axes.ts";

const BAND_SAMPLES = 2 ** 18;
/** More would hold up the picture for seconds. */
const MAX_BANDS = 128;

const withMask = (model: Unplaced, mask: Uint8Array): Unplaced => ({
  ...model,
  mask,
  count: mask.reduce((count, masked) => count + masked, 0),
});

/** A block has no place if one of its corners has none. `corners` has one more column and row than the blocks. */
function unplacedBlocks(corners: Unplaced, columns: number, rows: number): Unplaced {
  const mask = new Uint8Array(columns * rows).map((_, block) => {
    const at = block + Math.floor(block / columns);
    return corners.mask[at] | corners.mask[at + 1] | corners.mask[at + columns + 1] | corners.mask[at + columns + 2];
  });
  return withMask(corners, mask);
}

async function unplacedAtCorners(
  context: LoadContext,
  subject: Subject,
  { ranges, summary }: Samples,
): Promise<Unplaced | undefined> {
  const coordinates = coordinatesOf(subject);
  const key = ["unplaced", positionsKey(context, subject, coordinates), ranges, Boolean(summary)];
  return context.remember(key, async () => {
    const runs = pickedOf(subject).map((picked, axis) => {
      const range = ranges[axis];
      return summary ? [range, single(lastIndex(coveredBy({ range, picked })))] : [range];
    });
    const [xs, ys] = await Promise.all(
      coordinates.map((coordinate) => readAtSamples(context, subject, coordinate, runs)),
    );
    const [columns, rows] = countsOf(ranges);
    const unplaced = unplacedBy(context.view, coordinates, xs, ys, summary ? columns + 1 : columns);
    return unplaced && summary ? unplacedBlocks(unplaced, columns, rows) : unplaced;
  });
}

/** From the positions of all the samples in some rows of blocks. */
function unplacedInBand(context: LoadContext, subject: Subject, ranges: Range[]): Promise<Unplaced | undefined> {
  const coordinates = coordinatesOf(subject);
  return context.remember(["unplaced band", positionsKey(context, subject, coordinates), ranges], async () => {
    const [across, up] = pickedOf(subject).map((picked, axis) => coveredBy({ range: ranges[axis], picked }));
    const once = { ...context, cached: context.reader };
    const [xs, ys] = await Promise.all(
      coordinates.map((coordinate) => readAtSamples(once, subject, coordinate, [[across], [up]])),
    );
    const found = unplacedBy(context.view, coordinates, xs, ys, across.count);
    if (!found) return undefined;
    const [width, height] = [ranges[0].step / across.step, ranges[1].step / up.step];
    const mask = new Uint8Array(ranges[0].count * ranges[1].count);
    for (let at = found.mask.indexOf(1); at >= 0; at = found.mask.indexOf(1, at + 1))
      mask[Math.floor(at / across.count / height) * ranges[0].count + Math.floor((at % across.count) / width)] = 1;
    return withMask(found, mask);
  });
}

/** A lost scan line can lie between a block's corners. What it holds then stands out, so the rows with peaks are searched. */
export async function unplacedAmong(
  context: LoadContext,
  subject: Subject,
  samples: Samples,
): Promise<Unplaced | undefined> {
  if (isProjected(subject.x)) return undefined;
  const { ranges, summary } = samples;
  const [columns, rows] = countsOf(ranges);
  const [width, height] = pickedOf(subject).map(({ step }, axis) => ranges[axis].step / step);
  const length = Math.ceil(BAND_SAMPLES / (columns * width * height));
  const starts = new Set(summary?.peaks.map(({ row }) => row - (row % length)));
  const atCorners = await unplacedAtCorners(context, subject, samples);
  let [model, mask]: [Unplaced?, Uint8Array?] = [atCorners];
  for (const start of [...starts].slice(0, MAX_BANDS)) {
    const band = subrange(ranges[1], { start, count: Math.min(length, rows - start), step: 1 });
    const found = await unplacedInBand(context, subject, [ranges[0], band]);
    if (!found) continue;
    model ??= found;
    mask ??= atCorners?.mask.slice() ?? new Uint8Array(columns * rows);
    for (const [block, masked] of found.mask.entries()) mask[start * columns + block] |= masked;
  }
  return model && mask ? withMask(model, mask) : atCorners;
}
