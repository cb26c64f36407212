// What a pixel shows where it covers many samples. Each field comes in a size that is held whole, and in one that is not.
import { beforeAll, describe, expect, test } from "vitest";
import { facePixelAt, pixelIndex } from "../../src/sphere/healpix.ts";
import { unitVector } from "../../src/sphere/vector.ts";
import { gridOf, linspace, upTo, writeHdf5 } from "../support/files.js";
import { gaussianFrom } from "../support/noise.js";
import { bandColor, banded, compare, RIGHT, render } from "../support/render.js";

const SIDES = { whole: 900, reduced: 2100 };
const SPIKE = [0.61, 0.27];
const LEVELS = [0.35, 0.65, 50];
const [LOW, MIDDLE, HIGH, SPIKED] = [0, 0.5, 1, 99].map((value) => bandColor(LEVELS, value));
let file;

function pixelsOf(image, color) {
  const all = upTo(image.width * image.height).map((at) => [at % image.width, Math.floor(at / image.width)]);
  return all.filter(([column, row]) => image.hex(column, row) === color);
}

const shareOf = (image, color) =>
  pixelsOf(image, color).length / (image.width * image.height - pixelsOf(image, "none").length);

function expectSpikeAt(image, [column, row]) {
  const distances = pixelsOf(image, SPIKED).map(([x, y]) => Math.hypot(x + 0.5 - column, y + 0.5 - row));
  expect(distances.length).toBeGreaterThan(1);
  expect(Math.max(...distances)).toBeLessThan(4);
}

beforeAll(async () => {
  const gaussian = gaussianFrom(5);
  const datasets = {};
  for (const [name, side] of Object.entries(SIDES)) {
    const over = (f, Kind = Float32Array) => gridOf(upTo(side), upTo(side), f, Kind);
    const [spikeX, spikeY] = SPIKE.map((share) => Math.round(share * (side - 1)));
    const described = {
      stripes: over((x, y) => (x === spikeX && y === spikeY ? 99 : x % 2)),
      noise: over(() => 0.5 + 0.1 * gaussian()),
      ramp: over((x, y) => (x + 2 * y) / (3 * (side - 1))),
      holes: over((x, y) => ((x + y) % 3 ? Number.NaN : 1)),
      classes: {
        ...over((x) => (x % 4 ? 2 : 0), Uint8Array),
        attributes: { flag_values: Uint8Array.of(0, 1, 2), flag_meanings: "sea ice land" },
      },
      bearings: { ...over((x) => (x % 2 ? 350 : 20)), attributes: { units: "degrees" } },
      phase: { ...over((x, y) => (20 * (x + 2 * y)) / (side - 1)), attributes: { units: "radians" } },
      slope: { ...over((x, y) => (x === spikeX && y === spikeY ? 80 : 0.5)), attributes: { units: "degrees" } },
      // A shear, so that the grid is curvilinear.
      x: over((x, y) => (x + y / 8) / (side - 1)),
      y: over((_, y) => y / (side - 1)),
      lon: {
        data: Float64Array.from(upTo(side), (i) => -180 + (360 * (i + 0.5)) / side),
        attributes: { units: "degrees_east" },
      },
      lat: { data: Float64Array.from(linspace(-90, 90, side)), attributes: { units: "degrees_north" } },
    };
    for (const [field, dataset] of Object.entries(described)) datasets[`${field}_${name}`] = dataset;
  }
  for (const [nside, nested] of [
    [512, false],
    [1024, false],
    [1024, true],
  ]) {
    const data = new Float32Array(12 * nside ** 2).map((_, pixel) => pixel % 2);
    data[pixelIndex({ nside, nested }, facePixelAt(nside, unitVector(45, 30)))] = 99;
    datasets[`sky_${nside}_${nested}`] = {
      data,
      attributes: { PIXTYPE: "HEALPIX", ORDERING: nested ? "NESTED" : "RING" },
    };
  }
  file = await writeHdf5("overviews.h5", datasets);
});

describe.concurrent.each(Object.keys(SIDES))("a %s field", (name) => {
  const draw = (field, ...options) => render(file, `/${field}_${name}`, ...banded(LEVELS), ...options);

  test.each(["contour", "heatmap"])("as a %s has stripes as their mean, and a spike in its place", async (view) => {
    const image = await draw("stripes", "--view", view);
    expect(shareOf(image, MIDDLE)).toBeGreaterThan(0.99);
    expectSpikeAt(image, [SPIKE[0] * 200, (1 - SPIKE[1]) * 150]);
  });

  test("has the same on a curvilinear grid", async () => {
    const image = await draw("stripes", "--coords", `/x_${name},/y_${name}`, "--x-range", "0,1.25", "--y-range", "0,1");
    expect(shareOf(image, MIDDLE)).toBeGreaterThan(0.98);
    expectSpikeAt(image, [((SPIKE[0] + SPIKE[1] / 8) / 1.25) * 200, (1 - SPIKE[1]) * 150]);
  });

  test("has the same on a map", async () => {
    const map = [
      "--view",
      "map",
      "--projection",
      "equirectangular",
      "--center",
      "0,0",
      "--no-coastlines",
      "--no-graticule",
    ];
    const image = await draw("stripes", "--coords", `/lon_${name},/lat_${name}`, ...map, "--size", "200x100");
    expect(shareOf(image, MIDDLE)).toBeGreaterThan(0.98);
    expectSpikeAt(image, [SPIKE[0] * 200, (1 - SPIKE[1]) * 100]);
  });

  test.each([
    ["mean", MIDDLE, false],
    ["min", LOW, false],
    ["max", HIGH, true],
  ])("shows its %s when asked", async (overview, color, spiked) => {
    const image = await draw("stripes", "--overview", overview);
    expect(shareOf(image, color)).toBeGreaterThan(0.99);
    expect(pixelsOf(image, SPIKED).length > 0).toBe(spiked);
  });

  test("shows single samples when asked", async () => {
    expect(shareOf(await draw("stripes", "--overview", "sample", "--view", "heatmap"), MIDDLE)).toBe(0);
  });

  test("of noise is its mean", async () => {
    expect(shareOf(await draw("noise", "--view", "heatmap"), MIDDLE)).toBe(1);
  });

  test("that is smooth keeps its contours in place", async () => {
    expect(compare(await draw("ramp"), (u, v) => bandColor(LEVELS, (u + 2 * v) / 3), 0.5)).toBe(RIGHT);
  });

  test("leaves missing values out of its means", async () => {
    expect(pixelsOf(await draw("holes", "--view", "heatmap"), HIGH).length).toBe(200 * 150);
  });

  test("of categories shows the commonest", async () => {
    const image = await render(file, `/classes_${name}`, ...banded([0.5, 1.9]));
    expect(shareOf(image, bandColor([0.5, 1.9], 2))).toBe(1);
  });

  test("of an unwrapped phase keeps its turns", async () => {
    const levels = [10, 25, 45];
    const image = await render(file, `/phase_${name}`, ...banded(levels));
    expect(compare(image, (u, v) => bandColor(levels, 20 * (u + 2 * v)), 0.5)).toBe(RIGHT);
  });

  test("of angles that do not go round keeps its spike", async () => {
    expectSpikeAt(await draw("slope"), [SPIKE[0] * 200, (1 - SPIKE[1]) * 150]);
  });

  test("of bearings does not point the other way", async () => {
    const image = await render(file, `/bearings_${name}`, ...banded([30, 340]), "--view", "heatmap");
    expect(shareOf(image, bandColor([30, 340], 180))).toBe(0);
  });
});

test.concurrent.each(["512_false", "1024_false", "1024_true"])(
  "the HEALPix map %s is made from every pixel",
  async (name) => {
    const sky = ["--projection", "equirectangular", "--center", "0,0", "--axes", "none", "--grid", "none"];
    const image = await render(file, `/sky_${name}`, ...banded(LEVELS, "200x100"), ...sky);
    expect(shareOf(image, MIDDLE)).toBeGreaterThan(0.98);
    // Seen from inside, longitudes rise to the left.
    expectSpikeAt(image, [100 - (45 / 360) * 200, 50 - (30 / 180) * 100]);
  },
);

test("a large PNG has a sample for each of its pixels", async () => {
  const columns = 9001;
  const path = await writeHdf5("wide.h5", { wide: gridOf(upTo(columns), upTo(8), (x) => (x % 3) / 2, Float32Array) });
  const image = await render(path, "/wide", ...banded(LEVELS, `${columns}x16`), "--view", "heatmap");
  expect(compare(image, (u) => bandColor(LEVELS, (Math.floor(u * columns) % 3) / 2))).toBe(RIGHT);
});

test("a zoom shows an outage that is too short for the overview", async () => {
  const records = upTo(200_000);
  const path = await writeHdf5("outage.h5", {
    time: {
      data: Float64Array.from(records, (i) => (i > 100_010 ? i + 20 : i)),
      attributes: { units: "seconds since 2020-01-01" },
    },
    flux: gridOf(records, upTo(4), () => 1, Float32Array),
  });
  const zoom = ["--coords", "/time", "--x-range", "2020-01-02T03:46:40.5,2020-01-02T03:47:30.5"];
  const image = await render(path, "/flux", ...banded(LEVELS), "--view", "heatmap", ...zoom);
  expect([20, 45, 115, 130].map((column) => image.hex(column, 70))).toEqual([HIGH, "none", "none", HIGH]);
});

test("the overview does not show at the seam of a zoomed map", async () => {
  const [lon, lat] = [upTo(9000).map((i) => i / 25), linspace(-2, 2, 101)];
  const path = await writeHdf5("seam.h5", {
    lon: { data: Float64Array.from(lon), attributes: { units: "degrees_east" } },
    lat: { data: Float64Array.from(lat), attributes: { units: "degrees_north" } },
    v: gridOf(lon, lat, (x) => Number(x < 0.1 || x > 359.9), Float32Array),
  });
  const map = ["--projection", "equirectangular", "--center", "0,0", "--zoom", "3000", "--no-graticule"];
  const image = await render(
    path,
    "/v",
    "--coords",
    "/lon,/lat",
    "--view",
    "map",
    ...banded(LEVELS, "200x100"),
    ...map,
  );
  expect(shareOf(image, HIGH)).toBe(1);
});
