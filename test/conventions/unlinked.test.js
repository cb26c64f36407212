// Positions that nothing points to.
import { expect, test } from "vitest";
import { describeField } from "../../src/conventions/field.ts";
import { roleByName } from "../../src/conventions/variable/roles.ts";
import { ignoring } from "../../src/model/ignoring.ts";
import { array, writeFile } from "../support/conventions.js";
import { open, scratch, upTo } from "../support/files.js";
import { plotter } from "../support/plot.js";

let files = 0;
function fileOf(datasets, format = "hdf5") {
  const parents = datasets.flatMap(({ path }) =>
    [...path.matchAll(/(?<=.)\//g)].map(({ index }) => path.slice(0, index)),
  );
  const groups = Object.fromEntries(parents.map((path) => [path, {}]));
  return writeFile(scratch(`unlinked-${files++}`), { format, groups, datasets });
}

async function found(file, path, ...ignored) {
  const { geometry, notes = [] } = await describeField(ignoring(await open(await file), ignored), path);
  const texts = (warns) => notes.filter(({ warning }) => Boolean(warning) === warns).map(({ text }) => text);
  const { positions } = geometry;
  return {
    paths: positions?.map(({ path }) => path),
    units: positions?.[0].units,
    reasons: texts(false),
    warnings: texts(true),
  };
}

const DEGREES = { units: "degrees" };
const swath = (group, dims = [3, 4], stem = "") => [
  array(`${group}/Longitude${stem}`, dims, (i) => 20 + i, DEGREES),
  array(`${group}/Latitude${stem}`, dims, (i) => 40 + i, DEGREES),
];
const pairIn = (group) => [`${group}/Longitude`, `${group}/Latitude`];
const values = (path, dims = [3, 4]) => array(path, dims, (i) => i);

test.each(
  "lonCell grid_center_lon nav_lon face_lon Mesh2_node_lon TLONG ULONG XLONG_U lon_rho lon2d lonc clon glamt station_longitude geolon_c".split(
    " ",
  ),
)("%s is a longitude by its name", (name) => expect(roleByName(name)).toBe("longitude"));

test.each("mlat rlat dlat solar_lat sat_lat lat_error lat_min latent_heat plate lat_gse nlat translate".split(" "))(
  "%s is no position",
  (name) => expect(roleByName(name)).toBeUndefined(),
);

test.each([
  ["the group above", "/NS/SLV/rain", ["/NS", "/MS"], "/NS"],
  ["the nearest group above", "/a/b/c/rain", ["", "/a"], "/a"],
  [
    "a group beside it that is named for them",
    "/geophysical_data/rain",
    ["/navigation_data", "/other"],
    "/navigation_data",
  ],
  [
    "a group beside one above it",
    "/gt1l/heights/fine/rain",
    ["/gt1l/geolocation", "/gt2l/geolocation"],
    "/gt1l/geolocation",
  ],
  ["a group below it", "/rain", ["/Geolocation"], "/Geolocation"],
  ["its own group first", "/S2/rain", ["", "/S1", "/S2"], "/S2"],
])("positions are found in %s", async (_, path, groups, right) => {
  const file = fileOf([values(path), ...groups.flatMap((group) => swath(group))]);
  expect(await found(file, path)).toMatchObject({ paths: pairIn(right), warnings: [] });
});

test("those of any other group are a guess, and none is taken where several fit", async () => {
  const one = fileOf([values("/S2/rain"), ...swath("/S1"), ...swath("/S3", [3, 5])]);
  expect(await found(one, "/S2/rain")).toMatchObject({
    paths: pairIn("/S1"),
    warnings: [expect.stringMatching(/size alone/)],
  });
  expect((await found(one, "/S2/rain", "guesses")).paths).toBeUndefined();
  const two = fileOf([values("/S2/rain"), ...swath("/S1"), ...swath("/S3")]);
  expect(await found(two, "/S2/rain")).toMatchObject({
    paths: undefined,
    warnings: [expect.stringMatching(/S1.*S3.*none/)],
  });
});

test("a longitude stays with its own latitude, and rival pairs are a warning", async () => {
  const dims = { y: 3, x: 4 };
  const named = (names) => names.map((name) => array(`/${name}`, dims, (i) => 30 + i, DEGREES));
  const file = fileOf([values("/sst", dims), ...named(["ULAT", "TLONG", "ULONG", "TLAT"])], "netcdf-classic");
  expect(await found(file, "/sst")).toMatchObject({
    paths: ["/TLONG", "/TLAT"],
    warnings: [expect.stringMatching(/ULONG and \/ULAT fit/)],
  });
});

test("axes that only count grid points do not hide the positions", async () => {
  const dims = { x: 3, y: 4 };
  const file = fileOf(
    [values("/h", dims), values("/x", { x: 3 }), values("/y", { y: 4 }), ...swath("", dims)],
    "netcdf-classic",
  );
  expect((await found(file, "/h")).paths).toEqual(pairIn(""));
});

const COUNT = 400;
const spiral = upTo(COUNT).map((i) => [(i * 2.399963) % (2 * Math.PI), Math.asin((2 * i + 1) / COUNT - 1)]);
const pointsFile = (names, points, facts) =>
  fileOf(
    [
      values("/v", { cell: COUNT }),
      ...names.map((name, axis) => array(`/${name}`, { cell: COUNT }, (i) => points[i][axis], facts)),
    ],
    "netcdf-classic",
  );

test("radians without units are known by their range", async () => {
  const file = pointsFile(["face_lon", "face_lat"], spiral);
  expect(await found(file, "/v")).toMatchObject({
    reasons: expect.arrayContaining(["positions: /face_lon and /face_lat, by their names; in radians, by their range"]),
    warnings: [],
  });
  const { scene } = await plotter(await file)("/v", { view: "map" });
  expect(scene.layers[0].fields[0].y.extent[1]).toBeCloseTo((Math.asin(1 - 1 / COUNT) * 180) / Math.PI, 6);
});

test.each([
  ["a region in radians", ([x, y]) => [x / 20, 0.9 + y / 20], {}, "radians", /in radians by their range/],
  ["round numbers", (_, i) => [(i % 20) / 4, Math.floor(i / 20) / 20], {}, undefined, /in degrees by name/],
  ["one position beyond π/2", ([x, y], i) => [x, i === 399 ? 1.7 : y], {}, undefined, /in degrees by name/],
])("%s is read with a warning", async (_, change, facts, units, warning) => {
  const file = pointsFile(["lon", "lat"], spiral.map(change), facts);
  expect(await found(file, "/v")).toMatchObject({ units, warnings: [expect.stringMatching(warning)] });
});

test("stated degrees are believed, however small", async () =>
  expect(await found(pointsFile(["lon", "lat"], spiral, DEGREES), "/v")).toMatchObject({
    units: "degrees",
    warnings: [],
  }));
