import { describe, expect, test } from "vitest";
import { describeField } from "../../src/conventions/field.ts";
import { defaultSignal } from "../../src/conventions/nexus/nexus.ts";
import { openVariable } from "../../src/conventions/open.ts";
import { roleOf } from "../../src/conventions/variable/roles.ts";
import { meaningOf } from "../../src/model/field.ts";
import { ignoring } from "../../src/model/ignoring.ts";
import { fixture, gridOf, open, valuesAt, writeHdf5 } from "../support/files.js";

const [CF, ISTP, NEXUS] = ["netcdf/cf.nc", "cdf/istp.cdf", "hdf5/conventions.h5"].map(fixture);
const fieldOf = async (file, path, raw) => describeField(await open(file), path, raw);
const axesOf = async (file, path) => (await fieldOf(file, path)).dims.map(({ coordinate }) => coordinate?.path);

describe("CF", () => {
  test.each([
    ["packed", [27.31, null, 20, null]],
    ["unpacked_limits", [27.31, null, 20, null]],
    ["unsigned", [null, 254, 0, 127]],
    ["default_fill", [1, null, "NaN", "Infinity"]],
    ["byte", [-127, 0, 1, 2]],
    ["nan_fill", [1, null, 3, 4]],
    ["double_missing", [null, 2, null, 4]],
  ])("%s decodes alike for reading and for plots", async (name, expected) => {
    expect(await valuesAt(CF, name)).toEqual(expected);
    const numbers = await (await openVariable(await open(CF), { path: `/${name}` })).numbers();
    expect([...numbers]).toEqual(expected.map((value) => Math.fround(value ?? Number.NaN)));
  });

  test("limits are named, and can be ignored while fill values still apply", async () => {
    const source = await open(CF);
    expect((await describeField(source, "/packed")).limitedBy).toBe("valid_max");
    const unlimited = await openVariable(ignoring(source, ["valid-range"]), { path: "/packed" });
    expect([unlimited.quantity.limitedBy, ...(await unlimited.numbers()).subarray(1)]).toEqual([
      undefined,
      Number.NaN,
      20,
      70,
    ]);
  });

  test("raw is what is stored, over plain indices", async () => {
    expect(await valuesAt(CF, "packed", true)).toEqual([731, -999, 0, 5000]);
    expect((await fieldOf(CF, "/unlinked", true)).dims.some(({ coordinate }) => coordinate)).toBe(false);
  });

  test("times follow their calendar, and bounds take it from them", async () => {
    expect(await valuesAt(CF, "time")).toEqual(["2000-01-01T00:00:00", "2000-02-30T12:00:00"]);
    expect(await valuesAt(CF, "time_bnds[1]")).toEqual(["2000-02-01T00:00:00", "2000-03-01T00:00:00"]);
  });

  test("flags have meanings, by value or by bit", async () => {
    expect(meaningOf((await fieldOf(CF, "/flags")).categories, 1)).toBe("poor");
    expect(
      meaningOf(
        [1, 2, 4].map((bit) => ({ value: bit, mask: bit, label: `b${bit}` })),
        5,
      ),
    ).toBe("b1, b4");
  });

  test("coordinates are found also where they are named unlike their dimensions", async () => {
    const { dims, auxiliary } = await fieldOf(CF, "/unlinked");
    expect(dims.map(({ coordinate }) => [coordinate.path, coordinate.role])).toEqual([
      ["/time", "time"],
      ["/across", "longitude"],
      ["/up", "latitude"],
    ]);
    expect([dims[0].coordinate.bounds, auxiliary[0].path]).toEqual(["/time_bnds", "/height"]);
  });

  test("plain HDF5 datasets named lon and lat are coordinates, also of a square grid", async () => {
    const path = await writeHdf5("plain.h5", { lon: [1, 2], lat: [3, 4], t: gridOf([0, 1], [0, 1], () => 0) });
    expect(await axesOf(path, "/t")).toEqual(["/lat", "/lon"]);
  });

  test.each([
    ["a", "degreesE", {}, "longitude"],
    ["a", "DEGREE_N", {}, "latitude"],
    ["a", "degrees north", {}, "latitude"],
    ["a", "degrees", { axis: "X" }, "longitude"],
    ["a", "degrees", { axis: "X", standard_name: "grid_longitude" }, "x"],
    ["LONGITUD", "deg", {}, "longitude"],
    ["nav_lat", "", {}, "latitude"],
    ["latent", "", {}, undefined],
    ["long", "W m-2", {}, undefined],
    ["lev", "hPa", {}, "vertical"],
  ])("%s in %s with %o is %s", (name, units, attributes, role) => {
    const node = { attributes: Object.entries(attributes).map(([key, value]) => ({ name: key, values: [value] })) };
    expect(roleOf(node, name, units)).toBe(role);
  });
});

describe("ISTP", () => {
  test("fill values and limits apply to each component", async () => {
    expect(await valuesAt(ISTP, "B")).toEqual([1, 2, 3, 4, null, 6, 7, 8, null, null, 11, 12]);
    expect(await valuesAt(ISTP, "B[:,2]")).toEqual([3, 6, null, 12]);
  });

  test("pointers give axes, labels, errors and the kind of picture", async () => {
    expect(await fieldOf(ISTP, "/B")).toMatchObject({
      units: "nT",
      display: "series",
      errors: { plus: "/error" },
      dims: [{ coordinate: { path: "/Epoch" } }, { labels: "/names" }],
    });
    expect(await fieldOf(ISTP, "/flux")).toMatchObject({
      log: true,
      display: "spectrogram",
      dims: [{}, { coordinate: { path: "/energy", dims: [0, 1], log: true } }],
    });
  });

  test("r-variables named for longitude and latitude are the axes of the others", async () => {
    expect(await axesOf(fixture("cdf/v2.4-column-big.cdf"), "/cube_r")).toEqual([
      undefined,
      "/LATITUDE  ",
      "/LONGITUD",
    ]);
  });
});

describe("NeXus and HDF5", () => {
  test("new-style NXdata has edges, errors and a default", async () => {
    expect(await fieldOf(NEXUS, "/entry/new/counts")).toMatchObject({
      errors: { plus: "/entry/new/counts_errors" },
      dims: [{}, { coordinate: { edges: true } }],
    });
    expect(await defaultSignal(await open(NEXUS), "/")).toBe("/entry/new/counts");
  });

  test("both old styles name their axes", async () => {
    expect(await axesOf(NEXUS, "/entry/old/data")).toEqual(["/entry/old/angle", "/entry/old/time_of_flight"]);
    expect(await axesOf(NEXUS, "/entry/oldest/data")).toEqual(["/entry/oldest/slow", "/entry/oldest/fast"]);
  });

  test("dimension scales and labels", async () => {
    expect((await fieldOf(NEXUS, "/scaled")).dims).toMatchObject([
      { name: "shot" },
      { coordinate: { path: "/scale", units: "m" } },
    ]);
  });
});
