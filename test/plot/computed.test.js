import { describe, expect, test } from "vitest";
import { renderArguments } from "../../src/launch/command-line.ts";
import { parseStep } from "../../src/model/computing.ts";
import { Table } from "../../src/plot/data/series/table.ts";
import { heldText } from "../../src/plot/data/subject/subject.ts";
import { dialsOf, frameAt } from "../../src/plot/dials.ts";
import { edited } from "../../src/plot/edit.ts";
import { layoutFactsOf } from "../../src/plot/explain/layout-facts.ts";
import { withOwnRanges } from "../../src/plot/own-ranges.ts";
import { shortcutsFor, withoutStep, withStep } from "../../src/plot/reducing.ts";
import { isopleth } from "../support/cli.js";
import { upTo, writeHdf5 } from "../support/files.js";
import { axis, fieldOver, viewOf } from "../support/layers.js";
import { plotter } from "../support/plot.js";

// Two years of months. Each coordinate adds to the value, so a mean is the value at the coordinates' means.
const axes = {
  time: axis(
    upTo(24).map((month) => 30 * month),
    "days since 2000-01-01",
    { calendar: "360_day" },
  ),
  lev: axis([1000, 850, 700, 500, 300, 200, 100], "hPa"),
  lat: axis([-70, -50, -30, -10, 10, 30, 50, 70], "degrees_north"),
  lon: axis(
    upTo(9).map((i) => 40 * i),
    "degrees_east",
  ),
};
const value = (day, lev, lat, lon) => day + 10 * lev + lat / 10 + lon / 100;
const path = await writeHdf5("computed.h5", {
  ...axes,
  f: fieldOver(axes, value, { units: "K" }),
  u: fieldOver(axes, (day) => day, { units: "m/s" }),
  v: fieldOver(axes, (day) => -2 * day, { units: "m/s" }),
});
const plot = plotter(path);
const reduce = (text) => parseStep("reduce", text);
const show = (layer, settings) => plot.show(viewOf([layer], settings));
const single = { start: 0, count: 1, step: 1 };

/** Of the slice that is shown. */
async function firstValue({ scene }, layer = 0) {
  const [[first]] = await new Table(scene.layers[layer].subjects[0]).cells(plot.reader, single, single);
  return first;
}

describe("the view of a computed field", () => {
  test.each([
    [":", "mean:time", "map", ["lev"], value(345, 1000, -70, 0)],
    ["0:12,1", "max:time", "map", ["lev"], value(330, 850, -70, 0)],
    ["2", "mean:lon", "contour", ["time"], value(60, 1000, -70, 160)],
    [":,3", "mean:lon", "contour", ["lev"], value(0, 500, -70, 160)],
    [":,3", "mean:area", "line", ["lev"], value(0, 500, 0, 160)],
    ["1,3", "mean:area", "table", ["time", "lev"], value(30, 500, 0, 160)],
  ])("[%s] with %s is a %s", async (index, step, kind, held, first) => {
    const shown = await show({ index, compute: [reduce(step)] });
    const { view, slice } = layoutFactsOf(shown.scene);
    expect([view, Object.keys(slice)]).toEqual([kind, held]);
    expect(await firstValue(shown)).toBeCloseTo(first, 9);
  });

  test("says what was done, after a formula", async () => {
    const shown = await show({ index: "12:,0", formulas: ["f^2"], compute: [reduce("mean:time")] });
    const squares = upTo(12).map((month) => value(360 + 30 * month, 1000, -70, 0) ** 2);
    expect(await firstValue(shown)).toBeCloseTo(squares.reduce((a, b) => a + b) / 12, 5);
    expect(heldText(shown.scene.subjects[0])).toBe("lev = 1000 hPa, mean over time 2001-01-01 to 2001-12-01");
  });

  test("takes other colours without asking the reader", async () => {
    const { view } = await show({ compute: [reduce("std:time")] });
    const asked = plot.reader.calls.length;
    await plot.show(edited(view, { colors: "magma", levels: { by: "count", count: 5 } }));
    expect(plot.reader.calls.slice(asked)).toEqual([]);
  });

  test("gives a click the series of the anomaly", async () => {
    const { scene } = await show({ index: "3,0", compute: [parseStep("anomaly", "time[:]")] }, { pick: [3, 0, 1, 1] });
    const { y } = scene.picked[0].layer.lines.curves[0].points;
    for (const month of upTo(24)) expect(y[month]).toBeCloseTo(30 * month - 345, 4);
  });

  test("has the arrows of the mean, and none of a maximum", async () => {
    const { scene } = await show({ vectors: "arrows", compute: [reduce("mean:time")] });
    expect(scene.vectors[0].map(({ overview }) => overview.values[0])).toEqual([345, -690]);
    await expect(show({ vectors: "arrows", compute: [reduce("max:time")] })).rejects.toThrow("makes no vector");
  });

  test("lets a climatology follow the picture's date", async () => {
    const shown = await plot.show(viewOf([{ index: "14,0" }, { compute: [reduce("mean:time.month")] }]));
    expect(await firstValue(shown, 1)).toBeCloseTo(value(240, 1000, -70, 0), 9);
  });

  test("warns of a layer that is one slice under a mean", async () => {
    const { scene } = await plot.show(viewOf([{ compute: [reduce("mean:time")] }, {}]));
    expect(scene.layers[1].findings.map(({ text }) => text).join()).toContain("the picture is reduced");
  });
});

test("a slider moves through a climatology, and keeps the years that the address gave", async () => {
  const { context } = await show({ index: "12:,0", compute: [reduce("mean:time.month")] });
  const { view, scene } = await plot.show(await withOwnRanges(context));
  const july = await plot.show(frameAt(view, scene, dialsOf(scene)[0], 6));
  expect(await firstValue(july)).toBeCloseTo(value(540, 1000, -70, 0), 9);
  expect(layoutFactsOf(july.scene).slice.month).toMatch(/^Jul/);
});

test("each shortcut lies along its dimensions, and taking its step out gives a map again", async () => {
  const { view, scene } = await show({ index: "5,2" });
  const shortcuts = shortcutsFor(scene.subjects[0]);
  expect(shortcuts).toHaveLength(6);
  for (const { over, along } of shortcuts) {
    const reduced = await plot.show(withStep(view, scene.layers[0], { op: "mean" }, over, along));
    const { plan, held } = reduced.scene.subjects[0];
    expect([plan.xDim, plan.yDim].filter((dim) => dim !== undefined).sort()).toEqual(along.toSorted());
    for (const { dim, index } of held) expect(index).toBe([5, 2][dim]);
    expect((await plot.show(withoutStep(reduced.view, reduced.scene.layers[0], 0))).scene.kind).toBe("map");
  }
});

test("a copied command gives each layer its steps, in order", async () => {
  const layers = [
    { index: "0,1,:,:", compute: [parseStep("anomaly", "time[0:12].month"), reduce("max:time[:]")] },
    { path: "/u", index: "0,1,:,:", compute: [reduce("min:time[:]")] },
  ];
  const [, ...words] = renderArguments({ view: viewOf(layers), input: { path } }, { width: 400, height: 300 });
  const explained = JSON.parse((await isopleth("explain", ...words, "--json")).stdout);
  expect(explained.layers.map(({ computed }) => computed)).toEqual([
    ["less the mean of each month over time 2000-01-01 to 2000-12-01", "maximum over time 2000-01-01 to 2001-12-01"],
    ["minimum over time 2000-01-01 to 2001-12-01"],
  ]);
});
