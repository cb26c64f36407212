// A file as it would be if its longitudes began elsewhere, so that a range across their seam is one run.

import type { Roll } from "../../by-value/along.ts";
import { copyPart, countsOf, product, type Range, whole } from "../../model/selection.ts";
import { describeDataset, forwardingTo, type Source } from "../../model/source.ts";
import { allocateLike, type Values } from "../../model/values.ts";

export interface RolledDimension extends Roll {
  name: string;
  size: number;
}

/** The stored ranges that make up a rolled one, each with the positions that it fills. */
function piecesOf({ start, count, step }: Range, roll: RolledDimension): { from: Range; to: Range }[] {
  const stretches = [
    [0, roll.period - roll.start, roll.start],
    [roll.period - roll.start, roll.period, roll.start - roll.period],
    [roll.period, roll.size, 0],
  ];
  return stretches.flatMap(([low, high, offset]) => {
    const [first, end] = [low, high].map((at) => Math.max(0, Math.min(count, Math.ceil((at - start) / step))));
    const to = { start: first, count: end - first, step: 1 };
    return to.count ? [{ from: { start: start + first * step + offset, count: to.count, step }, to }] : [];
  });
}

/** Every dataset along the dimension is rolled, so values stay with their coordinates, bounds and areas. */
export function rolledSource(source: Source, roll: RolledDimension): Source {
  const rolledDims = (path: string): boolean[] => {
    const { dims, shape } = describeDataset(source, path);
    return dims.map(({ name }, dim) => name === roll.name && shape?.[dim] === roll.size);
  };
  return forwardingTo(source, {
    // What is remembered of a file goes by its summary.
    summary: { ...source.summary },
    written: async () => undefined,
    async read(path, selection, options) {
      const rolled = rolledDims(path);
      const counts = countsOf(selection);
      if (!rolled.includes(true) || !product(counts)) return source.read(path, selection, options);
      let parts: { from: Range; to: Range }[][] = [[]];
      for (const [dim, range] of selection.entries()) {
        const pieces = rolled[dim] ? piecesOf(range, roll) : [{ from: range, to: whole(range.count) }];
        parts = parts.flatMap((part) => pieces.map((piece) => [...part, piece]));
      }
      let result: Values | undefined;
      for (const part of parts) {
        const places = part.map(({ to }) => to);
        const values = await source.read(
          path,
          part.map(({ from }) => from),
          { ...options, scratch: undefined },
        );
        result ??= allocateLike(values, (values.length / product(countsOf(places))) * product(counts));
        copyPart(result, counts.map(whole), places, values);
      }
      return result as Values;
    },
  });
}
