// Chunks that were never written are counted and not visited: a walk over 200,000² would outlast these tests.
import h5wasm from "h5wasm/node";
import { expect, test } from "vitest";
import { compareSources } from "../../src/convert/compare.ts";
import { convert } from "../../src/convert/convert.ts";
import { single, whole } from "../../src/model/selection.ts";
import { hiddenInSlice } from "../../src/reader/requests/hidden.ts";
import { readStatistics } from "../../src/reader/requests/statistics.ts";
import { readNumbers } from "../../src/reader/requests/values.ts";
import { QUIET } from "../support/content.js";
import { fixture, open, scratch, upTo } from "../support/files.js";

const SIDE = 200_000;
const ALL = [whole(SIDE), whole(SIDE)];

/** Zero but for the cells, which are `[row, column, value]`. */
async function field(name, cells, { chunks = [16, 16], side = SIDE, attributes = {} } = {}) {
  await h5wasm.ready;
  const file = new h5wasm.File(scratch(name), "w");
  const options = { data: new Float32Array(1), shape: [1, 1], maxshape: [side, side], chunks, compression: "gzip" };
  const dataset = file.create_dataset({ name: "v", ...options });
  dataset.resize([side, side]);
  for (const [row, column, value] of cells)
    dataset.write_slice(
      [row, column].map((index) => [index, index + 1]),
      Float32Array.of(value),
    );
  for (const [key, value] of Object.entries(attributes)) dataset.create_attribute(key, Float32Array.of(value));
  file.close();
  return open(scratch(name));
}

const CELLS = [
  [200, 400, 3],
  [200, 416, -1],
  [150_000, 199_800, 6],
];
const sliceOf = (selection, address = {}) => ({ address: { path: "/v", ...address }, raw: false, selection });
const contextOf = (source) => ({ source, task: QUIET });

test("statistics count every unwritten element", async () => {
  const context = contextOf(await field("plain.h5", CELLS));
  const histogram = { kind: "linear", range: [-2, 6], bins: 4 };
  const found = await readStatistics({ slice: sliceOf(ALL), histogram }, context);
  const total = SIDE ** 2;
  expect(found).toMatchObject({ total, count: total, min: -1, max: 6, minPositive: 3, counts: [1, total - 3, 1, 1] });
  expect(found.mean * total).toBeCloseTo(8, 4);
  expect(found.deviation ** 2 * total).toBeCloseTo(46, 4);
});

test("unwritten elements that are missing stay out of statistics, and those that a range hides are counted", async () => {
  const context = contextOf(await field("limited.h5", CELLS, { attributes: { valid_min: 1 } }));
  expect(await readStatistics({ slice: sliceOf(ALL) }, context)).toMatchObject({ count: 2, min: 3, mean: 4.5 });
  expect(await hiddenInSlice(sliceOf(ALL), context)).toBe(SIDE ** 2 - 2);
});

test("an overview has the written samples in their places, also of a slice and of a recipe", async () => {
  const context = contextOf(await field("overview.h5", CELLS));
  const written = async (...slice) => {
    const values = await readNumbers(sliceOf(...slice), context);
    return upTo(values.length).flatMap((i) => (values[i] === 0 ? [] : [i, values[i]]));
  };
  const every200th = { start: 0, count: 1000, step: 200 };
  expect(await written([every200th, every200th])).toEqual([1002, 3, 750_999, 6]);
  expect(await written([whole(SIDE / 8 - 1)], { index: "200,8::8" })).toEqual([49, 3, 51, -1]);
  expect(await written([single(200), whole(SIDE)], { recipe: { by: "scaled", factor: 2 } })).toEqual([400, 6, 416, -2]);
});

const valueChanges = async (a, b) =>
  (await compareSources(a, b, { ...QUIET, tolerance: 0 })).map(({ values }) => values);

test("a comparison visits what either side has written, and names the first of the largest gaps", async () => {
  const a = await field("a.h5", [...CELLS, [90_001, 5, 4]]);
  const b = await field("b.h5", [...CELLS.slice(1), [90_000, 77_000, -4]], { chunks: [10, 50] });
  expect(await valueChanges(a, b)).toEqual([{ count: 3, total: SIDE ** 2, largest: 4, at: [90_000, 77_000] }]);
});

test("a comparison counts the unwritten elements where they mean different values", async () => {
  const a = await field("unshifted.h5", [[0, 0, 2]]);
  const b = await field("shifted.h5", [], { attributes: { add_offset: 2 } });
  expect(await valueChanges(a, b)).toEqual([{ count: SIDE ** 2 - 1, total: SIDE ** 2, largest: 2, at: [0, 1] }]);
});

async function converted(input, address, name, options) {
  await convert(await open(input), input, scratch(name), { ...QUIET, addresses: [address], ...options });
  return contextOf(await open(scratch(name)));
}

test("a conversion leaves unwritten chunks unwritten, with their value, also in a slice with other chunks", async () => {
  const copy = await converted(fixture("chunks/older.h5"), "/tree1 sparse[1:,::2]", "copy.h5", { chunks: [20, 30] });
  const sliceAt = (selection) => sliceOf(selection, { path: "/tree1 sparse" });
  // Seven chunks of 8 by 8 are written, and the first row crosses three. The others hold -9.
  const histogram = { kind: "linear", range: [-10, 10], bins: 2 };
  const { counts } = await readStatistics({ slice: sliceAt([whole(SIDE - 1), whole(SIDE / 2)]), histogram }, copy);
  expect(counts).toEqual([((SIDE - 1) * SIDE) / 2 - 212, 212]);
  const row = await readNumbers(sliceAt([single(3999), { start: 39, count: 2, step: 1 }]), copy);
  expect([...row]).toEqual([-9, (((4000 * SIDE + 80) % 127) + 1) * 65793]);
});

test("a conversion writes the unwritten chunks where the new file has another fill value", async () => {
  await field("zeros.h5", [[5, 5, 1]], { side: 2000, chunks: [200, 200] });
  const copy = await converted(scratch("zeros.h5"), "/v", "zeros.nc");
  const found = await readStatistics({ slice: sliceOf([whole(2000), whole(2000)]) }, copy);
  expect(found).toMatchObject({ count: 2000 ** 2, min: 0, max: 1 });
});
