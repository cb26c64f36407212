import { beforeAll, expect, test } from "vitest";
import { cornersOf, overlap } from "../../src/plot/drawing/label-placer.ts";
import { edited } from "../../src/plot/edit.ts";
import { notesOn } from "../../src/plot/explain/notes.ts";
import { withoutLayer } from "../../src/plot/remove-layer.ts";
import { sample, upTo } from "../support/files.js";
import { axis, fieldOver, fileOver, viewOf } from "../support/layers.js";
import { pen, plotter, textsIn } from "../support/plot.js";

const CDF = sample("solar-wind.cdf");
const LAYERS = [{ path: "/B" }, { path: "/ion_flux" }, { file: 1 }];
/** 2020-01-01T12:00 UTC is 7,305 days after J2000's noon, and TT was 69.184 s ahead. */
const NOON_TT2000 = (7305 * 86_400 + 69.184) * 1e9;

let minutes;
const stacked = (layers, settings, size) =>
  plotter(CDF, size, undefined, [minutes]).show(viewOf(layers, { view: "stack", ...settings }));

beforeAll(async () => {
  // Each value is its own minute of 2020-01-01.
  const time = axis(
    upTo(1440).map((minute) => 1 + minute / 1440),
    "days since 2019-12-31",
  );
  minutes = await fileOver("minutes.h5", { time }, (day) => Math.round((day - 1) * 1440), { units: "min" });
});

test("lines and a spectrogram from two files stand one below another over one time axis", async () => {
  const { picture, scene } = await stacked(LAYERS);
  const { panels } = picture;
  expect(panels.map(({ layers }) => layers.length)).toEqual([0, 1, 0]);
  for (const [i, { frame, space }] of panels.slice(1).entries()) {
    expect([frame.x, frame.width, space.x.domain]).toEqual([
      panels[0].frame.x,
      panels[0].frame.width,
      panels[0].space.x.domain,
    ]);
    expect(frame.y).toBeGreaterThan(panels[i].frame.y + panels[i].frame.height);
  }
  expect(Math.abs(scene.layers[2].lines.curves[0].points.x[720] - NOON_TT2000)).toBeLessThan(1e4);
});

test("the cursor crosses every panel, and gives each line's value at its time", async () => {
  const { panels } = (await stacked(LAYERS, { xRange: ["2020-01-01T11:00", "2020-01-01T13:00"] })).picture;
  const { space, frame, probe } = panels[1];
  const { cursor, place, layer } = probe([space.x.toPixel(NOON_TT2000), frame.y + 20]);
  expect([place[0].slice(0, 16), layer, cursor[0].d.split("M").length - 1]).toEqual(["2020-01-01 12:00", 1, 3]);
  expect(textsIn(cursor).map(({ text }) => text.split(" ")[0])).toEqual(["Bx", "By", "Bz", "720"]);
});

test("the cursor gives no value within a gap", async () => {
  const [{ space, frame, probe }] = (await stacked(LAYERS)).picture.panels;
  const { cursor } = probe([space.x.toPixel(NOON_TT2000 + 5 * 3600e9), frame.y + 20]);
  expect(textsIn(cursor).map(({ text }) => text.slice(0, 3))).toEqual(["102"]);
});

test("a zoom moves the time of all panels, and the y of one", async () => {
  const { view, picture } = await stacked(LAYERS);
  const panel = picture.panels[1];
  const patch = panel.move({ centre: [panel.frame.x, panel.frame.y], factor: [4, 2], shift: [0, 0] });
  const zoomed = edited(view, patch, panel.layer);
  expect(zoomed.layers.map(({ yRange }) => yRange !== null)).toEqual([false, true, false]);
  const { panels } = (await plotter(CDF, undefined, undefined, [minutes]).show(zoomed)).picture;
  expect(panels.map(({ space }) => space.x.domain)).toEqual(panels.map(() => patch.xRange));
});

test("lines can share a panel, with a warning where their units differ, and a hidden one has none", async () => {
  const { picture, scene, context } = await stacked([
    { path: "/B" },
    { file: 1, samePanel: true },
    { path: "/ion_flux", hidden: true },
  ]);
  expect(picture.panels.length).toBe(1);
  expect((await notesOn(context, scene, scene)).map(({ text }) => text)).toContain(
    "f is in min, but is drawn unconverted on an axis in nT",
  );
});

test("times of a model's calendar cannot share the axis", async () => {
  const time = axis(upTo(5), "days since 2020-01-01", { calendar: "360_day" });
  const plot = plotter(CDF, undefined, undefined, [await fileOver("model.h5", { time }, (day) => day)]);
  const { scene } = await plot.show(viewOf([{ path: "/B" }, { file: 1 }], { view: "stack" }));
  expect(scene.layers[1].failure).toContain("its x is time in the 360_day calendar");
});

test("a panel says so where its samples lie outside the range", async () => {
  const time = axis(upTo(5), "days since 2010-01-01");
  const plot = plotter(CDF, undefined, undefined, [await fileOver("earlier.h5", { time }, (day) => day)]);
  const settings = { view: "stack", xRange: ["2020-01-01T11:00", "2020-01-01T13:00"] };
  const { picture } = await plot.show(viewOf(LAYERS, settings));
  const said = textsIn(picture.marks).filter(({ text }) => text === "Its samples lie outside this range");
  expect(said.map(({ at }) => at[1] > picture.panels[2].frame.y)).toEqual([true]);
});

test("the range of time outlives the lead, though the next counts in other units", async () => {
  const file = await fileOver("hours.h5", { time: axis(upTo(48), "hours since 2019-12-31") }, (hour) => hour);
  const other = await fileOver("minutes.h5", { time: axis(upTo(900), "minutes since 2020-01-01") }, () => 1);
  const plot = plotter(file, undefined, undefined, [other]);
  const { view, scene } = await plot.show(viewOf([{}, { file: 1 }], { view: "stack", xRange: [26, 30.5] }));
  const { picture } = await plot.show(withoutLayer(view, scene, 0));
  expect(picture.panels.map(({ space }) => space.x.domain)).toEqual([[120, 390]]);
});

test("a low panel has two labels on its y axis, and long units in its caption", async () => {
  const time = axis(upTo(40), "days since 2020-01-01");
  const distance = fieldOver({ time }, (day) => 0.621 + day / 5000);
  const axes = { time, energy: axis(upTo(20), "keV", { axis: "Y" }) };
  const file = await fileOver("lower.h5", axes, (day) => day, { units: "particles / (s cm2 sr MeV)" }, { distance });
  const layers = [{ path: "/distance" }, ...upTo(5).map(() => ({}))];
  const texts = textsIn((await plotter(file).show(viewOf(layers, { view: "stack" }))).picture.marks);
  expect(texts.filter(({ text }) => text.startsWith("0.62")).length).toBeGreaterThan(1);
  expect(texts.map(({ text }) => text)).toContain("f [particles / (s cm2 sr MeV)]");
});

test("a low panel keeps its units, and two labels on its colour bar", async () => {
  const time = axis(upTo(40), "days since 2020-01-01");
  const energy = axis(upTo(20), "keV", { long_name: "Central energy of each of the analyser's bins", axis: "Y" });
  const file = await fileOver("low.h5", { time, energy }, (day) => 300 * 1e3 ** (day / 39));
  const layers = upTo(5).map(() => ({ valueScale: "log", valueLabel: "Differential number flux [1/s]" }));
  const { picture } = await plotter(file).show(viewOf(layers, { view: "stack" }));
  const { frame } = picture.panels[0];
  const beside = textsIn(picture.marks).filter(({ at }) => at[1] > frame.y - 4 && at[1] < frame.y + frame.height + 4);
  const titles = beside.filter(({ angle }) => angle).map(({ text }) => text);
  expect(titles).toEqual([expect.stringMatching(/^Ce.*… \[keV\]$/), expect.stringMatching(/^Diff.*… \[1\/s\]$/)]);
  expect(beside.filter(({ at, angle }) => !angle && at[0] > frame.x + frame.width).length).toBeGreaterThan(1);
});

test.each([
  [420, 360],
  [1400, 900],
])("at %ix%i no label of a stack overlaps another", async (width, height) => {
  const boxes = textsIn((await stacked(LAYERS, {}, { width, height })).picture.marks).map((text) =>
    cornersOf(pen, text),
  );
  expect(boxes.length).toBeGreaterThan(12);
  expect(boxes.filter((box, i) => boxes.slice(0, i).some((other) => overlap(box, other)))).toEqual([]);
});
