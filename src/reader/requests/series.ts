import { openNumbers } from "../../compute/open.ts";
import { DataError } from "../../model/errors.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import type { Numbers } from "../../model/numbers.ts";
import { SLAB_ELEMENTS } from "../../model/pieces.ts";
import { elementsTouched, type Range, subrange, whole } from "../../model/selection.ts";
import { transformOf } from "../../model/transform.ts";
import type { FloatArray } from "../../model/values.ts";
import type { Params, Series, Slice } from "../protocol.ts";
import { SeriesReducer } from "./series-reducer.ts";
import type { RequestContext } from "./task.ts";

/** Progress is told, and more urgent requests are let in, after unpacking about so many elements. */
const UNPACKED_AT_ONCE = 2 ** 26;

const MAX_BREAKS = 50_000;

function bucketRule({ axis, buckets }: Params<"series">, total: number): (x: number, position: number) => number {
  if (!axis) {
    const size = Math.ceil(total / buckets);
    return (_, position) => Math.floor(position / size);
  }
  const { forward } = transformOf(axis.kind, axis.threshold);
  const [from, to] = axis.range.map(forward);
  const scale = buckets / (to - from);
  return (x) => Math.max(-1, Math.min(buckets, Math.floor((forward(x) - from) * scale))) || 0;
}

export async function readSeries(request: Params<"series">, context: RequestContext): Promise<Series> {
  const along = request.y.selection[request.dim];
  const total = along.count;
  /** A slice's one range of the series' length is cut to `part`; a slice without one is a constant. */
  const partReader = async (
    { address, raw, selection }: Slice,
    opened?: Numbers,
  ): Promise<(part: Range) => Promise<FloatArray>> => {
    const variable = opened ?? (await openNumbers(context, address, raw));
    return async (part) =>
      variable.numbers(selection.map((range) => (range.count === total ? subrange(range, part) : range)));
  };
  const y = await openNumbers(context, request.y.address, request.y.raw);
  const readY = await partReader(request.y, y);
  const readX = request.x && (await partReader(request.x));
  const readOwners = request.owners && (await partReader(request.owners));
  let [owner, breaks] = [Number.NaN, 0];
  const bucketOf = bucketRule(request, total);
  const reducer = new SeriesReducer();
  const { chunks } = y;
  const perChunk = Math.ceil((chunks?.[request.dim] ?? 1) / Math.abs(along.step));
  const wanted = (total * UNPACKED_AT_ONCE) / elementsTouched(request.y.selection, chunks);
  const atOnce = Math.min(SLAB_ELEMENTS, perChunk * Math.ceil(wanted / perChunk));
  for (let start = 0; start < total; start += atOnce) {
    const part = { start, count: Math.min(atOnce, total - start), step: 1 };
    const [xs, ys, owners] = [await readX?.(part), await readY(part), await readOwners?.(part)];
    for (let i = 0; i < ys.length; i++) {
      const position = start + i;
      const x = xs ? xs[i] : along.start + position * along.step;
      if (request.sparse && Number.isNaN(x)) continue;
      if (owners && owners[i] >= 0 && owners[i] !== owner) {
        owner = owners[i];
        reducer.breakOff();
        if (++breaks > MAX_BREAKS)
          throw new DataError(`the line breaks between features more than ${MAX_BREAKS} times; pick fewer samples`);
      }
      reducer.add(x, ys[i], position, bucketOf(x, position));
    }
    await context.task.checkpoint((start + part.count) / total);
  }
  const series = reducer.finish();
  if (!request.errors || total > request.buckets) return series;
  const [minus, plus] = await mapInTurn([request.errors.minus, request.errors.plus], async (slice) => {
    const read = await partReader(slice);
    const values = await read(whole(total));
    return series.position.map((position) => Math.abs(values[values.length === 1 ? 0 : position]));
  });
  return { ...series, minus, plus };
}
