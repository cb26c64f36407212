// Grids with a mapping, held in memory so that hundreds can be tried.

import { openNumbers } from "../../src/compute/open.ts";
import { isGeographic, positionsOf } from "../../src/conventions/core/positions.ts";
import { describeField } from "../../src/conventions/field.ts";
import { float } from "../../src/model/data-type.ts";
import { mapInTurn } from "../../src/model/in-turn.ts";
import { parentPath } from "../../src/model/path.ts";
import { broadcast, forEachPosition, product, whole } from "../../src/model/selection.ts";
import { separation, unitVector } from "../../src/sphere/vector.ts";

const attributesOf = (values = {}) =>
  Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) =>
      typeof value === "string"
        ? { name, type: { class: "string" }, values: [value] }
        : { name, type: float(8), values: Float64Array.from([value].flat()) },
    );

/** A source of `{path: {dims: {name: size}, values, ...attributes}}`. */
export function memorySource(datasets, rootAttributes) {
  const describe = (path) => {
    const name = path.split("/").at(-1);
    if (!datasets[path])
      return { kind: "group", path, name, attributes: attributesOf(path === "/" ? rootAttributes : {}) };
    const { dims = {}, values, ...attributes } = datasets[path];
    const layout = { shape: Object.values(dims), dims: Object.keys(dims).map((name) => ({ name })), encodings: [] };
    return { kind: "dataset", path, name, type: float(8), attributes: attributesOf(attributes), ...layout };
  };
  return {
    summary: { format: "NetCDF" },
    describe,
    entry: (path) => (datasets[path] ? describe(path) : undefined),
    children: (group) => Object.keys(datasets).filter((path) => datasets[path] && parentPath(path) === group),
    read(path, selection) {
      const picked = new Float64Array(product(selection.map(({ count }) => count)));
      forEachPosition(selection, describe(path).shape, (position, ordinal) => {
        picked[ordinal] = datasets[path].values[position];
      });
      return picked;
    },
  };
}

export const axis = (name, values, attributes) => ({ dims: { [name]: values.length }, values, ...attributes });

/** The datasets of a field /v over /y and /x, with the mapping /crs. */
export const mappedGrid = (mapping, xs, ys, units) => ({
  "/crs": mapping,
  "/x": axis("x", xs, { units, standard_name: "projection_x_coordinate" }),
  "/y": axis("y", ys, { units, standard_name: "projection_y_coordinate" }),
  "/v": { dims: { y: ys.length, x: xs.length }, grid_mapping: "crs" },
});

/** A field with its warnings, and with each sample's longitude and latitude in stored order if it has them. */
export async function placing(source, path = "/v") {
  const field = await describeField(source, path);
  const warnings = (field.notes ?? []).filter((note) => note.warning);
  if (!isGeographic(field)) return { field, warnings };
  const [longitudes, latitudes] = await mapInTurn(positionsOf(field), async (coordinate) =>
    broadcast(
      await (await openNumbers({ source }, coordinate, false)).numbers(coordinate.shape.map(whole)),
      coordinate.dims,
      field.shape,
    ),
  );
  return { field, warnings, places: Array.from(longitudes, (longitude, i) => [longitude, latitudes[i]]) };
}

/** The greatest distance, in metres. An expected null is no place, and must be matched by NaN. */
export function worstMiss(places, expected) {
  const misses = expected.map((place, i) => {
    if (!place) return places[i].every(Number.isNaN) ? 0 : Number.POSITIVE_INFINITY;
    return 111_195 * separation(unitVector(...places[i]), unitVector(...place));
  });
  return Math.max(...misses);
}
