// What the conventions make of a dataset.

import { openNumbers } from "../../src/compute/computed.ts";
import { describeField } from "../../src/conventions/field.ts";
import { positionsOf } from "../../src/model/field.ts";
import { ignoring } from "../../src/model/ignoring.ts";
import { whole } from "../../src/model/selection.ts";
import { open } from "./files.js";

/** The field with the texts of its warnings, the numbers along each dimension, and its samples' positions. */
export async function placed(file, path, ...ignored) {
  const source = ignoring(await open(file), ignored);
  const field = describeField(source, path);
  const opened = new Map();
  function numbersOf(coordinate, selection = coordinate.shape.map(whole)) {
    if (!opened.has(coordinate)) opened.set(coordinate, openNumbers(source, coordinate, false));
    return [...opened.get(coordinate).numbers(selection)];
  }
  return {
    field,
    warnings: (field.notes ?? []).filter(({ warning }) => warning).map(({ text }) => text),
    axis: (dim) => field.dims[dim].coordinate && numbersOf(field.dims[dim].coordinate),
    places(selection) {
      const [longitudes, latitudes] = positionsOf(field).map((coordinate) => numbersOf(coordinate, selection));
      return longitudes.map((longitude, i) => [longitude, latitudes[i]]);
    },
  };
}
