import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { heldText } from "../../src/plot/data/subject/subject.ts";
import { layoutFactsOf } from "../../src/plot/explain/layout-facts.ts";
import { separation, unitVector } from "../../src/sphere/vector.ts";
import { fixture, upTo, valuesAt, writeHdf5 } from "../support/files.js";
import { placed } from "../support/placed.js";
import { plotter } from "../support/plot.js";

const [ODIM, CFRADIAL] = [fixture("radar/odim.h5"), fixture("radar/cfradial.nc")];
const DATA = "dataset1/data1/data";
const odim = (name, ...ignored) => placed(ODIM, `/${name}/${DATA}`, ...ignored);
const firstRow = (name, path = DATA) => valuesAt(ODIM, `/${name}/${path}[0]`);
const EVEN = upTo(8).map((ray) => 22.5 + 45 * ray);
const LISTED = [0, 45, 90, 130, 175, 225, 275, 320];

/** What the probe reads at shares of the frame's width and height, from its upper left. */
async function probed(file, address, [across, down], settings) {
  const [{ frame, probe }] = (await plotter(file)(address, settings)).picture.panels;
  return probe([frame.x + across * frame.width, frame.y + down * frame.height]);
}

describe("ODIM's values", () => {
  test.each(["v23", "texts", "arrays"])("of %s are offset + gain × count, less nodata and undetect", async (name) => {
    expect(await firstRow(name)).toEqual([null, null, -31]);
    const { field, warnings, axis } = await odim(name);
    expect(field).toMatchObject({ name: "DBZH", units: "dBZ", sweeps: [{ label: "elevation 0.5°" }] });
    expect([warnings, (await axis(1))[1] - (await axis(1))[0]]).toEqual([[], 500]);
  });

  test("are explained by the attributes that the file has", async () => {
    const reasons = (await odim("v23")).field.notes.map(({ text }) => text).join("\n");
    expect(reasons).toMatch(/× 0.5 − 32, by what\/gain and what\/offset.*by what\/nodata/s);
    expect(reasons).not.toMatch(/scale_factor|_FillValue/);
  });

  test("take each attribute from the nearest level, but a quality field has only its own", async () => {
    expect(await firstRow("levels")).toEqual([-10, -8, null]);
    expect(await firstRow("levels", "dataset1/data1/quality1/data")).toEqual([0, 0.25, 0.5]);
    expect(await firstRow("levels", "dataset1/quality1/data")).toEqual([0, 1, 2]);
    const { field, axis } = await placed(ODIM, "/levels/dataset1/data1/quality1/data");
    expect([field.title, field.units, await axis(0)]).toEqual(["beam.blockage", undefined, EVEN]);
  });

  test("are not made alike by a gain of 0", async () => {
    expect(await valuesAt(ODIM, `/zero_gain/${DATA}[1]`)).toEqual([3, 4, 5]);
  });

  test.each([
    ["tops_v23", "km", []],
    ["tops_v24", "m", []],
    ["tops_v23_in_metres", "km", [expect.stringMatching(/as if it were in m$/)]],
    ["tops_v24_in_km", "m", [expect.stringMatching(/as if it were in km$/)]],
  ])("of %s are in the %s of their version", async (name, units, doubts) => {
    const { field, warnings } = await odim(name);
    expect([field.units, warnings]).toEqual([units, doubts]);
  });
});

describe("an ODIM scan", () => {
  test.each(["v23", "v24", "unversioned", "two_versions"])("of %s starts 250 m out", async (name) => {
    expect(await (await odim(name)).axis(1)).toEqual([500, 1000, 1500]);
  });

  test.each([
    ["v24", EVEN],
    ["full_turn", EVEN],
    ["overlapping_turn", EVEN],
    ["overshot_turn", upTo(360).map((ray) => ray + 0.5)],
    ["astart", EVEN.map((angle) => angle - 22.5)],
    ["listed", LISTED],
    ["anticlockwise", LISTED],
    ["azangles", LISTED],
    ["sector", upTo(8).map((ray) => 325 + 10 * ray)],
    ["rhi", upTo(8).map((ray) => ray ** 2 - 0.5)],
    ["even_rhi", upTo(8).map((ray) => 5 + 10 * ray)],
  ])("has the angles of %s, whatever a1gate is", async (name, angles) => {
    const { field, axis, warnings } = await odim(name);
    expect([await axis(0), warnings]).toEqual([angles, []]);
    expect(field.sweeps[0].label).toBe(name.endsWith("rhi") ? "azimuth 270°" : "elevation 0.5°");
  });

  test.each([
    ["unversioned", /rstart is taken to be in km.*no ODIM version/],
    ["two_versions", /rstart is taken to be in m.*disagree/],
    ["v24_in_km", /rstart, 2, is taken to be in m.*as if it were in km/],
    ["v22_in_metres", /rstart, 125, is taken to be in km.*as if it were in m/],
    ["unsure_sector", /360 rays may be a full turn/],
    ["short_list", /startazA.*evenly spaced/],
    ["zero_gain", /what\/gain/],
  ])("warns of %s", async (name, pattern) => {
    expect((await odim(name)).warnings).toEqual([expect.stringMatching(pattern)]);
  });

  test.each([
    ["lost_sector", /startaz/],
    ["transposed", /nrays is 8/],
    ["no_scale", /rscale/],
  ])("is no sweep with %s", async (name, pattern) => {
    const { field, warnings } = await odim(name);
    expect([field.sweeps, field.unplaced, warnings.length]).toEqual([undefined, expect.stringMatching(pattern), 1]);
  });

  test("is drawn by its listed rays, and a sector across north leaves the rest empty", async () => {
    expect(await probed(ODIM, `/listed/${DATA}`, [0.9, 0.5])).toMatchObject({ value: "-28" });
    expect(await probed(ODIM, `/sector/${DATA}`, [0.535, 0.1])).toMatchObject({ value: "-25" });
    expect((await probed(ODIM, `/sector/${DATA}`, [0.5, 0.9]))?.value).toBeUndefined();
  });
});

describe("ODIM's other products", () => {
  test.each(["bare", "laea", "section"])("have the first row of %s at the top", async (name) => {
    expect(await probed(ODIM, `/${name}/${DATA}`, [0.9, 0.05], { view: "heatmap" })).toMatchObject({ value: "-31" });
  });

  test("lie over height", async () => {
    expect(await (await odim("section")).axis(0)).toEqual(upTo(8).map((row) => 3750 - 500 * row));
    expect(await (await odim("profile")).axis(0)).toEqual([100, 300, 500]);
    const uneven = await odim("uneven_profile");
    expect([await uneven.axis(0), uneven.field.dims[0].coordinate.units]).toEqual([[0.1, 0.5, 2], "km"]);
    expect((await placed(ODIM, "/profile/dataset1/data2/data")).field.units).toBe("m");
  });

  const composites = Object.entries(JSON.parse(readFileSync(fixture("radar/composites.json"), "utf8")));
  test.each(composites)("lie where PROJ puts the composite %s", async (name, expected) => {
    const { places, warnings } = await odim(name);
    const errors = (await places()).map((place, i) => separation(unitVector(...place), unitVector(...expected[i])));
    const cell = separation(unitVector(...expected[0]), unitVector(...expected[1]));
    expect(Math.max(...errors) / cell).toBeLessThan(0.01);
    expect(warnings).toEqual([]);
  });

  test("lie there too where the corners are the centres of cells", async () => {
    const [centres, edges] = [await odim("centres"), await odim("lcc")];
    const expected = (await edges.places()).flat();
    expect((await centres.places()).flat()).toEqual(expected.map((angle) => expect.closeTo(angle, 6)));
    expect(centres.warnings).toEqual([expect.stringContaining("centres of the corner cells")]);
  });

  test("say where the corners are absent or at odds with the scale", async () => {
    expect((await odim("no_corners")).field.unplaced).toMatch(/corners/);
    expect((await odim("wrong_scale")).warnings).toEqual([expect.stringContaining("by 4.0 cells")]);
    expect((await odim("laea", "grid-mapping")).field.auxiliary).toEqual([]);
  });
});

describe("CfRadial", () => {
  const radial = (name, ...ignored) => placed(CFRADIAL, `/${name}/DBZ`, ...ignored);
  const labelsOf = async (name) => (await radial(name)).field.sweeps?.map(({ label }) => label);
  const SOUTH_EAST = [0.75, 0.75];

  test("tells turns from tilts by sweep_mode, else by the angle that changes", async () => {
    expect(await labelsOf("volume")).toEqual(["elevation 1°", "elevation 3°"]);
    expect(await labelsOf("modeless")).toEqual(["elevation 1°", "azimuth 90°"]);
    expect(await labelsOf("northward")).toEqual(["azimuth 0°", "azimuth 0°"]);
    expect(await labelsOf("version2/sweep_1")).toEqual(["elevation 3°"]);
    expect(await labelsOf("upwards")).toBeUndefined();
    expect((await radial("volume")).warnings).toEqual([]);
  });

  test("labels picked rays by their own sweep", async () => {
    const labelOf = async (index) => (await plotter(CFRADIAL)(`/volume/DBZ[${index}]`)).scene.subjects[0].sweep.label;
    expect([await labelOf("4:8"), await labelOf("2:6")]).toEqual(["elevation 3°", "rays 2 to 5, of 2 sweeps"]);
  });

  test("gives each sweep its range, in the file's units", async () => {
    const rangeAt = async (name) => (await probed(CFRADIAL, `/${name}/DBZ`, SOUTH_EAST, { sweep: 1 })).place[1];
    expect([await rangeAt("volume"), await rangeAt("own_gates")]).toEqual(["r 2.5 km", "r 500 m"]);
  });

  test("unfolds rays that are stored end to end", async () => {
    expect(await probed(CFRADIAL, "/ragged/DBZ", SOUTH_EAST)).toMatchObject({ value: "10" });
    const { scene } = await plotter(CFRADIAL)("/ragged/DBZ", { sweep: 1 });
    const gone = Number.NaN;
    expect([...scene.fields[0].overview.values]).toEqual([24, 30, 36, 42, 26, 32, gone, 44, gone, gone, gone, gone]);
  });

  test("makes no sweep of lengths or of rays that are not there, and owns to a guess", async () => {
    expect(await labelsOf("aperture")).toBeUndefined();
    expect((await radial("overrun")).warnings).toEqual([expect.stringContaining("rays 4 to 70, of 8")]);
    expect((await radial("unitless")).warnings).toEqual([expect.stringContaining("by the names azimuth and range")]);
    expect((await radial("unitless", "guesses")).field.sweeps).toBeUndefined();
  });
});

test.each([
  [`/levels/${DATA}`, {}, "2024-02-29 06:15:02", "elevation 0.5°, "],
  [`/v24/${DATA}`, {}, "2024-02-29 06:15", "elevation 0.5°, "],
  [`/sum/${DATA}`, {}, "2024-02-28 23:00 to 2024-02-29 00:00", "time = "],
  ["/volume/DBZ", { sweep: 1 }, "2024-02-29 00:00:04", "elevation 3°, "],
  ["/ragged/DBZ", { sweep: 1 }, "2024-02-29 00:00:04", "elevation 3°, "],
])("%s with %j is dated %s", async (address, settings, time, before) => {
  const { scene } = await plotter(address.endsWith(DATA) ? ODIM : CFRADIAL)(address, settings);
  expect([layoutFactsOf(scene).slice.time, heldText(scene.subjects[0])]).toEqual([time, before + time]);
});

test.each([
  ["UL", "1"],
  ["UR", "2"],
  ["LL", "3"],
  ["LR", "4"],
])("an image whose DISPLAY_ORIGIN is %s has %s at its upper left", async (DISPLAY_ORIGIN, value) => {
  const image = { data: Uint8Array.of(1, 2, 3, 4), shape: [2, 2], attributes: { CLASS: "IMAGE", DISPLAY_ORIGIN } };
  const file = await writeHdf5(`image-${DISPLAY_ORIGIN}.h5`, { image });
  expect(await probed(file, "/image", [0.25, 0.25])).toMatchObject({ value });
});
