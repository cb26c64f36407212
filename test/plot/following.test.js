// Which slice a layer takes where dates, levels and places are not one plain coordinate each.
import { beforeAll, describe, expect, test } from "vitest";
import { withDatasetAdded } from "../../src/plot/add-layer.ts";
import { linspace, upTo, writeHdf5 } from "../support/files.js";
import { axis, fieldOver, fileOver, viewOf } from "../support/layers.js";
import { plotter, textsIn } from "../support/plot.js";

const lat = axis(linspace(-80, 80, 17), "degrees_north");
const lon = axis(linspace(0, 350, 36), "degrees_east");
const hours = (values, more) => axis(values, "hours since 2020-01-01", more);
const sixHourly = hours(upTo(20).map((step) => 6 * step));

/** The second file's dataset over the first's. */
async function over([lead, index], [other, layer = {}], settings = {}) {
  const view = viewOf([{ index }, { file: other === lead ? 0 : 1, ...layer }], settings);
  const { scene, picture } = await plotter(lead, undefined, undefined, [other]).show(view);
  const { fields, lines, findings, failure } = scene.layers[1];
  return {
    value: failure ?? lines?.curves[0].points.y[0] ?? fields[0].overview?.values[0],
    warnings: findings.filter(({ warning }) => warning).map(({ text }) => text),
    texts: textsIn(picture.marks).map(({ text }) => text),
  };
}

let analysis;
beforeAll(async () => {
  analysis = await fileOver("analysis.h5", { time: sixHourly, lat, lon }, (hour) => hour);
});

describe("a forecast goes by the time that it is valid for", () => {
  /** Its values are 1000 times the hour of the start, plus the step. */
  function forecast(name) {
    const starts = { time: hours([0, 24, 48], { standard_name: "forecast_reference_time" }) };
    const runs = { ...starts, step: axis([0, 12, 24, 36], "hours") };
    const valid = fieldOver(runs, (start, step) => start + step);
    valid.attributes = { units: "hours since 2020-01-01", standard_name: "time" };
    const attributes = { coordinates: "time step lat lon valid" };
    return fileOver(name, { ...runs, lat, lon }, (start, step) => 1000 * start + step, attributes, { valid });
  }
  let runs;
  beforeAll(async () => {
    runs = await forecast("runs.h5");
  });

  test("as the lead", async () => {
    expect(await over([runs, "1,2"], [analysis])).toMatchObject({ value: 48, warnings: [] });
  });

  test("and the legend tells a layer that is held at its start from that", async () => {
    const { texts } = await over([runs, "1,2"], [analysis, { index: "4", draw: "isolines" }]);
    expect(texts).toContain("f · time = 2020-01-02 00:00 · analysis.h5");
  });

  test.each([
    ["from the latest start", undefined, 24_012],
    ["from the start that its address holds", "0", 36],
    ["at the step that its address holds", ":,3", 36],
  ])("as a layer, %s", async (_, index, value) => {
    expect(await over([analysis, "6"], [runs, { index }])).toMatchObject({ value, warnings: [] });
  });

  test("over another forecast, from the same start", async () => {
    for (const other of [runs, await forecast("more-runs.h5")])
      expect(await over([runs, "0,3"], [other])).toMatchObject({ value: 36, warnings: [] });
  });

  test("and is left out beyond the last step of a start that is held", async () => {
    const { warnings } = await over([analysis, "12"], [runs, { index: "0" }]);
    expect(warnings).toEqual([
      "it is left out, as it has nothing for 2020-01-04; its nearest date is 2020-01-02 12:00",
    ]);
  });
});

test("reports that each have a time say what those span", async () => {
  const reports = await writeHdf5("reports.h5", {
    lon: axis(linspace(-170, 170, 25), "degrees_east"),
    lat: axis(linspace(-60, 60, 25), "degrees_north"),
    time: axis(upTo(25), "hours since 1995-03-01"),
    f: axis(upTo(25), "K", { coordinates: "time lon lat" }),
  });
  expect((await over([analysis, "4"], [reports, { draw: "dots" }])).warnings).toEqual([
    "it is drawn for all its times, 1995-03-01 to 1995-03-02, but the picture is of 2020-01-02",
  ]);
});

test("months without dates say that they stay behind, unless the address holds them", async () => {
  const axes = { month: axis(upTo(12)), lat, lon };
  const normals = await fileOver("normals.h5", axes, (month) => month, { DIMENSION_LABELS: Object.keys(axes) });
  expect((await over([analysis, "4"], [normals])).warnings).toEqual([
    "it is drawn at month = 0, as it has no dates to follow the picture by",
  ]);
  expect(await over([analysis, "4"], [normals, { index: "6" }])).toMatchObject({ value: 6, warnings: [] });
});

describe("levels", () => {
  const alongLevels = (name, level) => fileOver(name, { level, lat, lon }, (value) => value);

  test("follow a lead that has only one, and the legend gives that of a layer", async () => {
    const level = { ...axis([500], "hPa"), shape: [] };
    const cut = await fileOver("cut.h5", { lat, lon }, () => 1, { coordinates: "lat lon level" }, { level });
    const full = await alongLevels("full.h5", axis([100_000, 85_000, 50_000], "Pa"));
    expect(await over([cut], [full])).toMatchObject({ value: 50_000, warnings: [] });
    expect((await over([full, "1"], [cut, { draw: "isolines" }])).texts).toContain("f · level = 500 hPa · cut.h5");
  });

  test("of height do not pass for depths", async () => {
    const sea = await alongLevels("sea.h5", axis([0, 10, 500], "m", { positive: "down" }));
    const air = await alongLevels("air.h5", axis([0, 10, 500], "m", { positive: "up" }));
    expect((await over([sea, "2"], [air])).warnings).toEqual([
      "it is drawn at level = 500 m, though only one of that and the picture's level grows downwards",
    ]);
  });
});

describe("at one place", () => {
  let western;
  beforeAll(async () => {
    const fromWest = axis(linspace(-180, 170, 36), "degrees_east");
    western = await fileOver("western.h5", { time: sixHourly, lat, lon: fromWest }, (_, y, x) => 1000 * y + x);
  });

  test.each(["line", "stack"])("a %s has a grid's series there, with longitudes taken round", async (view) => {
    expect(await over([analysis, ":,9,27"], [western], { view })).toMatchObject({ value: 9910, warnings: [] });
  });

  test("a grid that is added joins the lines", async () => {
    const plot = plotter(analysis, undefined, undefined, [western]);
    const { context } = await plot.show(viewOf([{ index: ":,9,27" }]));
    const { scene } = await plot.show(await withDatasetAdded(context, 1, { path: "/f" }));
    expect([scene.kind, scene.layers[1].lines.curves[0].points.y[0]]).toEqual(["line", 9910]);
  });

  test.each(["line", "stack"])("a %s follows the lead's station", async (view) => {
    const station = axis(upTo(30));
    const series = (f) => fieldOver({ station, time: sixHourly }, f, { coordinates: "time lon lat" });
    const stations = await writeHdf5(`stations-${view}.h5`, {
      time: sixHourly,
      lon: axis(linspace(-170, 170, 30), "degrees_east"),
      lat: axis(linspace(-60, 60, 30), "degrees_north"),
      f: series(() => 0),
      g: series((number) => number),
    });
    expect((await over([stations, "7"], [stations, { path: "/g" }], { view })).value).toBe(7);
  });
});
