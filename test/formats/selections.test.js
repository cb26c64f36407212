import { readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { patternOf, readPattern } from "../../src/formats/io/strided.ts";
import { fixture, open, ramp, upTo } from "../support/files.js";

const CUBES = [
  ["hdf5/types.h5", "/cube"],
  ...["classic", "offset64", "cdf5", "netcdf4-classic", "netcdf4"].map((name) => [`netcdf/${name}.nc`, "/cube"]),
  ...readdirSync(fixture("cdf"))
    .filter((name) => /^v\d|-(file|variables)\./.test(name))
    .map((name) => [`cdf/${name}`, "/cube"]),
  ...readdirSync(fixture("cdf"))
    .filter((name) => /^v\d/.test(name))
    .map((name) => [`cdf/${name}`, "/cube_r"]),
];

const rangeIn = (size) =>
  fc
    .tuple(fc.nat(size - 1), fc.integer({ min: 1, max: 4 }), fc.nat(size))
    .map(([start, step, wanted]) => ({ start, step, count: Math.min(wanted, Math.ceil((size - start) / step)) }));

test.each(CUBES)("%s %s gives any selection", async (name, path) => {
  const source = await open(fixture(name));
  expect(source.describe(path).shape).toEqual([6, 3, 4]);
  await fc.assert(
    fc.asyncProperty(fc.tuple(rangeIn(6), rangeIn(3), rangeIn(4)), async (selection) => {
      expect([...(await source.read(path, selection))]).toEqual(
        ramp(...selection.map(({ start, count, step }) => upTo(count).map((i) => start + i * step))),
      );
    }),
  );
  await expect(async () =>
    source.read(
      path,
      [6, 3, 5].map((count) => ({ start: 0, count, step: 1 })),
    ),
  ).rejects.toThrow(/does not fit/);
});

test("a slice of a huge array reads little more than itself", () => {
  const bytesFor = (selection) => {
    let total = 0;
    const store = {
      readInto(target) {
        total += target.length;
      },
    };
    readPattern(store, patternOf(0, selection, [4e10, 4e5, 4], 4), new Uint8Array(4e6));
    return total;
  };
  const range = (start, count, step = 1) => ({ start, count, step });
  expect(bytesFor([range(7, 1), range(500, 100), range(9000, 100)])).toBe(40_000);
  expect(bytesFor([range(0, 1000), range(5, 1), range(5, 1)])).toBe(4000);
});
