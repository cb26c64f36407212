// What a reduced picture says of its samples: their values, places and dates.
import { beforeAll, expect, test } from "vitest";
import { compose } from "../../src/plot/compose.ts";
import { SKIPPING_NOTE } from "../../src/plot/data/fields/merging.ts";
import { edited } from "../../src/plot/edit.ts";
import { notesOn } from "../../src/plot/explain/notes.ts";
import { loadSubjects } from "../../src/plot/lineup.ts";
import { loadScene, refineScene } from "../../src/plot/load.ts";
import { cellAt, extentOf } from "../../src/plot/sampling/grid.ts";
import { gridOf, upTo, writeHdf5 } from "../support/files.js";
import { plotter, textsIn } from "../support/plot.js";

const SIDE = 3000;
const RECORDS = 100_000;
/** The record stops for a day, takes seven samples, and stops for another. */
const secondOf = (record) => record + 86_400 * (Number(record >= 50_003) + Number(record >= 50_010));
/** A sample a minute, then a thousand a second from the 200th on. */
const pacedSecond = (record) => 60 * Math.min(record, 200) + Math.max(0, record - 200) / 1000;
const pacedRecord = (second) => second / 60;
let plot;

beforeAll(async () => {
  const spike = gridOf(upTo(SIDE), upTo(SIDE), (x, y) => (x === 1499 && y === 1501 ? 1e6 : x % 2), Float32Array);
  const burst = (_, record) => (record >= 50_003 && record < 50_010 ? 5 : Number(record >= 50_010));
  plot = plotter(
    await writeHdf5("reduced.h5", {
      spike: { ...spike, chunks: [500, 500] },
      time: { data: Float64Array.from(upTo(RECORDS), secondOf), attributes: { units: "seconds since 2020-01-01" } },
      energy: gridOf(
        upTo(8),
        upTo(RECORDS),
        (channel, record) => (channel + 1) * (record < 50_010 ? 1 : 100),
        Float32Array,
      ),
      counts: {
        ...gridOf(upTo(8), upTo(RECORDS), burst, Float32Array),
        attributes: { DEPEND_0: "time", DEPEND_1: "energy", DISPLAY_TYPE: "spectrogram" },
      },
      flash: gridOf(upTo(RECORDS), upTo(4), (record, row) => (record === 195 && row === 2 ? 9 : row), Float32Array),
      ramp: gridOf(upTo(RECORDS), upTo(4), (record) => record, Float32Array),
      paced: { data: Float64Array.from(upTo(RECORDS), pacedSecond), attributes: { units: "seconds since 2020-01-01" } },
      flux: gridOf(upTo(8), upTo(RECORDS), burst, Float32Array),
    }),
  );
});

async function readAt({ picture }, position) {
  const [{ space, probe }] = picture.panels;
  const { exact, value, sample, place } = probe(space.toPage(position));
  return { value: exact ? (await plot.reader("data", exact))[0] : Number(value), index: sample.index, place };
}

test("the colours span the samples, not their means", async () => {
  const { picture } = await plot("/spike", { valueRange: "all" });
  expect(picture.panels[0].layers[0].paint.range).toEqual([0, 1e6]);
  expect(plot.reader.calls.map(({ method }) => method)).not.toContain("statistics");
});

test.each([
  ["whole", "/spike", {}],
  ["turned", "/spike", { xDim: "0" }],
  ["backwards", "/spike[::-1,::-1]", {}],
  ["zoomed", "/spike", { xRange: [400, 2200], yRange: [700, 2000] }],
  ["held whole", "/spike[0:2000,0:2000]", {}],
])("the readout of a %s field is a stored sample, and on a peak that peak", async (_, address, settings) => {
  const shown = await plot(address, settings);
  const inPlot = ([row, column]) => (settings.xDim ? [row, column] : [column, row]);
  const onPeak = await readAt(shown, inPlot([1502, 1498]));
  expect(onPeak).toMatchObject({ value: 1e6, index: [1501, 1499], place: inPlot(["1501", "1499"]) });
  const { value, index, place } = await readAt(shown, [1001.4, 803.2]);
  expect([value, place]).toEqual([index[1] % 2, inPlot(index.map(String))]);
  expect(Math.hypot(place[0] - 1001.4, place[1] - 803.2)).toBeLessThan(6);
});

test("the axes of a reduced field end where its samples do", async () => {
  const domainsOf = async (view) => {
    const { x, y } = (await plot("/spike[3:2998,:]", { view })).picture.panels[0].space;
    return [x.domain, y.domain.toSorted((a, b) => a - b)];
  };
  expect(await domainsOf("contour")).toEqual([
    [0, 2999],
    [3, 2997],
  ]);
  expect(await domainsOf("heatmap")).toEqual([
    [-0.5, 2999.5],
    [2.5, 2997.5],
  ]);
});

test("a surface calls out the true extremes", async () => {
  const { picture } = await plot("/spike", { view: "surface" });
  expect(textsIn(picture.marks).map(({ text }) => text)).toEqual(expect.arrayContaining(["min 0", "max 10⁶"]));
});

test("the tabs share one pass through the file", async () => {
  await plot("/spike", { view: "contour" });
  plot.reader.calls.length = 0;
  for (const view of ["heatmap", "surface"]) await plot({ path: "/spike" }, { view });
  await plot({ path: "/spike" }, { overview: "mean" });
  expect(plot.reader.calls).toEqual([]);
});

test.each([400, 1900])("a dark part of a 16-bit image stays dark in a zoom to %i samples", async (side) => {
  const pixels = 4200 * 1000;
  const data = new Uint16Array(3 * pixels).fill(200);
  data.fill(65_535, 3 * (pixels - 1));
  const attributes = { CLASS: "IMAGE", IMAGE_SUBCLASS: "IMAGE_TRUECOLOR", INTERLACE_MODE: "INTERLACE_PIXEL" };
  const image = plotter(await writeHdf5(`rgb${side}.h5`, { rgb: { data, shape: [1000, 4200, 3], attributes } }));
  const [{ overview, details }] = (await image("/rgb", { xRange: [0, side], yRange: [0, side / 2] })).scene.fields;
  // 200 of 65,535 is 1 of 255.
  expect([overview.values[0], details[0].values[0]]).toEqual([0x010101, 0x010101]);
});

test("the tabs share the parts of a complex grid", async () => {
  const pairs = upTo(12).map((i) => [3 * i, -4 * i]);
  const parts = new Map(["r", "i"].map((name, part) => [name, Float64Array.from(pairs, (pair) => pair[part])]));
  const complex = plotter(await writeHdf5("complex.h5", { z: { data: parts, shape: [3, 4] } }));
  const { scene } = await complex({ path: "/z" }, { view: "contour" });
  expect([...scene.fields[0].overview.values]).toEqual(upTo(12).map((i) => 5 * i));
  complex.reader.calls.length = 0;
  for (const view of ["heatmap", "surface"]) await complex({ path: "/z" }, { view });
  expect(complex.reader.calls).toEqual([]);
});

test.each([{}, { xRange: [30_000, 250_000] }])("no sample is drawn across an outage, with %j", async (zoom) => {
  const { picture } = await plot("/flux", { view: "heatmap", xDim: "0", coords: [{ path: "/time" }], ...zoom });
  const { values, x } = picture.panels[0].layers[0].samplers.at(-1).grid;
  const [{ lower, upper }] = x.tables;
  const heldAt = (second) => values[lower.findIndex((low, cell) => low <= second && second <= upper[cell])];
  const seconds = [50_002, 50_003, 50_009, 50_010].map(secondOf);
  expect(seconds.map(heldAt)).toEqual([0, 5, 5, 1]);
  expect([seconds[0] + 2, seconds[1] - 2, seconds[2] + 2, seconds[3] - 2].map(heldAt)).toEqual(
    Array(4).fill(undefined),
  );
});

test("beyond the limit the picture says that it skips samples, until a zoom takes in fewer", async () => {
  const stingy = (context) => {
    const readerOf = (file) => (method, params) =>
      context.files.readerOf(file)(method, params.picks ? { ...params, limit: 1000 } : params);
    return { ...context, files: { ...context.files, readerOf } };
  };
  const limited = plotter(await writeHdf5("limit.h5", { a: gridOf(upTo(SIDE), upTo(SIDE), (x) => x % 2, Uint8Array) }));
  const { context } = await limited("/a", { overview: "sample" });
  const whole = stingy({ ...context, view: edited(context.view, { overview: "peaks" }) });
  const scene = await loadScene(whole, await loadSubjects(whole));
  const written = (shown) => textsIn(compose(whole.view, shown, whole.canvas).marks).map(({ text }) => text);
  expect(written(scene)).toContain(SKIPPING_NOTE);
  expect(await notesOn(whole, scene, scene)).toContainEqual(
    expect.objectContaining({ text: SKIPPING_NOTE, warning: true }),
  );
  expect(written(await refineScene(whole, scene))).not.toContain(SKIPPING_NOTE);
});

test.each([
  ["a log axis from 0", "/ramp", { xScale: "log" }, (place) => place],
  ["a log axis, backwards", "/ramp[:,::-1]", { xScale: "log", xRange: [2, 9000] }, (place) => place],
  ["a record with a burst", "/ramp", { coords: [{ path: "/paced" }] }, pacedRecord],
  ["a zoom on that", "/ramp", { coords: [{ path: "/paced" }], xRange: [1000, 9000] }, pacedRecord],
])("samples that are pixels apart are not merged, on %s", async (_, address, settings, recordAt) => {
  const { picture } = await plot(address, { view: "heatmap", ...settings });
  const { values, x } = picture.panels[0].layers[0].samplers.at(-1).grid;
  const places = settings.coords ? upTo(12).map((i) => 1200 + 600 * i) : [3, 4, 5, 9, 17, 30];
  for (const offset of [-0.3, 0.3])
    expect(places.map((place) => values[cellAt(x.tables[0], place + offset)])).toEqual(places.map(recordAt));
});

test("what a lost scan line holds is no peak, though it lies within a block", async () => {
  const over = (f, attributes) => ({ ...gridOf(upTo(2100), upTo(2100), f, Float32Array), attributes });
  const placed = (f, units) => over((x, y) => (y === 1001 ? Number.NaN : f(x, y) / 100), { units });
  const swath = plotter(
    await writeHdf5("swath.h5", {
      lon: placed((x, y) => x + y / 8, "degrees_east"),
      lat: placed((_, y) => y, "degrees_north"),
      v: over((x, y) => (y === 1001 ? 500 : x === 7 && y === 7 ? 9 : x / 2100), { coordinates: "lon lat" }),
    }),
  );
  const [{ samplers, paint }] = (await swath("/v", { view: "contour" })).picture.panels[0].layers;
  expect(samplers.map(({ grid }) => extentOf([grid.values])[1])).toEqual(samplers.map(() => 9));
  expect(paint.range[1]).toBeLessThanOrEqual(10);
});

test("the samples after an outage have their own energies", async () => {
  const { picture } = await plot("/counts", { view: "heatmap" });
  const { x, y } = picture.panels[0].layers[0].samplers.at(-1).grid;
  const lowestAt = (record) => y.tables[y.tableOf[cellAt(x.tables[0], secondOf(record))]].centres[0];
  expect([50_002, 50_009, 50_010, 60_000].map(lowestAt)).toEqual([1, 1, 100, 100]);
});

test.each([
  ["date", "/flash", "/flash[:,0:300]", { coords: [{ path: "/paced" }], xRange: [0, 12_000] }],
  ["height", "/spike", "/spike[1399:1600,1401:1602]", {}],
])("a surface calls out a spike at its own %s", async (_, reduced, whole, settings) => {
  const labelOf = async (address) => {
    const { picture } = await plot(address, { view: "surface", ...settings });
    return textsIn(picture.marks).find(({ text }) => text.startsWith("max ")).at;
  };
  const [found, wanted] = [await labelOf(reduced), await labelOf(whole)];
  // Other ticks move the box by a few pixels.
  expect(Math.hypot(found[0] - wanted[0], found[1] - wanted[1])).toBeLessThan(10);
});
