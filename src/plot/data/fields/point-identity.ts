// Which sample each dot is, and what the readout calls it.

import { unlessFaulty } from "../../../model/errors.ts";
import { type Coordinate, coordinatesOf } from "../../../model/field.ts";
import { countsOf, indicesAt, positionIn, rowMajorStrides, whole } from "../../../model/selection.ts";
import type { TimeEncoding } from "../../../model/time.ts";
import type { FloatArray } from "../../../model/values.ts";
import { formatStoredTime } from "../../../time/encoding.ts";
import { formatNumber } from "../../scales/format.ts";
import { shortTime } from "../../scales/time-ticks.ts";
import type { LoadContext } from "../cache/context.ts";
import type { Samples } from "../subject/feature-samples.ts";
import { indexTexts } from "../subject/index-texts.ts";
import { plottedDims, selectionOf } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";

/** More names than this would hold up the picture. */
const MAX_NAMES = 2 ** 18;

export interface PointIdentity {
  /** Each dot's feature. */
  owners?: FloatArray;
  /** The dots are a ragged array's stored samples, while the field is its table. */
  stored: boolean;
  names?: { dim: number; texts: string[] };
  /** Each dot's own time, and its own level. */
  times?: { values: FloatArray; encoding: TimeEncoding };
  levels?: { values: FloatArray; units?: string };
}

export async function identityOf(
  context: LoadContext,
  { field, plan }: Subject,
  samples: Samples,
): Promise<PointIdentity> {
  const plotted = plottedDims(plan);
  const dim = [field.features?.feature ?? -1, ...plotted].find(
    (at) => field.dims[at]?.labels && field.shape[at] <= MAX_NAMES,
  );
  const readNames = (at: number): Promise<string[] | undefined> =>
    unlessFaulty(() =>
      context.remember(["names", field.dims[at].labels], () =>
        indexTexts(context.reader, field, at, whole(field.shape[at])),
      ),
    );
  const varies = (coordinate: Coordinate | undefined): coordinate is Coordinate =>
    Boolean(field.features && coordinate?.dims.some((at) => plotted.includes(at)));
  const time = coordinatesOf(field).find((coordinate) => coordinate.role === "time" && coordinate.time);
  const level = field.dims[field.features?.level ?? -1]?.coordinate;
  const [texts, owners, times, levels] = await Promise.all([
    dim === undefined ? undefined : readNames(dim),
    samples.stored || field.features?.type === "trajectory" ? samples.owners() : undefined,
    varies(time) ? samples.each(time) : undefined,
    varies(level) ? samples.each(level) : undefined,
  ]);
  return {
    owners,
    stored: samples.stored,
    names: texts && { dim: dim ?? 0, texts },
    times: times && time?.time && { values: times, encoding: time.time },
    levels: levels && { values: levels, units: level?.units },
  };
}

/** A dot's index in each of the field's dimensions. */
export function indexOfDot({ plan }: Subject, { owners, stored }: PointIdentity, dot: number): number[] {
  if (stored && owners) {
    let earlier = 0;
    for (let i = 0; i < dot; i++) if (owners[i] === owners[dot]) earlier++;
    return [owners[dot], earlier];
  }
  const selection = selectionOf(plan);
  return indicesAt(countsOf(selection), dot).map((at, dim) => selection[dim].start + at * selection[dim].step);
}

/** The inverse of `indexOfDot`; -1 where there is none. */
export function dotAtIndex({ plan }: Subject, { owners, stored }: PointIdentity, index: number[]): number {
  if (stored && owners) {
    let earlier = 0;
    return owners.findIndex((owner) => owner === index[0] && earlier++ === index[1]);
  }
  const selection = selectionOf(plan);
  const strides = rowMajorStrides(countsOf(selection));
  return plottedDims(plan).reduce((dot, dim) => dot + strides[dim] * positionIn(selection[dim], index[dim]), 0);
}

/** Such as "Oslo, 2020-01-05 12:00". */
export function dotText({ names, times, levels }: PointIdentity, dot: number, index: number[]): string | undefined {
  const date = times && !Number.isNaN(times.values[dot]) && formatStoredTime(times.encoding, times.values[dot]);
  const level =
    levels &&
    !Number.isNaN(levels.values[dot]) &&
    `${formatNumber(levels.values[dot], 6)} ${levels.units ?? ""}`.trim();
  return [names?.texts[index[names.dim]], date && shortTime(date), level].filter(Boolean).join(", ") || undefined;
}
