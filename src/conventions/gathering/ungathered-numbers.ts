import { bisectLeft } from "d3-array";
import { numberOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import type { Numbers } from "../../model/numbers.ts";
import { SLAB_ELEMENTS } from "../../model/pieces.ts";
import { countsOf, forEachPosition, product } from "../../model/selection.ts";
import type { Source } from "../../model/source.ts";
import { plural } from "../../model/text.ts";
import { FILL, readList } from "../mesh/index-table.ts";
import { rememberedRead } from "../variable/remembered.ts";
import type { Gathering } from "./gathering.ts";

/** The listed points of the grid, rising. */
interface Points {
  points: Int32Array;
  /** Where each is in the list, unless that is in order. */
  entries?: Int32Array;
}

async function readPoints(source: Source, { list, sizes }: Gathering): Promise<Points> {
  const [start, count] = [numberOf(list, "start_index") ?? 0, product(sizes)];
  const listed = await readList(source, list);
  let rises = true;
  for (let entry = 0; entry < listed.length; entry++) {
    const value = listed[entry];
    if (value !== FILL && (value < start || value >= start + count))
      throw new DataError(
        `${list.path}[${entry}] is ${value}, which points outside the grid: it has ${plural(count, "point")}, counted from ${start}`,
      );
    listed[entry] = value === FILL ? -1 : value - start;
    if (listed[entry] <= listed[entry - 1]) rises = false;
  }
  if (rises) return { points: listed };
  const entries = Int32Array.from(listed.keys()).sort((a, b) => listed[a] - listed[b]);
  const points = entries.map((entry) => listed[entry]);
  const twice = points.find((point, i) => point >= 0 && point === points[i - 1]);
  if (twice !== undefined) throw new DataError(`${list.path} lists the point ${twice + start} twice`);
  return { points, entries };
}

/** The values of `input` over the whole grid. The points that the list lacks are missing. */
export async function ungatheredNumbers(source: Source, input: Numbers, gathering: Gathering): Promise<Numbers> {
  const { dim, list, sizes } = gathering;
  const { points, entries } = await rememberedRead(source, `points of ${list.path}`, () =>
    readPoints(source, gathering),
  );
  return {
    shape: input.shape.toSpliced(dim, 1, ...sizes),
    async numbers(selection) {
      const [before, after] = [selection.slice(0, dim), selection.slice(dim + sizes.length)];
      const inGrid = selection.slice(dim, dim + sizes.length);
      const [outer, cells, inner] = [before, inGrid, after].map((part) => product(countsOf(part)));
      const values = new Float64Array(outer * cells * inner).fill(Number.NaN);
      if (!values.length) return values;
      const entryOf = new Int32Array(cells).fill(-1);
      let [at, first, last] = [0, points.length, -1];
      forEachPosition(inGrid, sizes, (point, cell) => {
        // Most points are the next in the list, or lie before that.
        if (points[at] === point - 1) at++;
        if (!(points[at - 1] < point && points[at] >= point)) at = bisectLeft(points, point);
        if (points[at] !== point) return;
        entryOf[cell] = entries?.[at] ?? at;
        first = Math.min(first, entryOf[cell]);
        last = Math.max(last, entryOf[cell]);
      });
      // A thin selection may reach over the whole list, which is then read a part at a time.
      const length = Math.ceil(Math.max(SLAB_ELEMENTS, values.length) / (outer * inner));
      for (let start = first; start <= last; start += length) {
        const count = Math.min(length, last + 1 - start);
        const stored = await input.numbers([...before, { start, count, step: 1 }, ...after]);
        for (let slice = 0; slice < outer; slice++)
          for (let cell = 0; cell < cells; cell++) {
            const entry = entryOf[cell] - start;
            if (entry < 0 || entry >= count) continue;
            for (let i = 0; i < inner; i++)
              values[(slice * cells + cell) * inner + i] = stored[(slice * count + entry) * inner + i];
          }
      }
      return values;
    },
  };
}
