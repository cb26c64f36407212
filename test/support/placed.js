// What the conventions make of a dataset.

import { openNumbers } from "../../src/compute/open.ts";
import { positionsOf } from "../../src/conventions/core/positions.ts";
import { describeField } from "../../src/conventions/field.ts";
import { ignoring } from "../../src/model/ignoring.ts";
import { mapInTurn } from "../../src/model/in-turn.ts";
import { whole } from "../../src/model/selection.ts";
import { open } from "./files.js";

/** The field with the texts of its warnings, the numbers along each dimension, and its samples' positions. */
export async function placed(file, path, ...ignored) {
  const source = ignoring(await open(file), ignored);
  const field = await describeField(source, path);
  const opened = new Map();
  async function numbersOf(coordinate, selection = coordinate.shape.map(whole)) {
    if (!opened.has(coordinate)) opened.set(coordinate, await openNumbers({ source }, coordinate, false));
    return [...(await opened.get(coordinate).numbers(selection))];
  }
  return {
    field,
    warnings: (field.notes ?? []).filter(({ warning }) => warning).map(({ text }) => text),
    axis: async (dim) => field.dims[dim].coordinate && (await numbersOf(field.dims[dim].coordinate)),
    async places(selection) {
      const [longitudes, latitudes] = await mapInTurn(positionsOf(field), async (coordinate) =>
        numbersOf(coordinate, selection),
      );
      return longitudes.map((longitude, i) => [longitude, latitudes[i]]);
    },
  };
}
