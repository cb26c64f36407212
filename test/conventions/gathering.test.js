import { expect, test } from "vitest";
import { openNumbers } from "../../src/compute/open.ts";
import { describeField } from "../../src/conventions/field.ts";
import { parseIndex } from "../../src/model/address.ts";
import { ignoring } from "../../src/model/ignoring.ts";
import { forEachPosition, whole } from "../../src/model/selection.ts";
import { overGrid } from "../../src/plot/data/subject/ungathered.ts";
import { converted } from "../support/content.js";
import { array } from "../support/conventions.js";
import { open, upTo } from "../support/files.js";
import { EAST, fileOf, ints, NORTH, pair, values, warningsOf } from "../support/mesh-conventions.js";

const AXES = [
  array("/depth", { depth: 2 }, [0, 100], { units: "m", positive: "down" }),
  array("/lat", { lat: 3 }, [-30, 0, 30], NORTH),
  array("/lon", { lon: 4 }, [0, 90, 180, 270], EAST),
];
const listOf = (points, compress = "lat lon") => ints("/point", { point: points.length }, points, { compress });

/** Each value tells its time, its point of the grid and its layer. */
const gathered = (points, compress, facts, ...more) =>
  fileOf([
    ...AXES,
    listOf(points, compress),
    array(
      "/v",
      { time: 2, point: points.length, layer: 2 },
      (i) => 1000 * Math.floor(i / 2 / points.length) + 10 * points[(i >> 1) % points.length] + (i % 2),
      facts,
    ),
    ...more,
  ]);

async function gridAt(file, index) {
  const source = await open(file);
  const { field } = overGrid(await describeField(source, "/v"));
  const selection = parseIndex(index, field.shape);
  return { field, selection, read: [...(await (await openNumbers({ source }, field, false)).numbers(selection))] };
}

test.each([
  ["lat lon", [1, 2, 6, 11], [2, 3, 4, 2]],
  ["lat lon", [11, 0, 6, 5], [2, 3, 4, 2]],
  ["depth lat lon", [0, 7, 12, 13, 23], [2, 2, 3, 4, 2]],
])("points gathered from %s as %j lie in their grid, in any slice", async (compress, points, shape) => {
  const file = await gathered(points, compress);
  const size = shape.slice(1, -1).reduce((a, b) => a * b);
  for (const index of ["", "1", "...,1", "...,1:,::2,:", "...,::-1,::-1,:", "...,1,2,:"]) {
    const { field, selection, read } = await gridAt(file, index);
    expect([field.shape, field.geometry.kind, field.geometry.surface]).toEqual([shape, "rectilinear", "earth"]);
    const expected = [];
    forEachPosition(selection, shape, (i) => {
      const point = (i >> 1) % size;
      expected.push(points.includes(point) ? 1000 * Math.floor(i / 2 / size) + 10 * point + (i % 2) : Number.NaN);
    });
    expect(read).toEqual(expected);
  }
});

test("an index counts in the grid if it has all its places, and else in the stored list", async () => {
  const field = await describeField(await open(await gathered([1, 2, 6, 11])), "/v");
  const opened = (index) => [overGrid(field, index).field.shape.length, overGrid(field, index).index];
  expect(["1,:,0", "1", "...,1", "0,1,2,0", ":,3,0"].map(opened)).toEqual([
    [4, "1,:,:,0"],
    [4, "1,:,:,:"],
    [4, ":,:,:,1"],
    [4, "0,1,2,0"],
    [3, ":,3,0"],
  ]);
});

test("a formula is worked out before the points are spread", async () => {
  const source = await open(await gathered([1, 2]));
  const { field } = overGrid({ ...(await describeField(source, "/v")), recipe: { by: "scaled", factor: 2 } });
  const numbers = await openNumbers({ source }, field, false);
  expect([...(await numbers.numbers(parseIndex("0,0,:,0", field.shape)))]).toEqual([Number.NaN, 20, 40, Number.NaN]);
});

test.each(["netcdf-classic", "hdf5", "cdf3"])(
  "a curvilinear grid keeps its positions, and a cut list its places, in %s",
  async (to) => {
    const positions = pair(
      ["nav_lon", "nav_lat"],
      { y: 3, x: 4 },
      upTo(12).map((i) => [i, 2 * i]),
    );
    const file = await fileOf([...positions, listOf([1, 2, 6, 11], "y x"), values("/v", { point: 4 })]);
    const cut = await converted(file, `gathered-${to}`, { addresses: ["/v[3:0:-2]"], to });
    const { field, read } = await gridAt(cut);
    expect([field.geometry.kind, ...field.geometry.positions.map(({ path }) => path)]).toEqual([
      "curvilinear",
      "/nav_lon",
      "/nav_lat",
    ]);
    expect(read).toEqual(upTo(12).map((point) => ({ 2: 2, 11: 4 })[point] ?? Number.NaN));
  },
);

test("a projected grid is placed by its mapping", async () => {
  const axes = ["x", "y"].map((axis) =>
    array(`/${axis}`, { [axis]: 2 }, [0, 1e6], { units: "m", standard_name: `projection_${axis}_coordinate` }),
  );
  const crs = ints("/crs", {}, [0], {
    grid_mapping_name: "mercator",
    longitude_of_projection_origin: 0,
    standard_parallel: 0,
    earth_radius: 1e6,
  });
  const source = await open(
    await fileOf([...axes, crs, listOf([3], "y x"), values("/v", { point: 1 }, { grid_mapping: "crs" })]),
  );
  const [longitude] = (await describeField(source, "/v")).regrouped.geometry.positions;
  const longitudes = await (await openNumbers({ source }, longitude, false)).numbers([whole(2), whole(2)]);
  expect(longitudes[3]).toBeCloseTo(180 / Math.PI, 9);
});

test("a list that points outside its grid, or twice at one point, is refused", async () => {
  await expect(gridAt(await gathered([1, 12]))).rejects.toThrow(/^\/point\[1\] is 12, .* it has 12 points/);
  await expect(gridAt(await gathered([3, 1, 3]))).rejects.toThrow("/point lists the point 3 twice");
});

test("the list stays where its grid is not in the file, or the rule is off", async () => {
  const field = await describeField(await open(await gathered([1], "lat lost")), "/v");
  expect([field.regrouped, warningsOf(field)]).toEqual([undefined, [expect.stringContaining("names lost")]]);
  expect((await describeField(ignoring(await open(await gathered([1])), ["mesh"]), "/v")).regrouped).toBeUndefined();
});
