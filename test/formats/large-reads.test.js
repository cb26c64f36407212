// Reads of classic NetCDF and CDF that are large enough for other threads to take part.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sideBySide } from "../../src/formats/io/side-by-side.ts";
import { openSource } from "../../src/formats/open.ts";
import { float } from "../../src/model/data-type.ts";
import { Scratch } from "../../src/model/scratch.ts";
import { countsOf, forEachPosition, product, whole } from "../../src/model/selection.ts";
import { datasetOf, writeContent } from "../support/content.js";
import { open, scratch, scratchFile, upTo } from "../support/files.js";

const SHAPE = [6, 300, 400];
const ALL = SHAPE.map(whole);

/** Each element is its own position. */
function positionsOf(selection) {
  const values = new Float32Array(product(countsOf(selection)));
  forEachPosition(selection, SHAPE, (position, ordinal) => {
    values[ordinal] = position;
  });
  return values;
}

/** Two variables, which a classic file interleaves record by record. */
function written(name, target, options) {
  const dims = [{ name: "time", unlimited: true }, { name: "y" }, { name: "x" }];
  const datasets = ["/a", "/b"].map((path) => datasetOf(path, float(4), SHAPE, [], { dims, read: positionsOf }));
  return writeContent(scratch(name), target, datasets, options);
}

const KINDS = [
  ["classic.nc", "netcdf-classic", {}],
  ["plain.cdf", "cdf3", {}],
  ["gzip.cdf", "cdf3", { compression: "gzip" }],
];

const rangeIn = (size) =>
  fc.oneof(
    fc.constant(whole(size)),
    fc
      .tuple(fc.nat(size - 1), fc.constantFrom(1, 1, 2))
      .map(([start, step]) => ({ start, step, count: Math.ceil((size - start) / step) })),
  );

test.each(KINDS)("%s gives any selection, several at once and into used memory", async (...kind) => {
  const path = await written(...kind);
  const selections = fc.array(fc.tuple(...SHAPE.map(rangeIn)), { minLength: 3, maxLength: 3 });
  const memories = upTo(3).map(() => new Scratch());
  await fc.assert(
    fc.asyncProperty(selections, async (parts) => {
      const source = await openSource(path);
      const reads = parts.map((part, i) => source.read("/b", part, { scratch: memories[i].reclaim() }));
      const results = await Promise.all(reads).finally(() => source.close());
      return results.every((values, i) => {
        const expected = positionsOf(parts[i]);
        return values.length === expected.length && values.every((value, at) => value === expected[at]);
      });
    }),
    { numRuns: 15 },
  );
});

test.each(KINDS)("a read of %s stops when it is cancelled, or the file is closed", async (name, ...how) => {
  const source = await openSource(await written(`stopped-${name}`, ...how));
  const controller = new AbortController();
  const cancelled = source.read("/a", ALL, { signal: controller.signal });
  controller.abort(new Error("cancelled"));
  await expect(cancelled).rejects.toThrow("cancelled");
  const orphaned = source.read("/a", ALL);
  source.close();
  await expect(orphaned).rejects.toThrow("the file was closed");
});

test("a damaged gzip block is a fault of its variable alone", async () => {
  const bytes = readFileSync(await written("sound.cdf", "cdf3", { compression: "gzip" }));
  bytes[bytes.indexOf(Buffer.of(0x1f, 0x8b, 8)) + 5000] ^= 0xff;
  const source = await open(scratchFile("damaged.cdf", bytes));
  await expect(source.read("/a", ALL)).rejects.toThrow(/damaged/);
  expect((await source.read("/b", ALL)).at(-1)).toBe(product(SHAPE) - 1);
});

test("after a fault no step is started, and none is left running", async () => {
  const [started, ended] = [[], []];
  const step = async (item) => {
    started.push(item);
    if (item === 1) throw new Error("fault");
    await new Promise((resolve) => setImmediate(resolve));
    ended.push(item);
  };
  await expect(sideBySide(upTo(100), step)).rejects.toThrow("fault");
  expect(started.length).toBeLessThan(10);
  expect(ended).toEqual(started.filter((item) => item !== 1));
});
