import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { convert } from "../../src/convert/convert.ts";
import { baseName } from "../../src/model/path.ts";
import { plottedOf } from "../../src/plot/layers/fields/plotted.ts";
import { kindsFor } from "../../src/plot/views/choice.ts";
import { geodesicFrom } from "../../src/sphere/geodesic.ts";
import { separation, unitVector } from "../../src/sphere/vector.ts";
import { QUIET } from "../support/content.js";
import { fixture, open, scratch, valuesAt } from "../support/files.js";
import { viewOf } from "../support/layers.js";
import { changesOfMeaning } from "../support/meaning.js";
import { placed } from "../support/placed.js";
import { plotter } from "../support/plot.js";

const [SITES, RADIAL_SET, ODIM] = ["sites.nc", "radial_set.nc", "site.h5"].map((name) => fixture(`radar/${name}`));
const { geodesics } = JSON.parse(readFileSync(fixture("radar/sites.json"), "utf8"));

test("geodesics end within a millimetre of PROJ's", () => {
  for (const [longitude, latitude, azimuth, metres, ...end] of geodesics) {
    const found = geodesicFrom(longitude, latitude, azimuth)(metres);
    expect(111_195 * separation(unitVector(...found), unitVector(...end))).toBeLessThan(0.001);
  }
});

describe("a sweep with a site", () => {
  test.each(["turn", "moored"])("opens as a dial, and offers the map and the globe: %s", async (name) => {
    const { scene } = await plotter(SITES)(`/${name}/v`);
    expect(scene.kind).toBe("polar");
    expect(kindsFor(scene.subjects[0].field)).toEqual(expect.arrayContaining(["map", "globe", "polar"]));
  });

  test("reads out the gate under the pointer, and nothing between its sectors", async () => {
    const { scene, picture } = await plotter(SITES)("/sectors/v", { view: "map" });
    const plotted = plottedOf(scene.fields[0]);
    const sampleAt = (azimuth) => plotted.sampleAt(geodesicFrom(30, 89, azimuth)(101_000), picture.panels[0].space);
    expect([198, 359, 1].map((azimuth) => sampleAt(azimuth).index)).toEqual([
      [0, 13],
      [24, 13],
      [23, 13],
    ]);
    expect([41, 250].map(sampleAt)).toEqual([undefined, undefined]);
  });

  test("lies at its own site as a layer over another radar of the same shape", async () => {
    const { scene } = await plotter(SITES).show(viewOf([{ path: "/moored/v" }, { path: "/turn/v" }], { view: "map" }));
    expect(scene.layers.map(({ fields }) => fields[0].site.longitude).sort()).toEqual([10, 179.5]);
  });

  test.each([
    [SITES, "/turn/v", "3:20,5:", "netcdf-classic"],
    [RADIAL_SET, "/v", "::2,5:", "netcdf-classic"],
    [ODIM, "/dataset1/data1/data", "1:,5:", "netcdf-classic"],
    [ODIM, "/dataset1/data1/data", ":", "hdf5"],
    [ODIM, "/dataset2/data1/data", ":,2:", "netcdf-classic"],
  ])("keeps it when it is converted: %#", async (file, path, index, to) => {
    const [input, written] = [await open(file), scratch(`site-${baseName(file)}-${index}.${to}`.replace(/[:,]/g, "_"))];
    await convert(input, file, written, { ...QUIET, to, addresses: [`${path}[${index}]`] });
    const output = await open(written);
    const where = output.entry(path) ? path : `/${baseName(path)}`;
    expect(await changesOfMeaning(input, { path, index }, output, where)).toEqual([]);
    const siteIn = async (...address) => ({ ...(await placed(...address)).field.sweeps?.[0].site, by: undefined });
    expect(await siteIn(written, where)).toEqual(await siteIn(file, path));
  });
});

test.each([
  ["flying", /moved by more than 250 m/],
  ["ship", /heading has not been applied/],
  ["rhi", /vertical section/],
  ["nowhere", /no site/],
])("a sweep that would be misplaced is kept off the map: %s", async (name, why) => {
  await expect(plotter(SITES)(`/${name}/v`, { view: "map" })).rejects.toThrow(why);
  expect(kindsFor((await placed(SITES, `/${name}/v`)).field)).not.toContain("map");
});

test("WDSS-II's radial set is a dated sweep without its missing and folded gates", async () => {
  const { field, axis } = await placed(RADIAL_SET, "/gappy");
  expect(await valuesAt(RADIAL_SET, "/gappy[0,:3]")).toEqual([null, null, 7]);
  expect([field.sweeps[0].label, field.period, (await axis(1))[0]]).toEqual([
    "elevation 3°",
    ["2011-09-26T00:06:30Z"],
    12_000,
  ]);
});

describe("a beam that keeps its direction", () => {
  test.each([
    [SITES, "/birdbath/v", "height above the instrument [km]"],
    [SITES, "/lidar/v", "height above the instrument [km]"],
    [ODIM, "/dataset2/data1/data", "height above the instrument [m]"],
    [SITES, "/slanted/v", "range [km]"],
  ])("opens over time: %#", async (file, path, label) => {
    const { scene } = await plotter(file)(path);
    expect([scene.kind, scene.fields[0].x.role, scene.fields[0].y.label]).toEqual(["heatmap", "time", label]);
  });

  test("is dated in ODIM from the ray that came first", async () => {
    const noon = Date.parse("2020-01-01T12:00:00Z") / 1000;
    const times = await (await placed(ODIM, "/dataset2/data1/data")).axis(0);
    expect(times.map((time) => time - noon)).toEqual([6.5, 7.5, 0.5, 1.5, 2.5, 3.5, 4.5, 5.5]);
  });
});
