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

test("times without dates say that they stay behind, unless the address holds them", async () => {
  const axes = { month: axis(upTo(12)), lat, lon };
  const normals = await fileOver("normals.h5", axes, (month) => month, { DIMENSION_LABELS: Object.keys(axes) });
  expect((await over([analysis, "4"], [normals])).warnings).toEqual([
    "it is drawn at month = 0, as it has no dates to follow the picture by",
  ]);
  expect(await over([analysis, "4"], [normals, { index: "6" }])).toMatchObject({ value: 6, warnings: [] });
});

test("so do they under a lead whose own time has no dates", async () => {
  const [months, steps] = await Promise.all(
    ["month", "step"].map((name) => {
      const axes = { [name]: axis(upTo(12), undefined, name === "step" ? { axis: "T" } : {}), lat, lon };
      return fileOver(`undated-${name}.h5`, axes, () => 0, { DIMENSION_LABELS: Object.keys(axes) });
    }),
  );
  expect((await over([months, "6"], [steps])).warnings).toEqual([expect.stringContaining("as it has no dates")]);
});

test("a dot is read with its own place, which is not that of the lead's sample", async () => {
  const stations = await writeHdf5("dots.h5", {
    lon: axis([-88, 20, 131], "degrees_east"),
    lat: axis([12, 50, -30], "degrees_north"),
    f: axis([1, 2, 3], "K", { coordinates: "lon lat" }),
  });
  const view = viewOf([{ index: "0" }, { file: 1, draw: "dots" }], { view: "contour" });
  const [{ space, probe }] = (await plotter(analysis, undefined, undefined, [stations]).show(view)).picture.panels;
  expect(probe(space.toPage([272, 12]))).toMatchObject({
    place: ["270° E", "10° N"],
    others: [{ name: "f (272° E, 12° N)", value: "1" }],
  });
});

describe("means over time", () => {
  const UNITS = "days since 1970-01-01";
  const day = (year, month, date) => Date.UTC(year, month - 1, date) / 86_400_000;
  const DATES = [day(2005, 7, 15), day(2024, 2, 29), day(1960, 12, 31), day(2005, 3, 1)];
  let dated;
  beforeAll(async () => {
    dated = await fileOver("dated.h5", { time: axis(DATES, UNITS), lat, lon }, () => 0);
  });
  const overEachDate = (file) => Promise.all(DATES.map((_, index) => over([dated, `${index}`], [file])));

  /** Its values count its periods from 1, and each is stamped with its period's end. */
  function means(name, periods, attribute = "bounds") {
    const stamps = periods.map(([, end]) => end - 0.5);
    const ends = { data: Float64Array.from(periods.flat()), shape: [periods.length, 2] };
    const time = axis(stamps, UNITS, { [attribute]: "ends" });
    return fileOver(name, { time, lat, lon }, (stamp) => stamps.indexOf(stamp) + 1, {}, { ends });
  }

  test.each([
    ["CF", "climatology", (month) => [day(1991, month, 1), day(2020, month + 1, 1)]],
    ["cdo ymonmean", "bounds", (month) => [day(1991, month, 1), day(2020, month + 1, 0)]],
  ])("a climatology as %s has it follows the time of year", async (_, attribute, periodOf) => {
    const shown = await overEachDate(await means(`${attribute}.h5`, linspace(1, 12, 12).map(periodOf), attribute));
    expect(shown).toMatchObject([7, 2, 12, 3].map((value) => ({ value, warnings: [] })));
  });

  test("one of two months warns of a date in neither", async () => {
    const periods = [1, 8].map((month) => [day(1991, month, 1), day(2020, month + 1, 1)]);
    expect(await over([dated, "0"], [await means("two.h5", periods, "climatology")])).toMatchObject({
      value: 2,
      warnings: ["it is drawn for 2020-08-31 12:00, its nearest time of year to 2005-07-15"],
    });
  });

  test("one of the hours of the day follows the time of day", async () => {
    const periods = [0, 0.25, 0.5, 0.75].map((start) => [day(1991, 1, 1) + start, day(2000, 12, 31) + start + 0.25]);
    expect(await over([analysis, "6"], [await means("diurnal.h5", periods)])).toMatchObject({ value: 3, warnings: [] });
  });

  test("the means of two years are no climatology", async () => {
    const periods = [2004, 2005].map((year) => [day(year, 1, 1), day(year + 1, 1, 1)]);
    expect(await over([dated, "0"], [await means("annual.h5", periods)])).toMatchObject({ value: 2, warnings: [] });
  });

  test("of running means, it is the one that is centred on the date", async () => {
    const periods = upTo(9).map((shift) => [day(2005, 7, 6 + shift), day(2005, 7, 16 + shift)]);
    expect((await over([dated, "0"], [await means("running.h5", periods)])).value).toBe(5);
  });

  test.each([
    ["month", linspace(1, 12, 12), [7, 2, 12, 3]],
    ["dayofyear", linspace(1, 366, 366), [196, 60, 366, 60]],
    ["year", linspace(1960, 2024, 65), [2005, 2024, 1960, 2005]],
  ])("a %s follows that part of the date", async (name, values, expected) => {
    const axes = { [name]: axis(values, undefined, { axis: "T" }), lat, lon };
    const shown = await overEachDate(await fileOver(`${name}.h5`, axes, (value) => value));
    expect(shown).toMatchObject(expected.map((value) => ({ value, warnings: [] })));
  });

  test("and is left out where it lacks that", async () => {
    const winter = await fileOver("winter.h5", { month: axis([1, 2], undefined, { axis: "T" }), lat, lon }, () => 0);
    expect((await over([dated, "0"], [winter])).warnings).toEqual(["it is left out, as it has nothing for month = 7"]);
  });
});

test("the legend does not repeat the picture's date for the sake of its midnight", async () => {
  const daily = await fileOver("daily.h5", { time: hours([0, 24, 48]), lat, lon }, (hour) => hour);
  expect((await over([daily, "1"], [analysis, { draw: "isolines" }])).texts).toContain("f · analysis.h5");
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

  describe("between stations and grids", () => {
    const [LONGITUDES, LATITUDES] = [
      [-90, 20, 131],
      [10, 50, -30],
    ];
    const network = (name, order) =>
      writeHdf5(name, {
        time: sixHourly,
        lon: axis(
          order.map((i) => LONGITUDES[i]),
          "degrees_east",
        ),
        lat: axis(
          order.map((i) => LATITUDES[i]),
          "degrees_north",
        ),
        f: fieldOver({ station: axis(order), time: sixHourly }, (number) => number, { coordinates: "time lon lat" }),
      });
    let stations;
    beforeAll(async () => {
      stations = await network("network.h5", [0, 1, 2]);
    });

    test("a grid goes to the lead's station", async () => {
      expect(await over([stations, "0"], [western])).toMatchObject({ value: 9910, warnings: [] });
    });

    test("stations go to the lead's cell, and say how far the nearest is", async () => {
      // A degree of longitude at 30° is 111.19 km times cos 30°.
      const { value, warnings } = await over([analysis, ":,5,13"], [stations]);
      expect([value, ...warnings]).toEqual([2, expect.stringMatching(/nearest to the picture's place, 96.3 km away$/)]);
    });

    test("another file's stations are matched by place, not by index", async () => {
      const shuffled = await network("shuffled.h5", [2, 0, 1]);
      expect(await over([stations, "1"], [shuffled])).toMatchObject({ value: 1, warnings: [] });
    });
  });
});

describe("longitudes from another meridian", () => {
  const fromWest = axis(linspace(-175, 175, 36), "degrees_east");
  const eastOf = (longitude) => (longitude + 360) % 360;
  const shown = (other, index, settings, layer) =>
    plotter(analysis, undefined, undefined, [other]).show(viewOf([{ index }, { file: 1, ...layer }], settings));
  const readingAt = ({ panels: [{ space, probe }] }, point) => probe(space.toPage(point)).others?.[0].value;

  test("are taken round along y, in a Hovmöller diagram", async () => {
    const axes = { time: sixHourly, lat, lon: axis(linspace(-180, 170, 36), "degrees_east") };
    const other = await fileOver("hovmoller.h5", axes, (_, __, x) => eastOf(x));
    const { picture } = await shown(other, ":,9", { view: "contour" }, { draw: "isolines" });
    expect([50, 180, 300].map((x) => readingAt(picture, [24, x]))).toEqual(["50", "180", "300"]);
  });

  test("and for a line, which is broken where it has no samples", async () => {
    const lineOf = async (name, along) => {
      const { scene } = await shown(await fileOver(name, { lon: along }, eastOf), "0,9");
      const { x, y } = scene.layers[1].lines.curves[0].points;
      return { x: [...x], y: [...y] };
    };
    expect(await lineOf("ring.h5", fromWest)).toEqual({ x: linspace(5, 355, 36), y: linspace(5, 355, 36) });
    expect((await lineOf("arc.h5", axis([-20, -10, 0, 10], "degrees_east"))).y).toEqual([0, 10, Number.NaN, 340, 350]);
  });

  test("and for the readout of a projected grid, which lies on the plane by its longitudes and latitudes", async () => {
    const [x, y] = [21, 11].map((count, at) =>
      axis(linspace(-1e6, 1e6, count), "m", { standard_name: `projection_${"xy"[at]}_coordinate` }),
    );
    const attributes = {
      grid_mapping_name: "lambert_azimuthal_equal_area",
      longitude_of_projection_origin: -60,
      latitude_of_projection_origin: 40,
    };
    const crs = { data: Float64Array.of(0), shape: [], attributes };
    const other = await fileOver(
      "laea.h5",
      { y, x },
      (north, east) => 7 + north + east,
      { grid_mapping: "crs" },
      { crs },
    );
    const { picture } = await shown(other, "0", { view: "contour" }, { draw: "isolines" });
    expect(readingAt(picture, [300, 40])).toBe("7");
  });
});
