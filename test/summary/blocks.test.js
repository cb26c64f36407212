// The reader's blocks, against plain loops over the same samples.
import { greatest, max, mean, min, rollup } from "d3-array";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { facePixelOf, pixelIndex } from "../../src/sphere/healpix.ts";
import { cornerOf, TILE_SIDE } from "../../src/sphere/healpix-tiles.ts";
import { gridOf, upTo, writeHdf5 } from "../support/files.js";
import { uniformFrom } from "../support/noise.js";
import { readerOf } from "../support/plot.js";

const [ROWS, COLUMNS] = [1100, 1300];
const commonest = (values) =>
  greatest(
    [...rollup(values, (same) => same.length, Number)].sort(([a], [b]) => a - b),
    ([, count]) => count,
  )?.[0];
const STATISTICS = { mean, min, max, commonest };
const due = (statistic, values) => STATISTICS[statistic](values.filter(Number.isFinite)) ?? Number.NaN;
const range = (start, count, step = 1) => ({ start, count, step });
const skyValue = (pixel) => (pixel % 97 === 0 ? -1.6375e30 : (pixel * 7) % 11);

let reader;
let grid;
beforeAll(async () => {
  const uniform = uniformFrom(1);
  const odd = [Number.NaN, Number.POSITIVE_INFINITY];
  const valueAt = (x, y) =>
    x < 90 && y < 70 ? Number.NaN : (odd[Math.floor(40 * uniform())] ?? Math.floor(5 * uniform()) - 1);
  grid = gridOf(upTo(COLUMNS), upTo(ROWS), valueAt, Float32Array);
  const sky = (nside) => ({
    data: new Float32Array(12 * nside ** 2).map((_, pixel) => skyValue(pixel)),
    chunks: [700_001],
  });
  const corner = { data: new Float32Array(4).fill(8), shape: [2, 2], maxshape: [null, null], chunks: [2, 2] };
  const path = await writeHdf5("blocks.h5", {
    plain: grid,
    tiles: { ...grid, chunks: [333, 777] },
    doubles: { ...grid, data: Float64Array.from(grid.data), chunks: [500, 501] },
    strips: { ...grid, chunks: [ROWS, 7] },
    sparse: { ...corner, chunks: [100, 100], resize: [200_000, 200_000] },
    angles: { data: Float64Array.from([359, 1, 350, 20, 358, 4, 10, 340]), shape: [2, 4] },
    plateau: { data: new Float64Array(9).fill(0.1), shape: [3, 3] },
    sky512: sky(512),
    sky768: sky(768),
  });
  reader = readerOf(path);
});

const blocksOf = (path, selection, edges, rule, rest, read = reader) =>
  read("blocks", {
    slice: { address: { path }, raw: false, selection },
    dims: [0, 1],
    edges: edges.map((along) => Float64Array.from(along)),
    rule,
    picks: 1000,
    limit: 2 ** 32,
    ...rest,
  });

const anyAxis = (size) =>
  fc
    .tuple(
      fc.nat(40),
      fc.constantFrom(1, 1, 1, 3, -1, -2),
      fc.array(fc.nat(1000), { maxLength: 30 }),
      fc.constantFrom(1, 2, 7, 16),
    )
    .map(([skipped, step, shares, stride]) => {
      const count = Math.ceil((size - skipped) / Math.abs(step));
      // Blocks of one size take another way than the rest.
      const even = upTo(19).map((i) => 20 + i * stride);
      const inner = [...even, ...shares.map((share) => Math.floor((share * count) / 1000))];
      const edges = [...new Set([0, 1, 20, ...inner, count])].sort((a, b) => a - b);
      return { range: range(step > 0 ? skipped : size - 1 - skipped, count, step), edges };
    });

test("any blocks of any selection have the statistic of their finite samples, however the file is chunked", async () => {
  const anyCase = [
    fc.constantFrom("/plain", "/tiles", "/strips", "/doubles"),
    fc.constantFrom(...Object.keys(STATISTICS)),
  ];
  await fc.assert(
    fc.asyncProperty(...anyCase, anyAxis(ROWS), anyAxis(COLUMNS), async (path, statistic, y, x) => {
      const found = await blocksOf(path, [y.range, x.range], [y.edges, x.edges], { statistic });
      const indices = ({ range: { start, step }, edges }, block) =>
        upTo(edges[block + 1] - edges[block]).map((i) => start + (edges[block] + i) * step);
      let count = 0;
      for (const row of upTo(y.edges.length - 1))
        for (const column of upTo(x.edges.length - 1)) {
          const [across, samples] = [indices(x, column), []];
          for (const j of indices(y, row)) for (const i of across) samples.push(grid.data[j * COLUMNS + i]);
          const [value, wanted] = [found.values[row * (x.edges.length - 1) + column], due(statistic, samples)];
          if (Number.isNaN(wanted)) expect(value).toBeNaN();
          else expect(value).toBeCloseTo(wanted, 5);
          count += samples.filter(Number.isFinite).length;
        }
      expect(found.statistics).toMatchObject({ count, min: -1, max: 3, minPositive: 1, infinite: true });
      expect(found.ends.map(({ index: [j, i] }) => grid.data[j * COLUMNS + i])).toEqual([-1, 3]);
    }),
    { numRuns: 16 },
  );
});

test("even blocks know where their extremes are, and what is odd in them", async () => {
  const uniform = uniformFrom(7);
  const data = new Float32Array(16 * 64).map(() => uniform() - 0.5);
  const selection = [range(0, 16), range(0, 64)];
  const edges = [[0, 8, 16], upTo(9).map((i) => 8 * i)];
  for (const [i, [low, high, odd]] of [
    [0, 1023, 5],
    [77, 64 * 8, 63],
    [1022, 7, 30],
  ].entries()) {
    const values = data
      .with(low, -9)
      .with(high, 9)
      .with(odd, i ? Number.NEGATIVE_INFINITY : Number.NaN);
    const read = readerOf(await writeHdf5(`even${i}.h5`, { a: { data: values, shape: [16, 64] } }));
    const { ends, statistics } = await blocksOf("/a", selection, edges, { statistic: "mean" }, {}, read);
    expect(ends.map(({ index: [row, column] }) => 64 * row + column)).toEqual([low, high]);
    expect(statistics).toMatchObject({
      count: 1023,
      infinite: i > 0,
      minPositive: min(values.filter((value) => value > 0)),
    });
  }
});

test("the choice of samples for percentiles does not depend on the chunks", async () => {
  const request = [
    [range(0, ROWS), range(0, COLUMNS)],
    [
      [0, ROWS],
      [0, COLUMNS],
    ],
    { statistic: "mean" },
  ];
  const [plain, ...others] = await Promise.all(
    ["/plain", "/tiles", "/strips"].map((path) => blocksOf(path, ...request)),
  );
  expect(mean(plain.statistics.sample)).toBeCloseTo(1, 0);
  for (const { statistics } of others) expect(statistics.sample).toEqual(plain.statistics.sample);
});

test("chunks that were never written count with their fill value, and not against the limit", async () => {
  const all = range(0, 200_000);
  const request = [
    [all, all],
    [
      [0, 4, 200_000],
      [0, 4, 200_000],
    ],
    { statistic: "mean" },
  ];
  const { values, statistics } = await blocksOf("/sparse", ...request);
  expect([...values]).toEqual([2, 0, 0, 0]);
  expect(statistics).toMatchObject({ count: 200_000 ** 2, min: 0, max: 8 });
  expect(await blocksOf("/sparse", ...request, { limit: 9999 })).toBeUndefined();
});

test("angles are averaged round the circle, and a plateau keeps its value", async () => {
  const angles = await blocksOf(
    "/angles",
    [range(0, 2), range(0, 4)],
    [
      [0, 2],
      [0, 2, 4],
    ],
    { statistic: "mean", period: 360 },
  );
  // 0.5 and 0 lie outside the samples' range, from 1 to 359, so the nearest end stands for them.
  expect([...angles.values].map((angle) => Math.min(angle, 360 - angle))).toEqual([1, 1]);
  const plateau = await blocksOf(
    "/plateau",
    [range(0, 3), range(0, 3)],
    [
      [0, 3],
      [0, 3],
    ],
    { statistic: "mean" },
  );
  expect([...plateau.values]).toEqual([0.1]);
});

test.each([
  [512, true, "mean"],
  [512, false, "mean"],
  [768, false, "max"],
  [768, false, "commonest"],
])("the tiles of a map of NSIDE %i (nested: %s) have the %s of their pixels", async (stored, nested, statistic) => {
  const order = { nside: stored, nested };
  for (const [nside, tiles] of [[256, [0, 4, 7, 11]], ...(stored > 512 ? [[512, [3, 16, 17, 19, 44]]] : [])]) {
    const { values } = await reader("healpixBlocks", {
      slice: { address: { path: `/sky${stored}` }, raw: false, selection: [range(0, 12 * stored ** 2)] },
      dim: 0,
      stored: order,
      nside,
      tiles,
      rule: { statistic },
      picks: 0,
    });
    const within = (coarse) =>
      upTo(4)
        .map((i) => Math.floor((coarse * stored) / nside) + i)
        .filter((fine) => Math.floor((fine * nside) / stored) === coarse);
    // Every 13th cell, which passes through all rows and columns.
    const wrong = upTo(Math.floor(values.length / 13)).find((i) => {
      const cell = 13 * i;
      const [left, low, face] = cornerOf(nside, tiles[Math.floor(cell / TILE_SIDE ** 2)]);
      const [xs, ys] = [within(left + (cell % TILE_SIDE)), within(low + (Math.floor(cell / TILE_SIDE) % TILE_SIDE))];
      const samples = xs.flatMap((x) => ys.map((y) => skyValue(pixelIndex(order, [x, y, face]))));
      const wanted = due(
        statistic,
        samples.filter((value) => value >= 0),
      );
      return Number.isNaN(wanted) ? !Number.isNaN(values[cell]) : !(Math.abs(values[cell] - wanted) < 1e-5);
    });
    expect(wrong).toBeUndefined();
  }
});

test("a pixel's number leads back to its place in a face", () => {
  const orders = [1, 2, 64, 8192].flatMap((nside) => [true, false].map((nested) => ({ nside, nested })));
  fc.assert(
    fc.property(fc.constantFrom(...orders, { nside: 768, nested: false }), fc.nat(2 ** 30), (order, any) => {
      const count = 12 * order.nside ** 2;
      for (const pixel of [any % count, count - 1 - (any % count)])
        expect(pixelIndex(order, facePixelOf(order, pixel))).toBe(pixel);
    }),
    { numRuns: 500 },
  );
});
