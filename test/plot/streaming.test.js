// What is read, counted in bytes and requests.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { elementsTouched } from "../../src/model/selection.ts";
import { steadySettings } from "../../src/plot/animation.ts";
import { Cache } from "../../src/plot/data/cache/cache.ts";
import { DRAFT_NOTE, Sharpener } from "../../src/plot/data/cache/sharpener.ts";
import { loadSubjects } from "../../src/plot/lineup.ts";
import { sameScene } from "../../src/plot/load.ts";
import { gridOf, upTo, writeHdf5 } from "../support/files.js";
import { plotter, readerOf } from "../support/plot.js";

const SIDE = 3000;
const range = (start, count, step = 1) => ({ start, count, step });
const slice = (path, ...selection) => ({ address: { path }, raw: false, selection });
const numbersRead = ({ calls }) =>
  calls.filter(({ method }) => method === "numbers").map(({ params }) => params.selection);

let path;
beforeAll(async () => {
  const large = gridOf(upTo(SIDE), upTo(SIDE), (x, y) => x + SIDE * y, Float32Array);
  path = await writeHdf5("large.h5", {
    chunked: { ...large, chunks: [100, 100] },
    plain: large,
    // Chunks that were never written take no room.
    vast: {
      data: new Float32Array(4).fill(1),
      shape: [2, 2],
      maxshape: [null, null],
      chunks: [128, 128],
      resize: [8192, 8192],
    },
    cube: { data: Float32Array.from(upTo(5 * 16), (i) => 10 * Math.floor(i / 16) + (i % 16)), shape: [5, 4, 4] },
    offset: [1e9 + 1, 1e9 + 2, Number.NaN, 1e9 + 3, 1e9 + 6],
  });
});

test.runIf(process.platform === "linux")("a slice reads little more than its chunks", async () => {
  const reader = readerOf(path);
  const bytesRead = () => Number(/rchar: (\d+)/.exec(readFileSync("/proc/self/io", "utf8"))[1]);
  await reader("numbers", slice("/chunked", range(0, 1), range(0, 1)));
  const before = bytesRead();
  await reader("numbers", slice("/chunked", range(1050, 200), range(2020, 150)));
  const [read, sixChunks] = [bytesRead() - before, 6 * 100 * 100 * 4];
  expect(read).toBeGreaterThan(sixChunks / 4);
  expect(read).toBeLessThan(1.2 * sixChunks);
});

test("any selection comes out whole and in order, however it is cut up", async () => {
  const reader = readerOf(path);
  const anyRange = fc
    .tuple(fc.nat(SIDE - 1), fc.constantFrom(1, 1, 2, 7, 64, 130, -1, -3))
    .map(([start, step]) => range(start, Math.ceil((step > 0 ? SIDE - start : start + 1) / Math.abs(step)), step));
  await fc.assert(
    fc.asyncProperty(fc.constantFrom("/chunked", "/plain"), anyRange, anyRange, async (name, y, x) => {
      const values = await reader("numbers", slice(name, y, x));
      expect(values.length).toBe(x.count * y.count);
      expect(
        values.findIndex(
          (value, i) =>
            value !== x.start + (i % x.count) * x.step + SIDE * (y.start + Math.floor(i / x.count) * y.step),
        ),
      ).toBe(-1);
    }),
    { numRuns: 25 },
  );
});

test("tiles end where chunks do, a pan reads only what it uncovers, and a level change reads nothing", async () => {
  const plot = plotter(path);
  const zoomed = { xRange: [1010, 1590], yRange: [1010, 1490] };
  await plot("/chunked");
  plot.reader.calls.length = 0;
  const first = await plot("/chunked", zoomed);
  const tiles = numbersRead(plot.reader);
  expect(tiles.flat().every(({ start, count, step }) => step === 1 && start % 100 === 0 && count % 100 === 0)).toBe(
    true,
  );
  expect(first.scene.fields[0].details[0].reduced).toBe(false);

  plot.reader.calls.length = 0;
  const restyled = await plot({ path: "/chunked" }, { ...zoomed, levels: { by: "count", count: 7 }, colors: "gray" });
  expect(plot.reader.calls).toEqual([]);
  expect(sameScene(first.scene, restyled.scene)).toBe(true);

  await plot("/chunked", { ...zoomed, xRange: [1310, 1890] });
  expect(new Set(numbersRead(plot.reader).map(([, x]) => x.start))).toEqual(new Set([1800]));
});

test("the cache keeps its budget on a tour, and the tiles stay right", async () => {
  const budget = 8 * 2 ** 20;
  const plot = plotter(path, undefined, new Cache(budget));
  for (const corner of [0, 700, 1400, 2100, 300]) {
    const { scene } = await plot("/chunked", { xRange: [corner, corner + 600], yRange: [corner, corner + 500] });
    const [{ values, x, y }] = scene.fields[0].details;
    expect(
      values.findIndex(
        (value, i) => value !== x.indices[i % x.indices.length] + SIDE * y.indices[Math.floor(i / x.indices.length)],
      ),
    ).toBe(-1);
    expect(plot.cache.bytes).toBeLessThanOrEqual(budget);
  }
});

test("a slow field shows a draft from a few of its chunks, and then the whole", async () => {
  const plot = plotter(path);
  let sharpener;
  const sharpened = new Promise((done) => {
    sharpener = new Sharpener({ readerOf: () => plot.reader, revisionOf: () => 0 }, done);
  });
  const drafting = (context) => sharpener.drafting(context);
  const draft = await plot("/vast", {}, drafting);
  expect(draft.picture.notes).toContain(DRAFT_NOTE);
  expect(elementsTouched(numbersRead(plot.reader)[0], [128, 128])).toBeLessThanOrEqual(8192 ** 2 / 8);
  await sharpened;
  const whole = await plot("/vast", {}, drafting);
  expect(whole.picture.notes).toEqual(["reduced from every sample: zoom in to see each"]);
  expect(whole.scene.fields[0].overview.values.length).toBe(1024 ** 2);
});

test("a draft that the view has left is not sharpened", async () => {
  const plot = plotter(path);
  let signal;
  const neverAnswering = (_file, given) => {
    signal = given;
    return () => new Promise(() => undefined);
  };
  const sharpener = new Sharpener({ readerOf: neverAnswering, revisionOf: () => 0 }, () => undefined);
  const drafting = (context) => sharpener.drafting(context);
  await plot("/vast", {}, drafting);
  sharpener.sweep();
  expect(signal.aborted).toBe(false);
  await plot("/cube", {}, drafting);
  sharpener.sweep();
  expect([signal.aborted, sharpener.busy]).toEqual([true, false]);
});

test("statistics are of every value, and keep their digits beside a large offset", async () => {
  const reader = readerOf(path);
  const count = SIDE ** 2;
  const histogram = { kind: "linear", threshold: 1, range: [0, count], bins: 4 };
  const all = await reader("statistics", { slice: slice("/chunked", range(0, SIDE), range(0, SIDE)), histogram });
  expect(all).toMatchObject({ count, min: 0, max: count - 1, minPositive: 1, counts: Array(4).fill(count / 4) });
  expect(all.mean).toBeCloseTo((count - 1) / 2, 4);
  expect(all.deviation).toBeCloseTo(Math.sqrt((count ** 2 - 1) / 12), 4);
  expect(await reader("statistics", { slice: slice("/offset", range(0, 5)) })).toMatchObject({
    total: 5,
    count: 4,
    mean: 1e9 + 3,
    deviation: Math.sqrt(3.5),
  });
});

test("a range over all values reaches samples that the reduced picture skips", async () => {
  const { picture } = await plotter(path)("/plain", { valueRange: "all", overview: "sample" });
  expect(picture.panels[0].layers[0].paint.range).toEqual([0, SIDE ** 2 - 1]);
});

test("a picture's request overtakes background work that came first", async () => {
  const reader = readerOf(path);
  const order = [];
  await Promise.all(
    [3, 2, 0].map((priority) =>
      reader("numbers", slice("/plain", range(0, 10), range(0, 10)), priority).then(() => order.push(priority)),
    ),
  );
  expect(order).toEqual([0, 2, 3]);
});

test("the steady range of an animation spans all its frames", async () => {
  const { context } = await plotter(path)("/cube");
  expect(await steadySettings(context, await loadSubjects(context), 0)).toEqual({
    valueRange: [0, 55],
    valueScale: "linear",
  });
});
