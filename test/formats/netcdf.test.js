import { expect, test } from "vitest";
import { openSource } from "../../src/formats/open.ts";
import { walk } from "../../src/model/walk.ts";
import { changedCopy, fixture, open, ramp, upTo, valuesAt } from "../support/files.js";

const file = (name) => fixture(`netcdf/${name}.nc`);
const ODD = ramp(upTo(6), upTo(3));

test.each([
  ["classic", "classic"],
  ["offset64", "64-bit offset"],
  ["cdf5", "CDF-5"],
  ["netcdf4-classic", "NetCDF-4 classic"],
  ["netcdf4", "NetCDF-4"],
])("%s shows the same content, without bookkeeping", async (name, version) => {
  const source = await open(file(name));
  expect(source.summary).toMatchObject({ format: "NetCDF", version });
  expect(source.children("/").filter((path) => path !== "/wide")).toEqual(["/y", "/names", "/scalar", "/odd", "/cube"]);
  expect(source.describe("/").attributes).toMatchObject([{ name: "title", values: ["Fixture é"] }]);
  expect(source.describe("/").dimensions).toContainEqual({ name: "time", size: 6, unlimited: true });
  expect(source.describe("/cube").dims.map((dim) => dim.name)).toEqual(["time", "y", "x"]);
  for (const path of ["/y", "/cube"])
    expect(source.describe(path).attributes.map((attribute) => attribute.name)).toEqual(["units"]);
  expect(await valuesAt(file(name), "odd")).toEqual(ODD);
  expect(await valuesAt(file(name), "scalar")).toEqual([2.5]);
  expect(await valuesAt(file(name), "names")).toEqual(["ab", "", "cdefg"]);
  expect(await valuesAt(file(name), "names[0,:3]", true)).toEqual(["a", "b", ""]);
});

test.each(["cdf5", "netcdf4"])("%s keeps 64-bit integers exact", async (name) => {
  expect(await valuesAt(file(name), "wide")).toEqual(["18446744073709551615", "9007199254740993", 3]);
});

test("a lone record variable is not padded", async () =>
  expect(await valuesAt(file("lone-record"), "odd")).toEqual(ODD));

test("a streamed file's records are counted from its size", async () => {
  const path = changedCopy("netcdf/classic.nc", "streamed.cdf", (bytes) => bytes.fill(0xff, 4, 8));
  expect(await valuesAt(path, "odd")).toEqual(ODD);
});

test("a cut-off tail fails on the records that lie there", async () => {
  const path = changedCopy("netcdf/classic.nc", "cut.nc", (bytes) => bytes.subarray(0, -20));
  expect(await valuesAt(path, "odd")).toEqual(ODD);
  expect(await valuesAt(path, "cube[4,2,3]")).toEqual([423]);
  await expect(valuesAt(path, "cube[5]")).rejects.toThrow(/cut short/);
});

test("groups inherit dimensions, and a short variable is filled to its unlimited one", async () => {
  const source = await open(file("groups"));
  const names = (path) => source.describe(path).dims.map(({ name }) => name);
  expect([names("/inner/field"), names("/clash"), names("/station")]).toEqual([["z", "x"], ["x"], ["station", "x"]]);
  expect(await valuesAt(file("groups"), "short", true)).toEqual([7, 8, -1, -1, -1]);
  expect(await valuesAt(file("groups"), "clash")).toEqual([5, 6]);
});

test.each([
  ["cloud", [8, null]],
  [
    "pairs",
    [
      { a: 1, b: 1.5 },
      { a: 2, b: 2.5 },
    ],
  ],
  ["ragged", [[1, 2, 3], []]],
  ["words", ["één", "two"]],
])("the user type of %s", async (name, expected) =>
  expect(await valuesAt(file("groups"), `/inner/${name}`)).toEqual(expected),
);

test("as HDF5, a NetCDF-4 file shows its bookkeeping", async () => {
  const source = await openSource(file("netcdf4"), "hdf5");
  expect(source.summary.format).toBe("HDF5");
  expect(source.children("/")).toContain("/time");
  source.close();
  await expect(openSource(file("classic"), "cdf")).rejects.toThrow(
    /cannot be read as cdf: its content is classic NetCDF/,
  );
});

test("a variable of a user type names that type", async () => {
  const source = await open(fixture("netcdf/groups.nc"));
  const typed = [...walk(source, "/")]
    .filter(({ entry }) => entry.kind === "dataset" && ["compound", "enum", "vlen"].includes(entry.type.class))
    .map(({ entry }) => source.describe(entry.path));
  expect(typed.length).toBeGreaterThan(0);
  for (const { namedType, type } of typed) expect(source.entry(namedType)).toMatchObject({ kind: "type", type });
});
