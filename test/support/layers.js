// Files whose values spell their own coordinates, so that a test can tell which sample a layer shows.
import { parseView } from "../../src/plot/view.ts";
import { writeHdf5 } from "./files.js";

export const axis = (values, units, more = {}) => ({
  data: Float64Array.from(values),
  attributes: { ...(units && { units }), ...more },
});

/** `f` of each sample's coordinates, over `axes` of `{name: axis}`, which it names as its `coordinates`. */
export function fieldOver(axes, f, attributes = {}) {
  const lists = Object.values(axes).map(({ data }) => [...data]);
  const points = lists.reduce((heads, list) => heads.flatMap((head) => list.map((value) => [...head, value])), [[]]);
  return {
    data: Float64Array.from(points, (point) => f(...point)),
    shape: lists.map(({ length }) => length),
    attributes: { coordinates: Object.keys(axes).join(" "), ...attributes },
  };
}

/** A file with one field `f`, and perhaps more datasets. The axes must differ in length. */
export const fileOver = (name, axes, f, attributes = {}, more = {}) =>
  writeHdf5(name, { ...axes, f: fieldOver(axes, f, attributes), ...more });

const layerOf = ({ path = "/f", index, ...settings }) => ({ data: [{ path, index }], ...settings });

export const viewOf = (layers, settings = {}) => parseView({ layers: layers.map(layerOf), ...settings });
