// Curvilinear grids and scattered points. Linear and natural-neighbour interpolation give a plane exactly.
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { gridOf, linspace, upTo, writeHdf5 } from "../support/files.js";
import { bandColor, banded, compare, lerp, RIGHT, render } from "../support/render.js";

const LEVELS = [-2.1, -0.6, 0.4, 1.7];
const plane = (x, y) => x - 0.7 * y;
const RANGES = ["--x-range", "-3,3", "--y-range", "-3,3"];
const over = (f) => (u, v) => {
  const value = f(lerp(-3, 3, u), lerp(-3, 3, v));
  return value === undefined ? undefined : bandColor(LEVELS, value);
};
const inDiamond = (f) => (x, y) => (Math.abs(x) + Math.abs(y) <= 2.9 ? f(x, y) : Number.NaN);
const share = fc.integer({ min: -1400, max: 1400 }).map((whole) => whole / 1000);
const POINTS = [
  [2.9, 0],
  [0, 2.9],
  [-2.9, 0],
  [0, -2.9],
  ...fc.sample(fc.noBias(fc.tuple(share, share)), 60).map(([a, b]) => [a + b, a - b]),
];
let file;

beforeAll(async () => {
  const ring = (f) =>
    gridOf(linspace(0, 4.5, 400), linspace(1, 2.8, 5), (angle, r) => f(r * Math.cos(angle), r * Math.sin(angle)));
  const rows = (points) => ({ data: Float64Array.from(points.flat()), shape: [points.length, 3] });
  const valued = POINTS.map(([x, y]) => [x, y, plane(x, y)]);
  const [x, y, value] = valued[10];
  file = await writeHdf5("meshes.h5", {
    ring_x: ring((x) => x),
    ring_y: ring((_, y) => y),
    ring: ring(plane),
    x: POINTS.map(([x]) => x),
    y: POINTS.map(([, y]) => y),
    far_x: POINTS.map(([x]) => 1e9 + x),
    value: POINTS.map((point) => plane(...point)),
    listed: rows(valued),
    untidy: rows([...valued, [x, y, value + 5], [x, y, value - 5], [0.1, 0.1, Number.NaN], [Number.NaN, 1, 99]]),
    islands: rows(
      [-2, 2].flatMap((at) =>
        upTo(9)
          .map((i) => [at + (i % 3) - 1, Math.floor(i / 3) - 1])
          .map(([x, y]) => [x, y, plane(x, y)]),
      ),
    ),
    table: {
      data: new Map(["x", "y", "height"].map((name, k) => [name, Float64Array.from(valued, (row) => row[k])])),
      shape: [valued.length],
      dtype: ["x", "y", "height"].map((name) => [name, "<d"]),
    },
  });
});

const draw = (...args) => render(file, ...args, ...banded(LEVELS, "160x160"));

describe.concurrent("a curvilinear grid", () => {
  const inRing = (x, y) => {
    const [r, angle] = [Math.hypot(x, y), (Math.atan2(y, x) + 2 * Math.PI) % (2 * Math.PI)];
    return r >= 1 && r <= 2.8 && angle <= 4.5 ? [r, angle] : undefined;
  };

  test.each(["linear", "smooth"])("lies where its coordinates say, with %s interpolation", async (interpolation) => {
    const image = await draw("/ring", "--coords", "/ring_x,/ring_y", ...RANGES, "--interpolation", interpolation);
    // Bicubic sampling repeats the outer samples, so the outer cells are no plane.
    const edge = (x, y) => interpolation === "smooth" && Math.abs(inRing(x, y)[0] - 1.9) > 0.45;
    expect(
      compare(
        image,
        over((x, y) => (inRing(x, y) ? (edge(x, y) ? undefined : plane(x, y)) : Number.NaN)),
      ),
    ).toBe(RIGHT);
  });

  test("shows the nearest sample", async () => {
    const image = await draw("/ring", "--coords", "/ring_x,/ring_y", ...RANGES, "--interpolation", "nearest");
    const nearest = (x, y) => {
      if (!inRing(x, y)) return Number.NaN;
      const [r, angle] = inRing(x, y);
      const [sampleRadius, sampleAngle] = [
        1 + 0.45 * Math.round((r - 1) / 0.45),
        (Math.round((angle / 4.5) * 399) * 4.5) / 399,
      ];
      return plane(sampleRadius * Math.cos(sampleAngle), sampleRadius * Math.sin(sampleAngle));
    };
    expect(compare(image, over(nearest))).toBe(RIGHT);
  });
});

describe.concurrent("scattered points", () => {
  test.each([
    ["three datasets", ["/value", "--coords", "/x,/y"]],
    ["an n x 3 array", ["/listed"]],
    ["a compound", ["/table", "--view", "contour"]],
    ["a list with repeated and missing points", ["/untidy"]],
    ["natural neighbours", ["/listed", "--interpolation", "smooth"]],
  ])("fill their hull: %s", async (_, args) => {
    expect(compare(await draw(...args, ...RANGES), over(inDiamond(plane)), 0.15)).toBe(RIGHT);
  });

  test("keep their places far from the origin", async () => {
    const image = await draw(
      "/value",
      "--coords",
      "/far_x,/y",
      "--x-range",
      `${1e9 - 3},${1e9 + 3}`,
      "--y-range",
      "-3,3",
    );
    expect(compare(image, over(inDiamond(plane)))).toBe(RIGHT);
  });

  test("make Voronoi cells with nearest interpolation", async () => {
    const nearest = (x, y) =>
      plane(...POINTS.reduce((a, b) => (Math.hypot(a[0] - x, a[1] - y) < Math.hypot(b[0] - x, b[1] - y) ? a : b)));
    expect(compare(await draw("/listed", "--interpolation", "nearest", ...RANGES), over(inDiamond(nearest)))).toBe(
      RIGHT,
    );
  });

  test("are not joined across more than the longest edge", async () => {
    const onIsland = (x, y) => (Math.abs(x) >= 1 && Math.abs(y) <= 1 ? plane(x, y) : Number.NaN);
    expect(compare(await draw("/islands", "--longest-edge", 1.5, ...RANGES), over(onIsland))).toBe(RIGHT);
  });

  test("an n x 3 array can be read as a grid", async () => {
    const image = await draw("/listed", "--view", "contour", "--layout", "grid", "--y-range", "0,1");
    const rows = POINTS.slice(0, 2).map(([x, y]) => [x, y, plane(x, y)]);
    const along = (row, u) => (u < 0.5 ? lerp(row[0], row[1], 2 * u) : lerp(row[1], row[2], 2 * u - 1));
    expect(compare(image, (u, v) => bandColor(LEVELS, lerp(along(rows[0], u), along(rows[1], u), v)))).toBe(RIGHT);
  });
});
