import { beforeAll, describe, expect, test } from "vitest";
import { withDatasetAdded } from "../../src/plot/add-layer.ts";
import { steadyPatches } from "../../src/plot/animation.ts";
import { dialsOf, frameAt } from "../../src/plot/dials.ts";
import { edited, settingsOf, withLayerMoved, withoutLayers } from "../../src/plot/edit.ts";
import { notesOn } from "../../src/plot/explain/notes.ts";
import { sheetsOf } from "../../src/plot/figure/picture.ts";
import { switchKind, tabsFor } from "../../src/plot/switch-kind.ts";
import { gridOf, linspace, sample, upTo, writeHdf5 } from "../support/files.js";
import { axis, fieldOver, fileOver, viewOf } from "../support/layers.js";
import { plotter, textsIn } from "../support/plot.js";

const lat = axis(linspace(-80, 80, 17), "degrees_north");
const lon = axis(linspace(0, 350, 36), "degrees_east");
const plane = (values, units, name) => axis(values, units, { standard_name: `projection_${name}_coordinate` });
const days = (values, more) => axis(values, "days since 2000-01-01", more);

/** Each of `others` is a layer's file, numbered from 1. */
async function shown(lead, others, layers, settings) {
  const result = await plotter(lead, undefined, undefined, others).show(viewOf(layers, settings));
  const notes = await notesOn(result.context, result.scene, result.scene);
  const warnings = notes.filter(
    (note) => note.warning && note.layer !== undefined && !/guess|by its size/.test(note.text),
  );
  const [{ space, probe }] = result.picture.panels;
  const othersAt = (point) => probe(space.toPage(point)).others?.map(({ value }) => Number(value));
  return { ...result, warnings: warnings.map(({ text }) => text), othersAt };
}

let daily;
beforeAll(async () => {
  daily = await fileOver("daily.h5", { time: days(upTo(70)), lat, lon }, (day) => day, { units: "K" });
});

describe("a layer of another file follows the date", () => {
  const over = async (name, time, day, more) =>
    shown(
      daily,
      [await fileOver(name, { time, lat, lon }, (count) => count, {}, more)],
      [{ index: `${day}` }, { file: 1, draw: "isolines" }],
    );

  test("not the index, whatever its units and origin", async () => {
    const { othersAt, warnings } = await over("hours.h5", axis([0, 24, 48, 72], "hours since 2000-01-09"), 10);
    expect([othersAt([100, 10]), warnings]).toEqual([[48], []]);
  });

  test("to the nearest within a step, which the legend and a warning give", async () => {
    const { othersAt, warnings, picture } = await over("weekly.h5", days([0, 7, 14, 21]), 12);
    expect(othersAt([100, 10])).toEqual([14]);
    expect(warnings).toEqual(["layer f: it is drawn for 2000-01-15, its nearest date to 2000-01-13"]);
    expect(textsIn(picture.marks).map(({ text }) => text)).toContain("f · time = 2000-01-15 · weekly.h5");
  });

  test("to the period that holds it, though another stamp is nearer", async () => {
    const edges = { data: Float64Array.of(0, 31, 31, 60, 60, 91), shape: [3, 2] };
    const { othersAt, warnings } = await over("monthly.h5", days([0, 31, 60], { bounds: "edges" }), 29, { edges });
    expect([othersAt([100, 10]), warnings]).toEqual([[0], []]);
  });

  test("and is left out where it has nothing", async () => {
    const { othersAt, warnings, picture } = await over("short.h5", days([0, 1, 2]), 40);
    expect([othersAt([100, 10]), picture.panels[0].layers.length]).toEqual([undefined, 1]);
    expect(warnings).toEqual([
      "layer f: it is left out, as it has nothing for 2000-02-10; its nearest date is 2000-01-03",
    ]);
  });

  test("into another calendar by the date's own numbers", async () => {
    // Day 65 is 6 March: after 60 days of a 360-day year and 5 more, and after 59 and 5 without the leap day.
    for (const [calendar, count] of [
      ["360_day", 65],
      ["noleap", 64],
    ]) {
      const { othersAt, warnings } = await over(`${calendar}.h5`, days(upTo(90), { calendar }), 65);
      expect([othersAt([100, 10]), warnings.length]).toEqual([[count], 1]);
    }
  });

  test("in each of the lead's panels", async () => {
    const plot = plotter(daily);
    const view = viewOf([{}, { draw: "isolines" }]);
    const { scene } = await plot.show(edited(view, { data: ["3", "9"].map((index) => ({ path: "/f", index })) }));
    expect(scene.layers[1].fields.map(({ overview }) => overview.values[0])).toEqual([3, 9]);
  });

  test("unless its address holds it", async () => {
    const { othersAt } = await shown(daily, [], [{ index: "3" }, { index: "20", draw: "isolines" }]);
    expect(othersAt([100, 10])).toEqual([20]);
  });
});

test("over a lead without dates, the first layer that has some gives the slider, and the rest follow that", async () => {
  const still = await fileOver("still.h5", { lat, lon }, (y) => y);
  const hourly = await fileOver(
    "hourly.h5",
    { time: axis([96, 120, 144], "hours since 2000-01-01"), lat, lon },
    (hour) => hour,
  );
  const plot = plotter(still, undefined, undefined, [daily, hourly]);
  const { view, scene } = await plot.show(viewOf([{}, { file: 1 }, { file: 2 }]));
  const dials = dialsOf(scene);
  expect(dials.map(({ layer, name, size }) => [layer, name, size])).toEqual([[1, "time", 70]]);
  const moved = await plot.show(frameAt(view, scene, dials[0], 5));
  expect(moved.scene.layers.slice(1).map(({ fields }) => fields[0].overview.values[0])).toEqual([5, 120]);
});

test("a level is matched by its value in any unit, and another is named", async () => {
  const lead = await fileOver("hpa.h5", { level: axis([1000, 850, 500], "hPa"), lat, lon }, (level) => level);
  const other = await fileOver(
    "pa.h5",
    { plev: axis([25_000, 50_000, 70_000, 92_500], "Pa"), lat, lon },
    (level) => level,
  );
  const at = (index) => shown(lead, [other], [{ index }, { file: 1, draw: "isolines" }]);
  expect(await at("2").then(({ othersAt, warnings }) => [othersAt([100, 10]), warnings])).toEqual([[50_000], []]);
  expect((await at("1")).warnings).toEqual([
    "layer f: it is drawn at plev = 92500 Pa, the nearest to the picture's level",
  ]);
});

describe("on a plane, a layer lies where its own coordinates say", () => {
  const isolines = { file: 1, draw: "isolines" };

  test("with longitudes from -180, latitudes that fall, and its dimensions exchanged", async () => {
    const axes = { x: axis(linspace(-180, 175, 72), "degrees_east"), y: axis(linspace(85, -85, 35), "degrees_north") };
    const other = await fileOver("turned.h5", axes, (x, y) => 1000 * x + y);
    const { othersAt } = await shown(daily, [other], [{}, isolines], { view: "contour" });
    expect([othersAt([100, 10]), othersAt([300, -40]), othersAt([180, 0])]).toEqual([[100_010], [-60_040], [-180_000]]);
  });

  test("in kilometres over metres, with its vectors", async () => {
    const lead = await fileOver(
      "metres.h5",
      { y: plane(linspace(0, 4000, 5), "m", "y"), x: plane(linspace(0, 8000, 9), "m", "x") },
      () => 1,
    );
    const axes = { y: plane(linspace(0, 4, 3), "km", "y"), x: plane(linspace(0, 10, 6), "km", "x") };
    const other = await writeHdf5("km.h5", { ...axes, u: fieldOver(axes, (_, x) => x), v: fieldOver(axes, (y) => y) });
    const { othersAt } = await shown(
      lead,
      [other],
      [{}, { ...isolines, path: "/u" }, { file: 1, path: "/u", draw: "arrows" }],
    );
    expect(othersAt([6000, 2000])).toEqual([6, 6, 2]);
  });

  test("or on the lead's samples, where it has none and the same shape", async () => {
    const [xs, ys] = [upTo(7), upTo(5)];
    const path = await writeHdf5("plain.h5", {
      f: gridOf(xs, ys, (x) => x),
      g: gridOf(xs, ys, (x, y) => 10 * x + y),
      wide: gridOf(upTo(9), ys, (x) => x),
    });
    const { othersAt } = await shown(
      path,
      [],
      [
        { xData: [10, 70], yData: [0, 8] },
        { path: "/g", draw: "isolines" },
      ],
    );
    expect(othersAt([40, 4])).toEqual([32]);
    const { warnings } = await shown(path, [], [{}, { path: "/wide", draw: "isolines" }]);
    expect(warnings).toEqual([
      "layer wide: it is left out: its x is the 9 indices of dim 1, but the picture's is the 7 indices of dim 1",
    ]);
  });

  test("and not at all on axes that measure something else", async () => {
    const other = await fileOver("flat.h5", { y: plane(upTo(4), "m", "y"), x: plane(upTo(6), "m", "x") }, (y) => y);
    const { warnings, picture } = await shown(daily, [other], [{}, isolines], { view: "contour" });
    expect([picture.panels[0].layers.length, warnings.length]).toEqual([1, 1]);
    expect(warnings[0]).toContain("it is left out: its x is x [m], but the picture's is lon [degrees_east]");
  });

  test("nor on the same numbers of another projection", async () => {
    const zone = (name, meridian, step) => {
      const metres = (from, along) =>
        plane(
          upTo(along === "x" ? 6 : 5).map((i) => from + i * step),
          "m",
          along,
        );
      const attributes = {
        grid_mapping_name: "transverse_mercator",
        longitude_of_central_meridian: meridian,
        latitude_of_projection_origin: 0,
        scale_factor_at_central_meridian: 0.9996,
        false_easting: 500_000,
        earth_radius: 6_371_000,
      };
      return fileOver(
        name,
        { y: metres(5e6, "y"), x: metres(4e5, "x") },
        (y) => y,
        { grid_mapping: "crs" },
        { crs: { data: Int32Array.of(0), attributes } },
      );
    };
    const [lead, finer, beside] = [
      await zone("32.h5", 9, 2e4),
      await zone("32-fine.h5", 9, 7e3),
      await zone("33.h5", 15, 2e4),
    ];
    const { scene } = await shown(lead, [finer, beside], [{}, isolines, { ...isolines, file: 2 }], { view: "contour" });
    expect(scene.layers.map(({ failure }) => failure)).toEqual([
      undefined,
      undefined,
      "its x and y are of another projection than the picture's; a map can show both",
    ]);
  });
});

test("on the sky each layer is in its own frame, and the Earth is refused", async () => {
  const sky = sample("sky.h5");
  const { picture, scene } = await shown(
    sky,
    [daily],
    [{ path: "/emission" }, { path: "/sources.redshift", draw: "dots" }, { file: 1 }],
  );
  const [galactic, equatorial] = picture.panels[0].layers.map(({ space }) => space);
  // The galactic centre is at 266.405°, -28.936°.
  const [a, b] = [galactic.toPage([0, 0]), equatorial.toPage([266.405, -28.936])];
  expect(Math.hypot(a[0] - b[0], a[1] - b[1])).toBeLessThan(0.02);
  expect(scene.layers[2].failure).toBe("it lies on the Earth, but the picture shows the sky");
});

describe("stations", () => {
  const stations = (name, units) =>
    writeHdf5(name, {
      lon: axis(linspace(-170, 170, 35), "degrees_east"),
      lat: axis(linspace(-68, 68, 35), "degrees_north"),
      f: axis(upTo(35), units, { coordinates: "lon lat" }),
    });
  const ramp = () => fileOver("ramp.h5", { lat, lon }, (y) => y, { units: "K" });

  test("in the lead's units share its colours and its bar", async () => {
    const { picture, othersAt } = await shown(
      await ramp(),
      [await stations("kelvin.h5", "K")],
      [{}, { file: 1, draw: "dots" }],
    );
    const [field, dots] = picture.panels[0].layers;
    expect([dots.kind, dots.paint.levels, dots.paint.colors]).toEqual(["dots", field.paint.levels, field.paint.colors]);
    expect(othersAt([-160, -64])).toEqual([1]);
  });

  test("in others get a bar and colours of their own", async () => {
    const { picture } = await shown(await ramp(), [await stations("rain.h5", "mm")], [{}, { file: 1, draw: "dots" }]);
    expect(picture.panels[0].layers[1].paint.range).toEqual([0, 34]);
    expect(textsIn(picture.marks).map(({ text }) => text)).toEqual(expect.arrayContaining(["f [K]", "f [mm]"]));
  });

  test("over labelled isolines go on a sheet above them", async () => {
    const layers = [{}, { draw: "isolines", labels: true }, { file: 1, draw: "dots" }];
    const { picture } = await shown(await ramp(), [await stations("above.h5", "K")], layers);
    expect(sheetsOf(picture).map(([panel]) => panel.layers.map(({ kind }) => kind))).toEqual([
      ["field", "field"],
      ["dots"],
    ]);
  });
});

test("moving, hiding and removing layers keeps the lead and each one's style", async () => {
  const view = viewOf([{ path: "/a", colors: "gray" }, { path: "/b", labels: true }, { path: "/c" }]);
  const order = ({ layers, lead }) => [layers.map(({ data }) => data[0].path).join(""), lead];
  const moved = withLayerMoved(view, 0, 2);
  expect([order(moved), settingsOf(moved).colors, settingsOf(moved, 0).labels]).toEqual([["/b/c/a", 2], "gray", true]);
  expect(order(withoutLayers(moved, (_, index) => index === 0))).toEqual(["/c/a", 1]);
  expect(order(withoutLayers(moved, (_, index) => index === 2))).toEqual(["/b/c", 0]);
  const { picture } = await shown(daily, [], [{ hidden: true }, { draw: "isolines" }, { hidden: true }]);
  expect(picture.panels[0].layers.map(({ paint }) => paint.fill)).toEqual(["none"]);
});

test("a zoom reads the detail of every layer", async () => {
  const large = gridOf(upTo(2100), upTo(2100), (x, y) => x + y, Float32Array);
  const path = await writeHdf5("two-large.h5", { f: large, g: large });
  const { scene } = await shown(path, [], [{ yRange: [500, 600] }, { path: "/g", draw: "isolines" }], {
    xRange: [1000, 1100],
  });
  expect(scene.layers.map(({ fields }) => fields[0].details[0].reduced)).toEqual([false, false]);
});

test("each layer's scale is held still while time plays", async () => {
  const tenfold = await fileOver("tenfold.h5", { time: days(upTo(70)), lat, lon }, (day) => 10 * day);
  const { context, scene } = await shown(daily, [tenfold], [{}, { file: 1, draw: "isolines" }]);
  expect((await steadyPatches(context, scene, 0)).map(({ valueRange }) => valueRange)).toEqual([
    [0, 69],
    [0, 690],
  ]);
});

test.each([
  ["climate.nc", "/temperature", "/temperature", "map", "isolines"],
  ["sky.h5", "/emission", "/sources.redshift", "sky", "dots"],
  ["solar-wind.cdf", "/B", "/ion_flux", "stack", "colors"],
  ["solar-wind.cdf", "/ion_flux", "/B", "stack", "colors"],
  ["solar-wind.cdf", "/B", "/B", "line", "colors"],
])("in %s, %s with %s added is a %s, with that as %s", async (file, lead, added, kind, draw) => {
  const plot = plotter(sample(file));
  const { view, scene } = await plot.show(await withDatasetAdded((await plot(lead)).context, 0, { path: added }));
  expect([scene.kind, view.layers[1].draw, scene.layers[1].failure]).toEqual([kind, draw, undefined]);
});

test.each([
  ["a grid", () => daily],
  [
    "a curvilinear grid",
    () => {
      const [xs, ys] = [upTo(30), upTo(20)];
      const position = (f, units) => ({ ...gridOf(xs, ys, f), attributes: { units } });
      const f = { ...gridOf(xs, ys, (x, y) => x * y), attributes: { coordinates: "lon lat" } };
      return writeHdf5("curved.h5", {
        f,
        lon: position((x, y) => x + y / 4, "degrees_east"),
        lat: position((x, y) => y + x / 4, "degrees_north"),
      });
    },
  ],
])("going through the tabs of %s reads nothing again", async (_, file) => {
  const plot = plotter(await file());
  let { view, scene } = await plot("/f");
  const read = () => plot.reader.calls.filter(({ method }) => ["numbers", "series", "data", "gather"].includes(method));
  const first = read().length;
  for (const kind of ["contour", "heatmap", "surface", "globe", "map"]) {
    expect(tabsFor(scene)).toContain(kind);
    ({ view, scene } = await plot.show(switchKind(view, scene, kind)));
  }
  expect([first > 0, read().length]).toEqual([true, first]);
});

test("a formula is taken of a difference, whose colours then are not centred", async () => {
  const [a, b] = [await fileOver("a.h5", { lat, lon }, (y) => y), await fileOver("b.h5", { lat, lon }, (y) => 3 * y)];
  const { scene, picture } = await plotter([a, b])("/f", { difference: true, formulas: ["abs(f)"] });
  expect([scene.fields[0].overview.values[0], picture.panels[0].layers[0].paint.range]).toEqual([160, [0, 160]]);
});
