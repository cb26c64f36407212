// Finding the slice of a plotted field that has a date, a level or a name.

import { axisOf } from "../by-value/axis.ts";
import { runOfDimension } from "../by-value/dimension.ts";
import { DataError } from "../model/errors.ts";
import type { Coordinate, Field } from "../model/field.ts";
import { whole } from "../model/selection.ts";
import type { FloatArray } from "../model/values.ts";
import type { Reader } from "../reader/protocol.ts";
import { indexTexts } from "./data/subject/index-texts.ts";

export const wholeCoordinate = (
  reader: Reader,
  { path, index, recipe, shape }: Pick<Coordinate, "path" | "index" | "recipe" | "shape">,
): Promise<FloatArray> =>
  reader("numbers", { address: { path, index, recipe }, raw: false, selection: shape.map(whole) });

/** As an address by value would choose it. */
export async function indexOfValue(reader: Reader, field: Field, dim: number, text: string): Promise<number> {
  const dimension = field.dims[dim];
  const names = dimension.grouped && dimension.coordinate?.categories;
  const named = names?.findIndex(({ label }) => text.toLowerCase().startsWith(label.toLowerCase())) ?? -1;
  if (named >= 0) return named;
  const { first } = await runOfDimension(dimension, [text], {
    async axis(coordinate) {
      if (coordinate.dims.length > 1)
        throw new DataError(`${coordinate.name} varies along another dimension too; give an index`);
      const { bounds: path } = coordinate;
      const bounds = path
        ? await reader("field", { path, raw: false }).then((edges) => wholeCoordinate(reader, edges))
        : undefined;
      return axisOf(coordinate, await wholeCoordinate(reader, coordinate), bounds);
    },
    labels: async () => (await indexTexts(reader, field, dim, whole(dimension.size))) ?? [],
  });
  return first;
}
