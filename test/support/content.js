// Content for the writers, from plain arrays.
import { convert } from "../../src/convert/convert.ts";
import { writerOf } from "../../src/formats/writers.ts";
import { forEachPosition } from "../../src/model/selection.ts";
import { open, scratch } from "./files.js";

export const QUIET = { checkpoint: async () => undefined };

export function datasetOf(path, type, shape, values, more = {}) {
  const read = (selection) => {
    const picked = [];
    forEachPosition(selection, shape, (position) => picked.push(values[position]));
    return picked;
  };
  return { path, type, shape, dims: shape.map(() => ({})), attributes: [], read, ...more };
}

export async function writeContent(
  path,
  target,
  datasets,
  { attributes = [], groups = [], types = [], links = [], ...options } = {},
) {
  const all = [
    { path: "/", attributes, dimensions: [] },
    ...groups.map((group) => ({ path: group, attributes: [], dimensions: [] })),
  ];
  const write = await writerOf(target)(
    { groups: all, datasets, types, links, unwritable: [], whole: true },
    { ...QUIET, ...options },
  );
  await write(path);
  return path;
}

/** Converts a file, or the addresses in `options`, to a scratch file. */
export async function converted(input, name, options = {}) {
  await convert(await open(input), input, scratch(name), { ...QUIET, addresses: [], ...options });
  return scratch(name);
}
