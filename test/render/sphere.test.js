// Each pixel of a map against the TypeScript twin of its projection.
import { beforeAll, describe, expect, test } from "vitest";
import { betweenFrames } from "../../src/sphere/frames.ts";
import { facePixelAt, pixelIndex } from "../../src/sphere/healpix.ts";
import { PROJECTION_NAMES, PROJECTIONS } from "../../src/sphere/projections/list.ts";
import { Projection } from "../../src/sphere/projections/projection.ts";
import { anglesOf, centringOn, inverseOf, rotate, unitVector } from "../../src/sphere/vector.ts";
import { gridOf, linspace, upTo, writeHdf5 } from "../support/files.js";
import { bandColor, banded, compare, inkedPixels, lerp, RIGHT, render } from "../support/render.js";

const LEVELS = [-0.7, -0.35, 0.05, 0.3, 0.65];
const smooth = ([x, y, z]) => 0.6 * x * y + 0.5 * z + 0.4 * y;
const at = (longitude, latitude) => smooth(unitVector(longitude, latitude));
const QUARTER_PIXEL = 0.25;
const pattern = (pixel) => (pixel % 7) / 3.5 - 0.9;

function through(name, [longitude, latitude], colorAt, sky = false) {
  const projection = new Projection(name);
  const { low, high } = projection.box;
  const toData = inverseOf(centringOn(longitude, latitude));
  return (u, v) => {
    const direction = projection.unproject([lerp(low[0], high[0], sky ? 1 - u : u), lerp(low[1], high[1], v)]);
    return direction ? colorAt(rotate(toData, direction)) : "none";
  };
}

let file;
beforeAll(async () => {
  const healpix = (nside, ORDERING, valueAt = pattern) => ({
    data: new Float32Array(12 * nside ** 2).map((_, pixel) => valueAt(pixel)),
    attributes: { pixtype: "HEALPIX", nside, ORDERING, CoordSys: "G" },
  });
  const [east, north] = [
    linspace(0, 359, 360),
    upTo(180).map((i) => 89.5 * Math.sin(((89.5 - i) / 179) * Math.PI) * 0.2 + 0.8 * (89.5 - i)),
  ];
  const tilted = (axis) =>
    gridOf(
      linspace(0, 358, 180),
      linspace(-90, 90, 91),
      (x, y) => anglesOf(rotate(centringOn(30, 50), unitVector(x, y)))[axis],
    );
  const [tiltedX, tiltedY] = [tilted(0), tilted(1)];
  const spiral = upTo(8000).map((i) => [(i * 137.50776) % 360, (Math.asin((2 * i + 1) / 8000 - 1) * 180) / Math.PI]);
  file = await writeHdf5("sphere.h5", {
    east,
    north,
    grid: gridOf(east, north, at),
    tiltedX,
    tiltedY,
    tilted: { ...tiltedX, data: tiltedX.data.map((x, i) => at(x, tiltedY.data[i])) },
    spiralX: spiral.map(([x]) => x),
    spiralY: spiral.map(([, y]) => y),
    spiral: spiral.map((point) => at(...point)),
    ring: healpix(6, "RING", (pixel) => (pixel % 11 ? pattern(pixel) : -1.6375e30)),
    nested: healpix(8, "NESTED"),
    large: healpix(1024, "RING"),
    wrong: { data: new Float32Array(100), attributes: { NSIDE: 3 } },
    beyond: linspace(-90, 120, 180),
    dotX: [40],
    dotY: [25],
    dot: [1],
  });
});

describe.concurrent("the sphere", () => {
  const placed = (name, center) => [
    "--projection",
    name,
    "--center",
    center.join(),
    ...(PROJECTIONS[name].cone ? ["--parallels", "30,60"] : []),
  ];

  test.each(PROJECTION_NAMES)("the shader inverts %s to a quarter pixel", async (name) => {
    const center = [-70, PROJECTIONS[name].cone ? 0 : 35];
    const image = await render(
      "--formula",
      "sin(x pi / 60) cos(y pi / 180) cos(y pi / 45)",
      ...placed(name, center),
      "--view",
      "map",
      ...banded(LEVELS, "160x100"),
    );
    const wave = ([x, y]) =>
      Math.sin((x * Math.PI) / 60) * Math.cos((y * Math.PI) / 180) * Math.cos((y * Math.PI) / 45);
    expect(
      compare(
        image,
        through(name, center, (direction) => bandColor(LEVELS, wave(anglesOf(direction)))),
        QUARTER_PIXEL,
      ),
    ).toBe(RIGHT);
  });

  test.each(PROJECTION_NAMES)("the shader puts a dot where %s does", async (name) => {
    const image = await render(
      file,
      "/dot",
      "--coords",
      "/dotX,/dotY",
      "--scatter",
      "dots",
      ...placed(name, [10, 0]),
      "--bare",
      "--size",
      "200x200",
    );
    const { box } = new Projection(name);
    const expected = new Projection(name).project(unitVector(30, 25));
    const inked = inkedPixels(image);
    for (const axis of [0, 1]) {
      const mean = inked.reduce((sum, pixel) => sum + pixel[axis], 0) / inked.length;
      expect(200 * Math.abs(mean - (expected[axis] - box.low[axis]) / (box.high[axis] - box.low[axis]))).toBeLessThan(
        0.4,
      );
    }
  });

  test.each([
    ["a grid with uneven, falling latitudes", "/grid", "/east,/north"],
    ["a curvilinear grid", "/tilted", "/tiltedX,/tiltedY"],
    ["scattered points", "/spiral", "/spiralX,/spiralY"],
  ])("%s has no seam and no hole at a pole", async (_, path, coords) => {
    const image = await render(file, path, "--coords", coords, ...placed("mollweide", [170, 60]), ...banded(LEVELS));
    expect(
      compare(
        image,
        through("mollweide", [170, 60], (direction) => bandColor(LEVELS, smooth(direction))),
        0.4,
      ),
    ).toBe(RIGHT);
  });

  test.each([
    ["/ring", 6, false],
    ["/nested", 8, true],
  ])("the shader indexes %s as healpy does, in another frame", async (path, nside, nested) => {
    const image = await render(file, path, "--frame", "equatorial", ...placed("hammer", [0, 0]), ...banded(LEVELS));
    const toGalactic = betweenFrames("equatorial", "galactic");
    const colorAt = (direction) => {
      const pixel = pixelIndex({ nside, nested }, facePixelAt(nside, rotate(toGalactic, direction)));
      return nested || pixel % 11 ? bandColor(LEVELS, pattern(pixel)) : "none";
    };
    expect(compare(image, through("hammer", [0, 0], colorAt, true))).toBe(RIGHT);
  });

  test("a large map shows each of its pixels when zoomed in", async () => {
    const zoom = 200;
    const image = await render(
      file,
      "/large",
      ...placed("orthographic", [45, 41.8]),
      "--zoom",
      zoom,
      ...banded(LEVELS, "150x150"),
    );
    const whole = through(
      "orthographic",
      [45, 41.8],
      (direction) =>
        bandColor(LEVELS, pattern(pixelIndex({ nside: 1024, nested: false }, facePixelAt(1024, direction)))),
      true,
    );
    expect(compare(image, (u, v) => whole(0.5 + (u - 0.5) / zoom, 0.5 + (v - 0.5) / zoom))).toBe(RIGHT);
  });

  test("faults name the value", async () => {
    await expect(render(file, "/wrong")).rejects.toThrow(/NSIDE is 3/);
    await expect(render(file, "/grid", "--coords", "/east,/beyond", "--view", "map")).rejects.toThrow(/latitude 120/);
    await expect(render("--view", "sky", "--projection", "peters")).rejects.toThrow(/mollweide, hammer/);
  });
});
