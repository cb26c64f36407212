// Each pixel against the maths. a + bx + cy + dxy is what bilinear sampling gives exactly, on any spacing.
import { beforeAll, describe, expect, test } from "vitest";
import { fixture, gridOf, linspace, sample, upTo, writeHdf5 } from "../support/files.js";
import { bandColor, banded, compare, lerp, RIGHT, render } from "../support/render.js";

const LEVELS = [-6, -2, 0.5, 3, 9];
const saddle = (x, y) => x * y + 0.5 * x - y;
const bowl = (x, y) => x * x + x * y - 0.5 * y * y;
const [EVEN, UNEVEN, FALLING] = [linspace(-3, 5, 9), [-3, -2.8, -1, 0.1, 0.3, 2, 5], [4, 3.5, 1, 0, -2]];
const DECADES = [1, 3, 10, 200, 1000];
const NANOSECONDS = linspace(0, 4096, 9).map((step) => 1.7e18 + step * 256 * 1000);
let file;

beforeAll(async () => {
  const scaled = (f) => gridOf(EVEN, FALLING, (x, y) => f(saddle(x, y)));
  file = await writeHdf5("grids.h5", {
    even: EVEN,
    uneven: UNEVEN,
    falling: FALLING,
    shuffled: [2, -3, 5, 0],
    decades: DECADES,
    nanoseconds: NANOSECONDS,
    indexed: gridOf(upTo(6), upTo(5), saddle, Float32Array),
    on_even: gridOf(EVEN, FALLING, saddle, Float32Array),
    on_uneven: gridOf(UNEVEN, FALLING, saddle),
    on_shuffled: gridOf([2, -3, 5, 0], FALLING, saddle),
    on_decades: gridOf(DECADES, FALLING, (x, y) => x * y),
    bowl: gridOf(UNEVEN, FALLING, bowl),
    holed: gridOf(upTo(9), upTo(7), (x, y) => (x === 3 && y === 2 ? Number.NaN : saddle(x - 4, y - 3))),
    steps: gridOf(upTo(8), upTo(6), (x) => Math.floor(x / 2)),
    offset: scaled((value) => 1e9 + value / 100),
    tiny: scaled((value) => value * 1e-40),
    huge: scaled((value) => value * 1e300),
    exponential: scaled((value) => 10 ** (value * 10)),
    large: gridOf(upTo(9000), upTo(600), (x, y) => saddle(x / 1000 - 4, y / 100 - 2), Float32Array),
    checkers: gridOf(upTo(9000), upTo(600), (x, y) => (x + y) % 2, Int8Array),
  });
});

const over =
  ([x0, x1], [y0, y1], f, levels = LEVELS) =>
  (u, v) =>
    bandColor(levels, f(lerp(x0, x1, u), lerp(y0, y1, v)));
const SPAN = [
  [-3, 5],
  [-2, 4],
];

describe.concurrent("bands", () => {
  test.each([
    ["indices", ["/indexed"], over([0, 5], [0, 4], saddle)],
    ["even and falling coordinates", ["/on_even", "--coords", "/even,/falling"], over(...SPAN, saddle)],
    ["uneven coordinates", ["/on_uneven", "--coords", "/uneven,/falling"], over(...SPAN, saddle)],
    ["coordinates out of order", ["/on_shuffled", "--coords", "/shuffled,/falling"], over(...SPAN, saddle)],
    [
      "coordinates that swap the dimensions",
      ["/on_even", "--coords", "/falling,/even"],
      over(SPAN[1], SPAN[0], (y, x) => saddle(x, y)),
    ],
    ["a slice with steps", ["/indexed[::-2,1:]"], over([1, 5], [0, 4], saddle)],
    ["reversed ranges", ["/indexed", "--x-range", "4,1", "--y-range", "3,0.5"], over([4, 1], [3, 0.5], saddle)],
    [
      "ranges beyond the data",
      ["/indexed", "--x-range", "-1,7"],
      over([-1, 7], [0, 4], (x, y) => (x < 0 || x > 5 ? Number.NaN : saddle(x, y))),
    ],
    [
      "bicubic sampling, which is exact for a quadratic",
      ["/bowl", "--coords", "/uneven,/falling", "--interpolation", "smooth"],
      over(...SPAN, bowl),
    ],
    [
      "nearest sampling",
      ["/indexed", "--interpolation", "nearest"],
      over([0, 5], [0, 4], (x, y) => saddle(Math.round(x), Math.round(y))),
    ],
    ["a time axis in nanoseconds", ["/on_even", "--coords", "/nanoseconds,/falling"], over(...SPAN, saddle)],
    ["a field wider than a texture", ["/large"], over([-4, 4.999], [-2, 3.99], saddle)],
  ])("over %s", async (name, args, expected) => {
    expect(
      compare(
        await render(file, ...args, "--view", "contour", ...banded(LEVELS)),
        expected,
        name.includes("wider") ? 0.5 : 0.05,
      ),
    ).toBe(RIGHT);
  });

  test.each([
    ["log", (u) => 1000 ** u],
    ["symlog", (u) => 10 * Math.sinh(lerp(Math.asinh(0.1), Math.asinh(100), u))],
    ["reciprocal", (u) => 1 / lerp(1, 0.001, u)],
  ])("on a %s axis", async (scale, xAt) => {
    const image = await render(
      file,
      "/on_decades",
      "--coords",
      "/decades,/falling",
      "--x-scale",
      scale,
      "--symlog-threshold",
      10,
      ...banded(LEVELS),
    );
    expect(compare(image, (u, v) => bandColor(LEVELS, xAt(u) * lerp(-2, 4, v)))).toBe(RIGHT);
  });

  test.each([
    ["offset", (level) => 1e9 + level / 100, []],
    ["tiny", (level) => level * 1e-40, []],
    ["huge", (level) => level * 1e300, []],
    ["exponential", (level) => 10 ** (level * 10), ["--value-scale", "log"]],
  ])("of %s values, beyond float32", async (name, scaled, options) => {
    const image = await render(file, name, "--coords", "/even,/falling", ...options, ...banded(LEVELS.map(scaled)));
    expect(compare(image, over(...SPAN, saddle))).toBe(RIGHT);
  });

  test("a missing sample leaves a hole the size of its cell", async () => {
    const expected = (u, v) => {
      const distance = Math.max(Math.abs(8 * u - 3), Math.abs(6 * v - 2));
      return distance < 0.5 ? "none" : distance < 1 ? undefined : bandColor(LEVELS, saddle(8 * u - 4, 6 * v - 3));
    };
    expect(compare(await render(file, "/holed", ...banded(LEVELS)), expected)).toBe(RIGHT);
  });

  test("a plateau on a level belongs to the band above", async () => {
    expect(
      compare(await render(file, "/steps", ...banded([1, 2, 3])), (u) =>
        bandColor([1, 2, 3], Math.floor(Math.floor(7 * u) / 2)),
      ),
    ).toBe(RIGHT);
  });

  test("a zoom into a large field shows single samples", async () => {
    const image = await render(
      file,
      "/checkers",
      "--view",
      "heatmap",
      "--x-range",
      "5110,5130",
      "--y-range",
      "505,520",
      ...banded([0.5]),
    );
    expect(
      compare(
        image,
        over([5110, 5130], [505, 520], (x, y) => (Math.round(x) + Math.round(y)) % 2, [0.5]),
      ),
    ).toBe(RIGHT);
  });

  test("values beyond the range are left out, or get their own colours", async () => {
    const options = ["/indexed", "--value-range", "-1,12", ...banded([2, 6])];
    const [hidden, colored] = await Promise.all([
      render(file, ...options, "--outside", "hide"),
      render(file, ...options, "--outside", "color", "--outside-colors", "black,white"),
    ]);
    const expected = (below, above) => (u, v) => {
      const value = saddle(5 * u, 4 * v);
      return value < -1 ? below : value > 12 ? above : bandColor([2, 6], value);
    };
    expect([compare(hidden, expected("none", "none")), compare(colored, expected("#000000", "#ffffff"))]).toEqual([
      RIGHT,
      RIGHT,
    ]);
  });
});

describe.concurrent("isolines", () => {
  test("lie on their level, as wide as asked and anti-aliased", async () => {
    const args = [
      "/large[:50,:50]",
      "--bare",
      "--size",
      "196x196",
      "--fill-style",
      "none",
      "--lines",
      "black",
      "--line-widths",
      3,
    ];
    const level = saddle(0.0251 - 4, 0.25 - 2);
    const image = await render(file, ...args, "--levels", `${level},`);
    for (const column of [20, 98, 170]) {
      const x = (column + 0.5) / 4000 - 4;
      const row = 196 - 400 * ((level - 0.5 * x) / (x - 1) + 2);
      const cover = upTo(196).map((at) => image.rgba(column, at)[3] / 255);
      const total = cover.reduce((sum, share) => sum + share);
      expect(total).toBeCloseTo(3, 1);
      expect(cover.reduce((sum, share, at) => sum + share * (at + 0.5), 0) / total).toBeCloseTo(row, 1);
      expect(cover.some((share) => share > 0 && share < 1)).toBe(true);
    }
  });
});

describe.concurrent("heatmaps", () => {
  const CONVENTIONS = fixture("hdf5/conventions.h5");
  const CELLS = ["--bare", "--size", "80x80", "--x-range", "-0.5,1.5", "--y-range", "1.5,-0.5"];
  const quadrants = (colors) => (u, v) => colors[(v < 0.5 ? 2 : 0) + (u < 0.5 ? 0 : 1)];

  test("an image takes its palette", async () => {
    expect(
      compare(await render(CONVENTIONS, "/indexed", ...CELLS), quadrants(["#ff0000", "#00ff00", "#0000ff", "#ff0000"])),
    ).toBe(RIGHT);
  });

  test("an RGB image keeps its colours", async () => {
    expect(
      compare(await render(CONVENTIONS, "/rgb", ...CELLS), quadrants(["#000204", "#141618", "#c8cacc", "#dcdee0"])),
    ).toBe(RIGHT);
  });

  test("bins reach from edge to edge", async () => {
    const image = await render(
      CONVENTIONS,
      "/entry/new/counts[1:]",
      "--view",
      "heatmap",
      "--x-range",
      "0,7",
      "--y-range",
      "0.6,1.4",
      ...banded([10.5, 11.5]),
    );
    expect(compare(image, (u) => bandColor([1, 3], 7 * u))).toBe(RIGHT);
  });

  test("a spectrogram's energies may change from record to record", async () => {
    const levels = [2, 3, 12, 13, 22, 23, 32, 33];
    const image = await render(
      fixture("cdf/istp.cdf"),
      "/flux",
      "--view",
      "heatmap",
      "--value-scale",
      "linear",
      ...banded(levels),
    );
    const expected = (u, v) => {
      const record = Math.round(3 * u);
      const channel = Math.round(3 * v) - (record < 2 ? 0 : 1);
      return channel < 0 || channel > 2 ? "none" : bandColor(levels, 10 * record + channel + 1);
    };
    expect(compare(image, expected)).toBe(RIGHT);
  });

  test("an outage in a spectrogram stays empty", async () => {
    const image = await render(
      sample("solar-wind.cdf"),
      "/ion_flux",
      "--bare",
      "--size",
      "120x10",
      "--x-range",
      "2020-01-01T16:00,2020-01-01T18:00",
    );
    expect([20, 60, 110].map((column) => image.rgba(column, 5)[3])).toEqual([255, 0, 255]);
  });
});

test.concurrent("a figure has its axes, and a file alone its graph", async () => {
  const inked = ({ width, height, rgba }, share) =>
    upTo(height).some((row) => upTo(Math.floor(width * share)).some((column) => rgba(column, row)[0] < 100));
  const [figure, graph] = await Promise.all([
    render(file, "/indexed", "--size", "400x300", "--aspect", "fill"),
    render(sample("solar-wind.cdf"), "--size", "400x300"),
  ]);
  expect([figure.hex(0, 0), inked(figure, 0.1), graph.hex(0, 0), inked(graph, 0.5)]).toEqual([
    "#ffffff",
    true,
    "#ffffff",
    true,
  ]);
});
