import { expect, test } from "vitest";
import { plottedCsv } from "../../src/plot/copy/csv.ts";
import { pythonLines, pythonText } from "../../src/plot/copy/python.ts";
import { fixture, gridOf, sample, upTo, valuesAt, writeHdf5 } from "../support/files.js";
import { plotter } from "../support/plot.js";

const A = fixture("align/a.nc");

async function copied(path, address, settings, format = "NetCDF") {
  const plot = plotter(path);
  const { subjects } = (await plot(address, settings)).scene;
  return {
    csv: async () => (await plottedCsv(subjects.map((subject) => ({ subject, reader: plot.reader })))).text,
    python: () => pythonLines(subjects.map((subject) => ({ subject, path: "data", format }))),
  };
}

test("a computed slice has its coordinates, with dates of its own calendar", async () => {
  const { csv, python } = await copied(A, "/all[1,0,::-3,1:3]", { formulas: ["0*all + lat + lon"] });
  expect((await csv()).split("\n")).toEqual([
    "time,plev [Pa],lat [degrees_north],lon [degrees_east],0*all + lat + lon",
    ...["44,100,144", "44,171,215", "-80,100,20", "-80,171,91"].map((row) => `2000-02-15T00:00:00,85000,${row}`),
    "",
  ]);
  expect(python()).toMatch(
    /# .* only the stored slice, and compute nothing.\ndata = .*\["all"\]\[1, 0, 3::-3, 1:3\]\n$/,
  );
});

test("positions and labels come along", async () => {
  expect(await (await copied(A, "/curved[:,1:]")).csv()).toMatch(
    /^j,i,lon2 .*,lat2 .*,curved\n0,1,1,1,1\n0,2,2,2,2\n1,1,0,2,1\n1,2,1,3,2\n$/,
  );
  expect(await (await copied(A, "/stations")).csv()).toBe("site,stations\nAB,1\nCD,2\n");
  const [heading, first] = (await (await copied(sample("ocean.nc"), "/temperature")).csv()).split("\n");
  const stored = await Promise.all(
    ["/face_lon[0]", "/face_lat[0]"].map((address) => valuesAt(sample("ocean.nc"), address)),
  );
  expect(heading).toMatch(/face_lon .*,face_lat .*,temperature/);
  expect(first.split(",").slice(-3, -1).map(Number)).toEqual(stored.flat().map((value) => expect.closeTo(value, 4)));
});

test("a name stays text, and h5py reads forwards", async () => {
  const name = '=a"\n#\\';
  const path = await writeHdf5("named.h5", { [name]: [1, Number.NaN, 3] });
  const { csv, python } = await copied(path, { path: `/${name}`, index: "::-2" }, {}, "HDF5");
  expect(await csv()).toBe(`dim 0,"'=a""\n#\\"\n2,3\n0,1\n`);
  expect(python()).toContain(String.raw`data = file["/=a\"\u000a#\\"][0:3:2][::-1]`);
  expect(pythonText("é\u{1f30d}\u202e")).toBe(String.raw`"\u00e9\U0001f30d\u202e"`);
});

test("too many rows, and Python for CDF, are refused", async () => {
  const path = await writeHdf5("wide.h5", { wide: gridOf(upTo(2001), upTo(1000), () => 1, Uint8Array) });
  const { csv, python } = await copied(path, "/wide", { view: "table" }, "CDF");
  await expect(csv()).rejects.toThrow("limit of two million");
  expect(python).toThrow("Export Data");
});
