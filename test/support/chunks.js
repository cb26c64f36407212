// The fixtures of build/data/make_chunk_fixtures.py, and what they hold by its rule.
import { Hdf5Source } from "../../src/formats/hdf5/hdf5-source.ts";
import { InputFile } from "../../src/formats/io/input-file.ts";
import { attribute, numberOf } from "../../src/model/attributes.ts";
import { forEachPosition, rowMajorStrides } from "../../src/model/selection.ts";
import { fixture } from "./files.js";

export const NEVER_STOPPED = { check: () => undefined };

export const openHdf5 = (path) => Hdf5Source.open(new InputFile(path));

export async function chunkFixture(name) {
  const path = fixture(`chunks/${name}.h5`);
  const source = await openHdf5(path);
  return { path, source, datasets: source.children("/").map((child) => source.describe(child)) };
}

/** Undefined where all chunks are written. */
export function writtenCorners(dataset) {
  const flat = attribute(dataset, "written")?.values;
  const rank = dataset.shape.length;
  return (
    flat &&
    Array.from({ length: flat.length / rank }, (_, i) => Array.from(flat.slice(i * rank, (i + 1) * rank), Number))
  );
}

export function trueValues(dataset, selection) {
  const { shape, chunks, type } = dataset;
  const factor = type.bytes > 2 ? 65793 : type.bytes === 2 && type.class === "integer" ? 257 : 1;
  const [corners, rest, strides] = [writtenCorners(dataset), numberOf(dataset, "rest"), rowMajorStrides(shape)];
  const holds = (position) => (corner) =>
    corner.every(
      (start, dim) => Math.floor(((Math.floor(position / strides[dim]) % shape[dim]) - start) / chunks[dim]) === 0,
    );
  const values = [];
  forEachPosition(selection, shape, (position) =>
    values.push(!corners || corners.some(holds(position)) ? ((position % 127) + 1) * factor : rest),
  );
  return values;
}
