// What a picture of observations is of, where no one date or level holds for all its samples.

import { datumText } from "../../../model/datum.ts";
import { type Coordinate, coordinatesOf, type Field } from "../../../model/field.ts";
import { countsOf, indicesAt, product, type Selection, single, whole } from "../../../model/selection.ts";
import { beforeNul } from "../../../model/text.ts";
import type { LoadContext } from "../cache/context.ts";
import { samplesOf } from "./feature-samples.ts";
import { coordinateTexts } from "./index-texts.ts";
import { type Plan, selectionOf } from "./plan.ts";

const MAX_SPANNED = 2 ** 24;

export interface Phrase {
  name: string;
  text: string;
}

function positionsOfEnds(values: ArrayLike<number>): number[] {
  let [lowest, highest] = [-1, -1];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    if (!(values[lowest] <= values[i])) lowest = i;
    if (!(values[highest] >= values[i])) highest = i;
  }
  return lowest < 0 ? [] : [lowest, highest];
}

/** Two dates that differ in their seconds or more are told without the fractions of those. */
function spanText(ends: string[]): string {
  const brief = ends.map((end) => end.replace(/(:\d\d)\.\d+$/, "$1"));
  return (ends.length > 1 && brief[0] !== brief[1] ? brief : ends).join(" to ");
}

/** Its one value in the slice, or its lowest and its highest. */
async function spanOf(context: LoadContext, field: Field, plan: Plan, coordinate: Coordinate): Promise<Phrase[]> {
  const samples = samplesOf(context, field, plan);
  if (samples.count > MAX_SPANNED) return [];
  const ends = await context.remember(["ends", coordinate, plan], async () =>
    positionsOfEnds(await samples.own(coordinate)),
  );
  const texts = await Promise.all(
    ends.map(async (end) => {
      const { selection, coordinate: read } = samples.locate(coordinate);
      const ranges = read.dims.map((dim) => selection[dim]);
      const within = indicesAt(countsOf(ranges), end);
      const at: Selection = selection.map(({ start, step }, dim) =>
        single(start + step * (within[read.dims.indexOf(dim)] ?? 0)),
      );
      return (await coordinateTexts(context.cached, read, at))[0];
    }),
  );
  return texts.length ? [{ name: coordinate.name.trim(), text: spanText([...new Set(texts)]) }] : [];
}

async function nameOfFeature({ cached }: LoadContext, path: string): Promise<Phrase> {
  const { name, shape } = await cached("field", { path, raw: true });
  const [text] = await cached("data", { address: { path }, raw: false, selection: shape.map(whole) });
  return { name, text: beforeNul(datumText(text)).trim() };
}

/** `axes` are the coordinates that the picture shows by itself. */
export async function featurePhrases(
  context: LoadContext,
  field: Field,
  plan: Plan,
  axes: (Coordinate | undefined)[],
): Promise<Phrase[]> {
  const { features } = field;
  if (!features || !product(countsOf(selectionOf(plan)))) return [];
  const isHeld = (dim: number): boolean => dim !== plan.xDim && dim !== plan.yDim;
  const isSaid = (coordinate: Coordinate): boolean =>
    axes.some((axis) => axis?.path === coordinate.path) ||
    (coordinate.dims.length === 1 &&
      isHeld(coordinate.dims[0]) &&
      field.dims[coordinate.dims[0]].coordinate === coordinate);
  const time = coordinatesOf(field).find(({ role, time }) => role === "time" && time);
  const level = field.dims[features.level ?? -1]?.coordinate;
  const unsaid = [time, level].filter((coordinate) => coordinate !== undefined).filter((one) => !isSaid(one));
  const spans = await Promise.all(unsaid.map((coordinate) => spanOf(context, field, plan, coordinate)));
  return [...(features.name ? [await nameOfFeature(context, features.name)] : []), ...spans.flat()];
}
