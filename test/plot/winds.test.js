// The fixtures hold one flow, which build/data/make_wind_fixtures.py describes.

import { expect, test } from "vitest";
import { plottedOf } from "../../src/plot/layers/fields/plotted.ts";
import { flowOf } from "../../src/plot/layers/vectors/flow.ts";
import { arrowsOf } from "../../src/plot/layers/vectors/vector-marks.ts";
import { RADIANS, wrapDegrees } from "../../src/sphere/vector.ts";
import { fixture, gridOf, linspace, writeHdf5 } from "../support/files.js";
import { plotter, readerOf } from "../support/plot.js";

const { sin, cos, atan2 } = Math;
const SIZE = { width: 420, height: 340 };
const fileOf = (name) => (name.includes("/") ? name : fixture(`winds/${name}.nc`));

/** In degrees anticlockwise from east. */
function trueDirection([longitude, latitude], step) {
  const [lon, lat, axis] = [longitude - 20, latitude, 10].map((angle) => angle * RADIANS);
  return atan2(cos(axis) * sin(lon), sin(axis) * cos(lat) - cos(axis) * sin(lat) * cos(lon)) / RADIANS + 40 * step;
}

/** An arrow's place and direction on the Earth, from its tail and a point just ahead. */
function onEarth(toEarth, { at, run }) {
  const share = 1e-3 / Math.hypot(...run);
  const [from, to] = [at, [at[0] + share * run[0], at[1] + share * run[1]]].map(toEarth);
  const east = wrapDegrees(to[0] - from[0], -180) * cos(from[1] * RADIANS);
  return { place: from, direction: atan2(to[1] - from[1], east) / RADIANS };
}

async function drawn(name, address, { components, step = 0, unproject = (at) => at, ...settings } = {}) {
  const { scene, picture } = await plotter(fileOf(name), SIZE)(address, {
    vectors: "arrows",
    components: components?.map((text) => ({ path: text.split("[")[0], index: text.match(/\[(.*)\]/)?.[1] })),
    ...settings,
  });
  const [{ space, frame }] = picture.panels;
  const arrows = arrowsOf(flowOf(space, scene.vectors[0].map(plottedOf)), frame);
  expect(arrows.length).toBeGreaterThan(10);
  const errors = arrows
    .map((arrow) => onEarth((point) => unproject(space.fromPage(point)), arrow))
    .filter(({ place }) => place[1] < 89.99)
    .map(({ place, direction }) => Math.abs(wrapDegrees(direction - trueDirection(place, step), -180)));
  const { findings } = scene.vectors[0][0];
  const textOf = (notes) => notes.map(({ text }) => text).join("\n");
  return {
    error: Math.max(...errors),
    notes: textOf(findings),
    remedies: findings.map(({ remedy }) => remedy),
    warnings: textOf(findings.filter(({ warning }) => warning)),
  };
}

test.each([
  ["wrf", "/U10", {}, "/COSALPHA and /SINALPHA"],
  ["wrf", "/HGT[1]", { step: 1 }, "/U10 and /V10"],
  ["wrf", "/T[1,1]", { step: 2 }, "/U and /V"],
  ["wrf", "/V[0,1]", { step: 1, view: "contour" }, "/COSALPHA"],
  ["wrf", "/T[1,0,8:1:-1,2::2]", { step: 1 }, "/COSALPHA"],
  ["wrf", "/U10", { view: "globe", center: [180, 45], zoom: 3 }, "/COSALPHA"],
  ["wrf", "/HGT[1]", { step: 1, components: ["/uvmet10[0]", "/uvmet10[1]"] }, "earth rotated"],
  ["wrf_subset", "/U10[0,::-1,::-1]", {}, "the lines of XLONG and XLAT"],
  ["wrf_subset", "/T[1,1]", { step: 2 }, "/U takes its positions from /T"],
  ["roms", "/zeta", {}, "/ubar and /vbar"],
  ["roms", "/sustr", {}, "/angle"],
  ["roms", "/u_eastward", {}, "eastward and northward"],
  ["roms_degrees", "/vbar", {}, "/angle"],
  ["nemo", "/vozocrtx", {}, "NEMO"],
  ["mom", "/u", {}, "MOM"],
  ["mom_linked", "/u", {}, "geolon_c and geolat_c"],
  ["mom_unlinked", "/u", {}, "geolon_c and geolat_c"],
  ["capped", "/uvel", {}, "/ANGLE, taken clockwise"],
  ["ncl", "/UGRD_P0", {}, "the note on /gridrot_0"],
  ["ncl", "/u_raw", {}, "not rotated"],
  ["pop", "/UVEL", {}, "/ANGLE"],
  ["mitgcm", "/V", {}, "/AngleCS and /AngleSN"],
  ["polar", "/u", {}, "x_wind"],
  ["polar", "/u_crossed", {}, "grid_eastward_wind"],
  ["polar", "/u10", {}, "GRIB_uvRelativeToGrid = 1"],
  ["polar", "/uas", { components: ["/u_crossed", "/v"] }, "as asked"],
  ["rotated", "/u", {}, "x_wind"],
  ["rotated", "/v_crossed", {}, "grid_northward_wind"],
  ["rotated", "/uas", {}, "eastward_wind"],
])("arrows over %s %s, with %j, follow the true flow", async (name, address, settings, evidence) => {
  const { error, notes, warnings } = await drawn(name, address, { view: "map", ...settings });
  expect(error).toBeLessThan(0.5);
  expect(notes).toContain(evidence);
  expect(warnings).toBe("");
});

/** Polar stereographic, true at 70°N, on a sphere. */
const unproject = ([x, y]) => [
  atan2(x, -y) / RADIANS - 45,
  90 - (2 * Math.atan(Math.hypot(x, y) / (6_370_000 * (1 + sin(70 * RADIANS))))) / RADIANS,
];

test("over projected axes, true components are turned onto the grid and others are left", async () => {
  const onAxes = { view: "contour", unproject };
  expect((await drawn("polar", "/u", onAxes)).error).toBeLessThan(0.5);
  const crossed = { ...onAxes, xDim: "y", yDim: "x", unproject: ([y, x]) => unproject([x, y]) };
  expect((await drawn("polar", "/u", crossed)).error).toBeLessThan(0.5);
  for (const settings of [onAxes, crossed])
    expect((await drawn("polar", "/uas[:4]", settings)).error).toBeLessThan(0.5);
});

test.each([
  { view: "contour", unproject, xRange: [-2e5, 2e5], yRange: [-2e5, 2e5] },
  { view: "globe", center: [0, 90], zoom: 30 },
])("eastward and northward parts keep their direction over a pole, with %j", async (settings) => {
  expect((await drawn("polar", "/uas", settings)).error).toBeLessThan(2);
});

test("a model's components follow its grid on a plane", async () => {
  const coords = ["/x_rho", "/y_rho"].map((path) => ({ path }));
  const { scene, picture } = await plotter(fileOf("roms_plane"), SIZE)("/zeta", { vectors: "arrows", coords });
  const [{ space, frame }] = picture.panels;
  const arrows = arrowsOf(flowOf(space, scene.vectors[0].map(plottedOf)), frame);
  expect(arrows.length).toBeGreaterThan(10);
  for (const { run } of arrows) expect(atan2(run[1], run[0])).toBeCloseTo(0, 3);
});

test.each([
  ["/u_bare", "compass"],
  ["/u_earth", "rotation"],
])("the warning about %s offers what puts it right", async (address, remedy) => {
  const { error, remedies } = await drawn("ncl", address);
  expect(error).toBeGreaterThan(10);
  expect(remedies).toEqual(expect.arrayContaining([remedy]));
  const mended = await drawn("ncl", address, { ignore: ["rotation", "compass", remedy] });
  expect(mended.error).toBeLessThan(0.5);
  expect(mended.warnings).toBe("");
});

test("staggered components that are called eastward come with a warning, if their grid is turned", async () => {
  const pair = (name, turn) => {
    const part = (columns, rows, standard_name) => ({
      ...gridOf(linspace(0, 1, columns), linspace(0, 1, rows), () => 1),
      attributes: { standard_name },
    });
    const cells = (f) => gridOf(linspace(0, 10, 11), linspace(0, 8, 9), f);
    const [lon, lat] = [cells((x) => 100 + x), cells((x, y) => 20 + y + turn * x)];
    return writeHdf5(name, {
      lon,
      lat,
      t: cells(() => 0),
      u: part(12, 9, "eastward_wind"),
      v: part(11, 10, "northward_wind"),
    });
  };
  expect((await drawn(await pair("slanted.h5", 0.5), "/t")).remedies).toContain("compass");
  expect((await drawn(await pair("upright.h5", 0), "/t")).warnings).toBe("");
});

test("a section keeps the nominal axis, and says that a horizontal pair does not lie in it", async () => {
  const { scene } = await plotter(fileOf("mom_linked"))("/u[:,3,:]", { vectors: "arrows" });
  expect(scene.subjects[0]).toMatchObject({ geometry: "grid", x: { path: "/xq" }, y: { path: "/zl" } });
  expect(scene.vectors[0][0].findings).toContainEqual(
    expect.objectContaining({ warning: true, text: expect.stringContaining("a section") }),
  );
});

test("nominal axes without true positions come with a warning", async () => {
  const { notes } = await readerOf(fileOf("mom_nominal"))("field", { path: "/u", raw: false });
  expect(notes.filter(({ warning }) => warning)).toMatchObject([{ text: expect.stringContaining("only nominal") }]);
});

test.each([
  ["rotated", "/u_plain", {}, "does not say whether"],
  ["north_first", "/u", {}, "left-handed"],
  ["levels", "/t[0]", { step: 1 }, "/u is in m/s, but /v in knots; it is converted"],
  ["levels", "/t[2]", { step: 2 }, "isobaric1 = 500 hPa, the nearest"],
  ["levels", "/flux", {}, "paired by their names alone"],
  ["wrf", "/HGT", { components: ["/U", "/V"] }, "bottom_top = 0, the first"],
])("arrows over %s %s, with %j, come with a warning", async (name, address, settings, text) => {
  const { error, warnings } = await drawn(name, address, { view: "map", ...settings });
  expect(error).toBeLessThan(0.5);
  expect(warnings).toContain(text);
});

test("what makes arrows wrong is said", async () => {
  const wrong = await drawn("roms_wrong_angle", "/ubar");
  expect(wrong.error).toBeCloseTo(1 / RADIANS, 0);
  expect(wrong.warnings).toContain("the lines of the grid run otherwise");
  expect((await drawn("levels", "/u", { components: ["/u", "/omega"] })).warnings).toContain("not true");
  expect((await drawn("rotated", "/u", { components: ["/u", "/vas"] })).warnings).toContain("do not go together");
});

test("with rotation ignored, components are east and north", async () => {
  expect((await drawn("wrf", "/U10", { ignore: ["rotation"] })).error).toBeGreaterThan(10);
});

test("a left-handed grid's y grows with its index, where CF's names are all there is", async () => {
  // x runs north and y east.
  const [columns, rows] = [linspace(30, 50, 21), linspace(100, 120, 21)];
  const part = (f, name) => ({
    ...gridOf(columns, rows, (lat, lon) => f(trueDirection([lon, lat], 0) * RADIANS)),
    attributes: { standard_name: name, coordinates: "lon lat" },
  });
  const path = await writeHdf5("left-handed.h5", {
    lon: gridOf(columns, rows, (_, lon) => lon),
    lat: gridOf(columns, rows, (lat) => lat),
    u: part(sin, "sea_water_x_velocity"),
    v: part(cos, "sea_water_y_velocity"),
  });
  const { error, warnings } = await drawn(path, "/u");
  expect(error).toBeLessThan(0.5);
  expect(warnings).toContain("to grow with its index");
});

test.each([
  ["roms", "/mask_u", ["/ubar", "/vbar"]],
  ["wrf", "/XLAT_U", ["/U10", "/V10"]],
  ["wrf", "/MAPFAC_U", ["/U10", "/V10"]],
  ["polar", "/u10", ["/u10", "/v10"]],
])("in %s, the pair for %s is %j", async (name, path, pair) => {
  expect(await readerOf(fileOf(name))("vectorPair", { path })).toEqual(pair);
});

test("one named component brings its own partner, or none", async () => {
  expect((await drawn("rotated", "/u", { components: ["/uas"] })).notes).toContain("/uas and /vas");
  await expect(drawn("levels", "/t", { components: ["/omega"] })).rejects.toThrow("no pair");
});

test("components without names for their dimensions follow the picture's slice", async () => {
  // Each slice of wind holds 3 × 4 vectors of [its index + 1, 1].
  const wind = Float64Array.from({ length: 120 }, (_, i) => (i % 2 ? 1 : 1 + Math.floor(i / 24)));
  const plot = plotter(
    await writeHdf5("unnamed.h5", {
      t: { data: wind.slice(0, 60), shape: [5, 3, 4] },
      wind: { data: wind, shape: [5, 3, 4, 2] },
    }),
  );
  const components = ["...,0", "...,1"].map((index) => ({ path: "/wind", index }));
  for (const address of ["/t[2]", "/wind[2,:,:,1]"]) {
    const { scene } = await plot(address, { view: "contour", vectors: "arrows", components });
    expect(scene.vectors[0].map((data) => plottedOf(data).valueAt([2.5, 1.5]))).toEqual([3, 1]);
  }
});

test("winds that were regridded unturned are turned by the angle that came with them", async () => {
  const [lon, lat] = [linspace(100, 120, 11), linspace(30, 50, 11)];
  const path = await writeHdf5("regridded.h5", {
    lon,
    lat,
    U10: gridOf(lon, lat, (...place) => cos(trueDirection(place, 0) * RADIANS - 0.5)),
    V10: gridOf(lon, lat, (...place) => sin(trueDirection(place, 0) * RADIANS - 0.5)),
    COSALPHA: gridOf(lon, lat, () => cos(0.5)),
    SINALPHA: gridOf(lon, lat, () => sin(0.5)),
  });
  expect((await drawn(path, "/U10")).error).toBeLessThan(0.5);
});
