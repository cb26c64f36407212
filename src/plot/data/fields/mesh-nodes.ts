import { sum } from "d3-array";
import type { Coordinate } from "../../../model/field.ts";
import type { Range } from "../../../model/selection.ts";
import { broadcast, countsOf, lastIndex, product, scatter, single, strided } from "../../../model/selection.ts";
import type { Point } from "../../drawing/marks.ts";
import type { LoadContext } from "../cache/context.ts";
import { coordinateSlice } from "../subject/index-texts.ts";
import { selectionOf } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";
import { gridDims } from "../subject/subject.ts";

/** How many samples a slice has along x and y. */
export const sampleCounts = (subject: Subject): Point =>
  gridDims(subject).map((dim) => subject.plan.picks[dim].count) as Point;

/** The stride that leaves about `limit` nodes. */
export function strideFor(subject: Subject, limit: number): Point {
  const coarseness = Math.ceil(Math.sqrt(product(sampleCounts(subject)) / limit));
  return [coarseness, coarseness];
}

/** A coordinate at the samples that some runs along x and along y pick, in rows of constant y. */
export async function readAtSamples(
  { cached }: LoadContext,
  subject: Subject,
  coordinate: Coordinate,
  runs: Range[][],
): Promise<Float64Array> {
  const dims = gridDims(subject);
  const [columns, rows] = runs.map((ranges) => sum(countsOf(ranges)));
  const [across, up] = runs.map((ranges) =>
    ranges.map((range, i) => ({ range, offset: sum(countsOf(ranges.slice(0, i))) })),
  );
  const nodes = new Float64Array(columns * rows);
  const along = coordinate.dims.flatMap((dim) => (dims.includes(dim) ? [1 - dims.indexOf(dim)] : []));
  for (const x of across)
    for (const y of up) {
      const read = await cached("numbers", coordinateSlice(coordinate, selectionOf(subject.plan, x.range, y.range)));
      const place = [y, x].map(({ offset, range: { count } }) => ({ start: offset, count, step: 1 }));
      scatter(nodes, [rows, columns], place, broadcast(read, along, countsOf(place)));
    }
  return nodes;
}

/** A coordinate at every `stride`th sample of the slice and at the last. */
export function readNodes(
  context: LoadContext,
  subject: Subject,
  coordinate: Coordinate,
  stride: Point,
): Promise<Float64Array> {
  const runs = gridDims(subject).map((dim, axis) => {
    const picked = subject.plan.picks[dim];
    const regular = strided(picked, stride[axis]);
    return (picked.count - 1) % stride[axis] ? [regular, single(lastIndex(picked))] : [regular];
  });
  return readAtSamples(context, subject, coordinate, runs);
}
