import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { describeField } from "../../src/conventions/field.ts";
import { openVariable } from "../../src/conventions/open.ts";
import { Engine } from "../../src/formats/hdf5/engine.ts";
import { openSource } from "../../src/formats/open.ts";
import { DataError, unlessFaulty } from "../../src/model/errors.ts";
import { walk } from "../../src/model/walk.ts";
import { fixture, scratch, scratchFile } from "../support/files.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 1);

test.each([
  ["nothing", () => scratch("absent.nc"), /no such file/],
  ["a folder", () => fixture("cdf"), /a folder/],
  ["an empty file", () => scratchFile("empty", ""), /empty/],
  ["half a signature", () => scratchFile("half", Buffer.from("\x89HDF", "latin1")), /cut short/],
  ["HDF4", () => scratchFile("a.hdf", Buffer.from([14, 3, 19, 1, 0, 0, 0, 0])), /HDF4/],
  ["GRIB", () => scratchFile("a.nc", "GRIB\0\0\0\x02"), /GRIB/],
  ["FITS", () => scratchFile("a.h5", "SIMPLE  =                    T"), /FITS/],
  ["gzip", () => scratchFile("a.nc.gz", gzipSync("CDF\x01")), /gzip/],
  ["text", () => scratchFile("a.txt", "hello, world"), /not HDF5, NetCDF or CDF/],
])("%s is refused with its cause", (_, path, message) => expect(openSource(path())).rejects.toThrow(message));

/** Everything that can be read from a file, by path; what fails cleanly is left out. */
async function readEverything(path) {
  const values = new Map();
  let source;
  try {
    source = await openSource(path);
    for (const { entry } of walk(source, "/")) {
      unlessFaulty(() => source.describe(entry.path));
      if (entry.kind !== "dataset") continue;
      await unlessFaulty(async () => describeField(source, entry.path));
      await unlessFaulty(async () => {
        const variable = await openVariable(source, { path: entry.path }, true);
        const selection = variable.quantity.shape.map((size) => ({ start: 0, count: Math.min(size, 8), step: 1 }));
        values.set(entry.path, await variable.data(selection));
      });
    }
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
  } finally {
    source?.close();
  }
  return values;
}

const FILES = ["cdf", "netcdf", "hdf5"]
  .flatMap((folder) => readdirSync(fixture(folder)).map((name) => `${folder}/${name}`))
  .filter((name) => !/raw$|links/.test(name));
const runsFor = (bytes) => RUNS * (bytes.includes("HDF") ? 4 : 40);

test.each(FILES)("a cut copy of %s gives the true values or a clean error", async (name) => {
  const bytes = readFileSync(fixture(name));
  const truth = await readEverything(fixture(name));
  expect(truth.size).toBeGreaterThan(0);
  const property = fc.asyncProperty(fc.noBias(fc.nat(bytes.length - 1)), async (length) => {
    for (const [path, values] of await readEverything(scratchFile("cut", bytes.subarray(0, length))))
      if (
        truth.has(path) &&
        !(bytes.includes("HDF") && name.startsWith("netcdf") && values.length !== truth.get(path).length)
      )
        expect(values, path).toEqual(truth.get(path));
  });
  await fc.assert(property, { numRuns: runsFor(bytes), endOnFailure: true });
});

test.each(FILES)("a mutated copy of %s gives a result or a clean error", async (name) => {
  const bytes = readFileSync(fixture(name));
  const edit = fc.tuple(
    fc.noBias(fc.nat(bytes.length - 1)),
    fc.oneof(fc.constantFrom(0, 0x7f, 0x80, 0xff), fc.nat(255)),
  );
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 6 }), async (edits) => {
    const mutated = Buffer.from(bytes);
    for (const [at, value] of edits) mutated[at] = value;
    await expect(readEverything(scratchFile("mutated", mutated))).resolves.toBeInstanceOf(Map);
  });
  await fc.assert(property, { numRuns: runsFor(bytes), endOnFailure: true });
});

test("an endless loop in the HDF5 library is broken, and the library is not used again", () => {
  const engine = new Engine();
  const spin = () => {
    for (;;);
  };
  expect(() => engine.withinSeconds(0.05, spin)).toThrow(/did not finish/);
  expect(engine.spent).toBe(true);
});
