import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseOdl } from "../../src/conventions/eos/odl.ts";
import { single, whole } from "../../src/model/selection.ts";
import { separation, unitVector } from "../../src/sphere/vector.ts";
import { fixture, upTo, valuesAt } from "../support/files.js";
import { placed } from "../support/placed.js";
import { plotter } from "../support/plot.js";

const [EOS, FROM_HDF4, TIES, GPM, EXPECTED] = [
  "eos.he5",
  "from_hdf4.nc",
  "tie_points.nc",
  "gpm.h5",
  "expected.json",
].map((name) => fixture(`satellites/${name}`));
const expected = JSON.parse(readFileSync(EXPECTED, "utf8"));
const grid = (name) => `/HDFEOS/GRIDS/${name}/Data Fields/v`;
const swath = (name, field = "Data Fields/v") => `/HDFEOS/SWATHS/${name}/${field}`;
const DATES = expected.dates.map((date) => expect.stringMatching(`^${date}Z?$`));

/** In metres. */
function worstMiss(places, wanted) {
  expect(places.length).toBe(wanted.length);
  return Math.max(...places.map((place, i) => 111_195 * separation(unitVector(...place), unitVector(...wanted[i]))));
}

async function cellsOf({ field, axis, places }) {
  if (field.geometry.kind !== "rectilinear") return places();
  const [latitudes, longitudes] = [await axis(0), await axis(1)];
  return latitudes.flatMap((latitude) => longitudes.map((longitude) => [longitude, latitude]));
}

describe("an HDF-EOS grid", () => {
  const DOUBTS = { lower_right: /corner LR/, degrees: /taken as degrees/, millionths: /millionths/ };

  test.each(Object.keys(expected.grids))("lies where PROJ has it: %s", async (name) => {
    const found = await placed(EOS, grid(name));
    expect(worstMiss(await cellsOf(found), expected.grids[name])).toBeLessThan(0.1);
    expect(found.warnings).toEqual(DOUBTS[name] ? [expect.stringMatching(DOUBTS[name])] : []);
  });

  test("has the dimensions of its DimList, and opens as a map", async () => {
    const { field } = await placed(EOS, grid("x_first"));
    expect([field.dims[1].name, field.geometry.dims]).toEqual(["Band", [2, 0]]);
    for (const name of ["x_first", "south_first"]) expect((await plotter(EOS)(grid(name))).scene.kind).toBe("map");
  });

  test.each([
    ["space_oblique", /GCTP_SOM is not supported/],
    ["no_params", /lacks sound ProjParams/],
    ["no_figure", /SphereCode 77/],
    ["cut", /XDim is 8 and YDim 3, but the array is 3.*4/],
  ])("has no place and says why: %s", async (name, why) => {
    const { field, warnings } = await placed(EOS, grid(name));
    expect([field.geometry.geographic, warnings]).toEqual([false, [expect.stringMatching(why)]]);
  });

  test("is placed in a file that was converted from HDF-EOS2, unless that is ignored", async () => {
    expect(worstMiss(await (await placed(FROM_HDF4, "/v")).places(), expected.grids.sinusoidal)).toBeLessThan(0.1);
    expect((await placed(FROM_HDF4, "/v", "grid-mapping")).field.geometry.geographic).toBe(false);
  });

  test("may have lists over several lines, bare ends and a cut text", () => {
    const { children } = parseOdl('GROUP = A\n List = ("a b",\n 2)\nEND_GROUP\nEND_GROUP\nGROUP=B\nOpen=(1,');
    expect(children.map(({ name, values }) => [name, [...values]])).toEqual([
      ["A", [["list", ["a b", "2"]]]],
      ["B", []],
    ]);
  });
});

describe("HDF-EOS profiles", () => {
  test.each(["v", "turned"])("open as dates against pressure, whatever their sizes allow: %s", async (name) => {
    const { scene } = await plotter(EOS)(swath("limb", `Data Fields/${name}`));
    const [{ x, y, subject }] = scene.layers[0].fields;
    expect([x.time.countsLeapSeconds, y.label, y.down, y.log]).toEqual([true, "Pressure [hPa]", true, true]);
    expect(subject.plan.xDim).toBe(name === "v" ? 0 : 1);
  });

  test("keep the numbered names of their dimensions in saved views", async () => {
    const { scene } = await plotter(EOS)(swath("limb"), { xDim: "dim 1" });
    expect(scene.subjects[0].x.name).toBe("Pressure");
  });

  test("of zonal averages run over latitude and pressure", async () => {
    const { field, axis } = await placed(EOS, "/HDFEOS/ZAS/means/Data Fields/v");
    expect([await axis(0), await axis(1)]).toEqual([
      [1000, 850, 500],
      [-45, 0, 45],
    ]);
    expect(field.dims[0].coordinate).toMatchObject({ down: true, log: false });
  });
});

describe("positions at another step than the data", () => {
  // The tie points are up to 55 km apart, and the lines between them are not quite great circles.
  test.each([
    [EOS, swath("date_line"), "date_line"],
    [EOS, swath("pole"), "pole"],
    [EOS, swath("finer"), "date_line"],
    [EOS, swath("indexed"), "date_line"],
    [FROM_HDF4, "/Water_Vapor", "scans"],
    [TIES, "/modis/v", "scans"],
    [TIES, "/olci/v", "date_line"],
  ])("lie within 5 m of their geodesics: %#", async (file, path, name) => {
    const { places, warnings } = await placed(file, path);
    expect(worstMiss(await places(), expected[name])).toBeLessThan(5);
    expect(warnings).toEqual([]);
  });

  test("are the same in any slice", async () => {
    const { places } = await placed(EOS, swath("pole"));
    const all = await places();
    expect(await places([{ start: 14, count: 3, step: -6 }, single(9)])).toEqual(
      [14, 8, 2].map((row) => all[14 * row + 9]),
    );
  });

  test.each(["ends", "blocks"])("are a guess where only sizes speak: %s", async (name) => {
    const { places, warnings } = await placed(TIES, `/${name}/v`);
    expect(worstMiss(await places(), expected.date_line)).toBeLessThan(5);
    expect(warnings).toEqual([expect.stringMatching(/samples apart/)]);
    expect((await placed(TIES, `/${name}/v`, "guesses")).field.geometry.geographic).toBe(false);
  });

  test("are linear in degrees where CF says so", async () => {
    const places = await (await placed(TIES, "/cf/v")).places([whole(15), single(5)]);
    expect(
      worstMiss(
        places,
        upTo(15).map((row) => [25 + row, 20 + 2 * row]),
      ),
    ).toBeLessThan(0.001);
  });

  test("are not stretched over data that they do not span", async () => {
    const { field, warnings } = await placed(EOS, swath("cut"));
    expect([field.geometry.geographic, warnings]).toEqual([false, [expect.stringMatching(/does not fit/)]]);
  });
});

describe("atomic times", () => {
  test.each([
    [EOS, swath("limb", "Geolocation Fields/Time")],
    [FROM_HDF4, "/Scan_Start_Time[:,1]"],
    ...["obs_time_tai93", "titled", "in_units", "since_1958"].map((name) => [TIES, `/times/${name}`]),
  ])("are astropy's dates across a leap second: %#", async (file, path) => {
    expect(await valuesAt(file, path)).toEqual(DATES);
  });

  test("are not made of other seconds since 1993, or of seconds of the day", async () => {
    expect((await valuesAt(TIES, "/times/plain"))[0]).toMatch(/^2009-01-01T00:00:04.5/);
    expect(await valuesAt(EOS, swath("of_day", "Geolocation Fields/Time"))).toEqual([10, 20]);
  });
});

describe("GPM's DimensionNames", () => {
  test("name the axes, and link positions and times where sizes could not", async () => {
    const { field, places, axis } = await placed(GPM, "/NS/SLV/rate");
    expect([field.dims[0].name, field.geometry.positions[0].dims]).toEqual(["nbin", [2, 1]]);
    expect(worstMiss(await places(), expected.gpm)).toBeLessThan(0.01);
    const times = ["2014-12-31T23:59:59.500Z", "2015-01-01T00:00:00.200Z"].map(Date.parse);
    expect(await axis(2)).toEqual([...times, Number.NaN]);
    const { scene } = await plotter(GPM)("/NS/SLV/rate[:,:,1]");
    expect(scene.layers[0].subjects[0].held[0].text).toBe("2015-01-01 00:00:00.200");
  });

  test("keep positions from an array of their size over other dimensions", async () => {
    expect((await placed(GPM, "/NS/SLV/table")).field.geometry.geographic).toBe(false);
  });

  test("lay a grid between the bounds of its header", async () => {
    const { axis } = await placed(GPM, "/Grids/G1/mean");
    expect([await axis(0), await axis(1)]).toEqual([
      [-135, -45, 45, 135],
      [-30, 0, 30],
    ]);
  });
});
