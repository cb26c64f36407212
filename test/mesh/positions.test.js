import fc from "fast-check";
import { expect, test } from "vitest";
import { unplacedIn, unplacedOnAxis } from "../../src/mesh/real-positions.ts";
import { plottedOf } from "../../src/plot/layers/fields/plotted.ts";
import { gridOf, linspace, upTo, writeHdf5 } from "../support/files.js";
import { plotter } from "../support/plot.js";

function unplaced(points, options) {
  const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
  const found = unplacedIn({ x, y, geographic: true, ...options }, true);
  return upTo(points.length).filter((i) => found?.mask[i]);
}

const nodesOf = (columns, rows, place) => upTo(columns * rows).map((i) => place(i % columns, Math.floor(i / columns)));

test("a block of fills anywhere in a grid through 0, 0 is found, and nothing else", () => {
  const real = nodesOf(21, 15, (i, j) => [i - 10 + 0.25 * (j - 7), j - 7]);
  const upToMost = (max) => fc.integer({ min: 0, max });
  const fills = fc.constantFrom(0, -1, -999, 1e20, 9.96921e36, Number.NaN);
  fc.assert(
    fc.property(upToMost(18), upToMost(12), upToMost(4), fills, (left, low, more, fill) => {
      const within = (at, first) => at >= first && at <= first + 1 + more;
      const block = upTo(real.length).filter((i) => within(i % 21, left) && within(Math.floor(i / 21), low));
      const found = unplaced(
        real.map((point, i) => (block.includes(i) ? [fill, fill] : point)),
        { columns: 21 },
      );
      // The fill may happen to be a sample's true place.
      const truly = (i) => Math.hypot(real[i][0] - fill, real[i][1] - fill) <= 0.6;
      expect(found.filter((i) => !block.includes(i))).toEqual([]);
      expect(block.filter((i) => !found.includes(i) && !truly(i))).toEqual([]);
    }),
  );
});

test("a block at -1, -1 is found after longitudes were moved to 0..360", () => {
  const block = [30, 31, 39, 40];
  const nodes = nodesOf(9, 9, (i, j) => (block.includes(9 * j + i) ? [359, -1] : [100 + i + j / 4, 30 + j]));
  expect(unplaced(nodes, { columns: 9 })).toEqual(block);
});

test("a pole's row, a centre at 0, 0 and longitudes that run on are real", () => {
  expect(
    unplaced(
      nodesOf(12, 7, (i, j) => [30 * i + 73, 30 * j - 90]),
      { columns: 12 },
    ),
  ).toEqual([]);
  const rays = nodesOf(6, 12, (gate, ray) => [gate * Math.cos(ray / 2), gate * Math.sin(ray / 2)]);
  expect(unplaced(rays, { columns: 6 })).toEqual([]);
  expect(unplaced(upTo(120).map((i) => [10 * i, -50]))).toEqual([]);
});

test("on a plane, only fills are no position", () => {
  const plane = { geographic: false, columns: 5 };
  const grid = nodesOf(5, 5, (i, j) => [i + j, i - j]);
  expect(unplaced(grid.with(7, [9.96921e36, 1]).with(9, [-9999, -9999]), plane)).toEqual([7, 9]);
  expect(
    unplaced(
      nodesOf(5, 5, (i, j) => [i * 1e20, j * 1e20]),
      plane,
    ),
  ).toEqual([]);
});

const worldwide = upTo(60).map((i) => [((i * 137.5) % 360) - 179, ((i * 47) % 140) - 70]);
const regional = worldwide.map(([x, y]) => [x / 10 - 100, y / 10 + 40]);
const track = upTo(81).map((i) => [i - 40, (i - 40) / 2]);
const moorings = upTo(40).map((i) => [-10 * (i % 8), 4 * (i % 2)]);
const ZERO = [0, 0];

test.each([
  ["a buoy at 0, 0", worldwide.with(9, ZERO), []],
  ["moorings, one of them at 0, 0", moorings, []],
  ["a track through 0, 0", track, []],
  ["a track that halts at 0, 0", track.toSpliced(40, 0, ZERO, ZERO), []],
  ["several stations at 0, 0", worldwide.with(9, ZERO).with(30, ZERO), [9, 30]],
  ["one far from its network", regional.with(3, ZERO), [3]],
  ["a track through 0, 0 that loses its fix", track.with(5, ZERO).with(6, ZERO), [5, 6]],
  ["impossible numbers", regional.with(1, [-790.2, 40]).with(2, [-100, 95]).with(4, [655.35, 3]), [1, 2, 4]],
])("points with %s", (_, points, expected) => {
  expect(unplaced(points)).toEqual(expected);
});

test("an axis loses its fills, unless it holds no latitudes at all", () => {
  expect([...(unplacedOnAxis(Float64Array.of(-999, 0, 10, -999), "longitude")?.mask ?? [])]).toEqual([1, 0, 0, 1]);
  expect(unplacedOnAxis(Float64Array.from(linspace(0, 180, 19)), "latitude")).toBeUndefined();
});

/** A sheared grid over 100 to 125°E and 20 to 40°N, whose values are 10 to 11 but for 0 in its gaps. */
function swath(name, columns, rows, isGap, fill) {
  const over = (f, gap) =>
    gridOf(
      upTo(columns),
      upTo(rows),
      (i, j) => (isGap(i, j) ? gap : f(i / (columns - 1), j / (rows - 1))),
      Float32Array,
    );
  return writeHdf5(name, {
    lon: { ...over((s, t) => 100 + 20 * s + 5 * t, fill), attributes: { units: "degrees_east" } },
    lat: { ...over((_, t) => 20 + 20 * t, fill), attributes: { units: "degrees_north" } },
    sst: { ...over((s) => 10 + s, 0), attributes: { coordinates: "lon lat" } },
  });
}

test.each(["map", "globe", "contour"])("land blocks at 0, 0 are no part of the %s view", async (view) => {
  const plot = plotter(await swath(`blocks-${view}.h5`, 21, 21, (i, j) => i > 7 && i < 13 && j > 7 && j < 13, 0));
  const [data] = (await plot("/sst", { view })).scene.fields;
  expect([data.x.extent, data.y.extent]).toEqual([
    [100, 125],
    [20, 40],
  ]);
  expect(data.findings).toMatchObject([{ text: expect.stringContaining("25 of 441 samples"), remedy: "guesses" }]);
  const plotted = plottedOf(data);
  expect(plotted.statistics.min).toBe(10);
  expect(plotted.sampleAt([109.5, 30]).index).toEqual([10, 7]);
  expect(
    [
      [112.5, 30],
      [50, 15],
      [0, 0],
    ].map((point) => plotted.sampleAt(point)),
  ).toEqual([undefined, undefined, undefined]);
  expect((await plot("/sst", { view, ignore: ["guesses"] })).scene.fields[0].y.extent).toEqual([0, 40]);
});

test("a gap between the nodes of a strided mesh is not drawn under a zoom", async () => {
  const [columns, rows] = [181, 8301];
  const path = await swath("long-swath.h5", columns, rows, (_, j) => j === 4151, -999);
  const latitudeOf = (row) => 20 + (20 * row) / (rows - 1);
  const zoom = { view: "contour", xRange: [112, 113], yRange: [latitudeOf(4100), latitudeOf(4200)] };
  const [data] = (await plotter(path)("/sst", zoom)).scene.fields;
  expect(data.placement.stride).toEqual([2, 2]);
  const plotted = plottedOf(data);
  expect(plotted.sampleAt([112.5, latitudeOf(4150)]).index).toEqual([4150, 90]);
  expect(plotted.sampleAt([112.5, latitudeOf(4151)])).toBeUndefined();
  expect(plotted.valueAt([112.5, latitudeOf(4151)])).toBeNaN();
  expect(data.findings[0].text).toContain("181 of");
});

test("a station without a position stretches neither the extent nor the colours", async () => {
  const points = regional.with(3, [-790.2, 40]);
  const path = await writeHdf5("stations.h5", {
    lon: points.map(([x]) => x),
    lat: points.map(([, y]) => y),
    t: points.map((_, i) => (i === 3 ? 500 : i)),
  });
  const [data] = (await plotter(path)("/t", { view: "map", scatter: "dots" })).scene.fields;
  expect(data.x.extent[0]).toBeGreaterThan(-120);
  expect(plottedOf(data).statistics.max).toBe(59);
  expect(data.findings[0].text).toContain("1 of 60 points has no position");
});

test.each(["map", "contour"])("fills on the axes of a plain grid are no part of the %s view", async (view) => {
  const [lon, lat] = [
    [-999, ...linspace(10, 50, 9)],
    [...linspace(0, 30, 7), 9.96921e36],
  ];
  const path = await writeHdf5(`axes-${view}.h5`, { lon, lat, t: gridOf(lon, lat, (x) => x) });
  const [data] = (await plotter(path)("/t", { view })).scene.fields;
  expect([data.x.extent, data.y.extent]).toEqual([
    [10, 50],
    [0, 30],
  ]);
  expect(plottedOf(data).statistics.min).toBe(10);
  expect(data.findings.filter(({ warning }) => warning).length).toBe(2);
});
