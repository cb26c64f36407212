import { beforeAll, describe, expect, test } from "vitest";
import { gridOf, linspace, sample, upTo, writeHdf5 } from "../support/files.js";
import { bandColor, banded, compare, inkedPixels, lerp, RIGHT, render } from "../support/render.js";

const TAU = 2 * Math.PI;
const square = (reach) => ["--view", "polar", "--x-range", `${-reach},${reach}`, "--y-range", `${-reach},${reach}`];
const polar = (reach, colorAt) => (u, v) => {
  const [x, y] = [lerp(-reach, reach, u), lerp(-reach, reach, v)];
  return colorAt((Math.atan2(y, x) + TAU) % TAU, Math.hypot(x, y));
};

/** A polar curve always turns anticlockwise about the origin, so its winding number counts its crossings of the ray beyond a point. */
function winding(radiusAt, turns, angle, distance) {
  return upTo(2 * turns).filter((half) => {
    const radius = radiusAt((angle + half * Math.PI) % (turns * TAU));
    return (half % 2 ? -radius : radius) > distance;
  }).length;
}

let file;
const LEVELS = [-1.2, -0.4, 0.3, 1.1];
const wave = (degrees, radius) => radius * Math.cos((degrees * Math.PI) / 180 - 1);

beforeAll(async () => {
  const shuffled = [...upTo(360).map((i) => ((i * 77) % 360) + 0.3 * Math.sin(i) + 0.5), 10];
  const sector = [...linspace(300, 359, 60), ...linspace(0, 40, 41), ...linspace(120, 200, 81)];
  const rings = linspace(0.5, 2, 7);
  const degrees = (list) => ({ data: Float64Array.from(list), attributes: { units: "degrees" } });
  const many = Float64Array.from({ length: 1e6 }, (_, i) => (TAU * i) / 1e6);
  file = await writeHdf5("polar.h5", {
    shuffled: degrees(shuffled),
    sector: degrees(sector),
    rings,
    field: gridOf(shuffled, rings, wave),
    partial: gridOf(sector, rings, wave),
    many: { data: many },
    cardioid: { data: many.map((angle) => 1 + Math.cos(angle)) },
    broken: upTo(360).map((i) => (i > 90 && i < 180 ? Number.NaN : 1.5)),
  });
});

describe.concurrent("polar curves", () => {
  const FILLED = ["--fill", "--bare", "--lines", "none", "--colors", "#ff0000", "--size", "200x200"];
  /** Pixels on an edge are partly covered, and left out. */
  const solid = (reach, inside) => {
    const at = polar(reach, inside);
    return (u, v) => {
      const around = upTo(49).map((i) => at(u + ((i % 7) - 3) / 750, v + (Math.floor(i / 7) - 3) / 750));
      return around.every(Boolean)
        ? "#ff0000"
        : around.some(Boolean) || Math.hypot(u - 0.5, v - 0.5) < 0.04
          ? undefined
          : "none";
    };
  };

  test.each([
    ["cos(3 theta)", (t) => Math.cos(3 * t), 1, "nonzero"],
    ["cos(4 theta)", (t) => Math.cos(4 * t), 1, "nonzero"],
    ["0.3 + 0.7 cos(theta)", (t) => 0.3 + 0.7 * Math.cos(t), 1, "nonzero"],
    ["0.3 + 0.7 cos(theta)", (t) => 0.3 + 0.7 * Math.cos(t), 1, "even-odd"],
    ["sqrt(cos(2 theta))", (t) => Math.sqrt(Math.cos(2 * t)), 1, "nonzero"],
    ["theta / 19", (t) => t / 19, 3, "nonzero"],
    ["theta / 19", (t) => t / 19, 3, "even-odd"],
  ])("%s is filled by its winding number, evenly (%#)", async (formula, radiusAt, turns, rule) => {
    const image = await render(
      "--formula",
      formula,
      "--theta-range",
      `0,${2 * turns}pi`,
      "--fill-rule",
      rule,
      ...square(1.1),
      ...FILLED,
    );
    const inside = (angle, distance) => winding(radiusAt, turns, angle, distance) % (rule === "nonzero" ? 99 : 2) > 0;
    expect(compare(image, solid(1.1, inside))).toBe(RIGHT);
  });

  test("a translucent fill is no darker where the curve overlaps itself", async () => {
    const image = await render("--formula", "0.3 + 0.7 cos(theta)", ...square(1.1), ...FILLED, "--colors", "#ff000080");
    expect([image.rgba(120, 100)[3], image.rgba(170, 100)[3]]).toEqual([128, 128]);
  });

  test("the band between two curves", async () => {
    const image = await render(
      "--formula",
      "0.6",
      "--formula",
      "0.6 + 0.4 cos(3 theta)",
      ...square(1.1),
      ...FILLED.slice(1),
      "--fill-between",
    );
    expect(
      compare(
        image,
        solid(1.1, (angle, distance) => distance > 0.6 !== distance > 0.6 + 0.4 * Math.cos(3 * angle)),
      ),
    ).toBe(RIGHT);
  });

  const strokes = async (...args) =>
    inkedPixels(await render(...args, ...square(2.2), "--bare", "--size", "220x220")).map(([u, v]) => [
      lerp(-2.2, 2.2, u),
      lerp(-2.2, 2.2, v),
    ]);

  test("a million points draw their curve, at its width", async () => {
    const inked = await strokes(file, "/cardioid", "--coords", "/many", "--line-widths", "4");
    const curve = linspace(0, TAU, 1000).map((t) => [(1 + Math.cos(t)) * Math.cos(t), (1 + Math.cos(t)) * Math.sin(t)]);
    expect(
      Math.max(...inked.map(([x, y]) => Math.min(...curve.map(([a, b]) => Math.hypot(x - a, y - b))))),
    ).toBeLessThan(2.4 / 50);
    // The cardioid is 8 long, which is 400 pixels.
    expect(inked.length / 400).toBeCloseTo(4.4, 0);
  });

  test("a pole and missing values break the line", async () => {
    const kappa = await strokes("--formula", "tan(theta)");
    expect(
      Math.max(
        ...kappa.map(([x, y]) => Math.abs(Math.abs(x) - Math.abs(y) / Math.hypot(x, y)) * Math.min(1, 5 * Math.abs(y))),
      ),
    ).toBeLessThan(0.1);
    const arc = await strokes(file, "/broken");
    expect(arc.filter(([x, y]) => x < -0.1 && y > 0.1)).toEqual([]);
    expect(arc.length).toBeGreaterThan(400);
  });
});

describe.concurrent("polar fields", () => {
  const ringed = (seen) => (angle, distance) =>
    distance < 0.5 || distance > 2 || !seen((angle * 180) / Math.PI)
      ? "none"
      : bandColor(LEVELS, wave((angle * 180) / Math.PI, distance));

  test("rays in any order close across 0", async () => {
    const image = await render(
      file,
      "/field",
      "--coords",
      "/shuffled,/rings",
      ...square(2),
      ...banded(LEVELS, "200x200"),
    );
    expect(
      compare(
        image,
        polar(
          2,
          ringed(() => true),
        ),
        0.2,
      ),
    ).toBe(RIGHT);
  });

  test("gaps stay empty, also on a compass", async () => {
    const image = await render(
      file,
      "/partial",
      "--coords",
      "/sector,/rings",
      "--orientation",
      "compass",
      ...square(2),
      ...banded(LEVELS, "200x200"),
    );
    const expected = polar(
      2,
      ringed((angle) => angle >= 300 || angle <= 40 || (angle >= 120 && angle <= 200)),
    );
    expect(compare(image, (u, v) => expected(v, u), 0.2)).toBe(RIGHT);
  });

  test("a radar opens north up and clockwise", async () => {
    // The sample's strongest cell is 42 km east and 35 km north.
    const image = await render(
      sample("radar.nc"),
      "/DBZH",
      "--bare",
      "--size",
      "200x200",
      "--lines",
      "none",
      "--levels",
      "47,",
      "--colors",
      "transparent,red",
    );
    const inked = inkedPixels(image);
    expect(
      [0, 1].map((axis) =>
        Math.round(inked.reduce((sum, pixel) => sum + lerp(-100, 100, pixel[axis]), 0) / inked.length / 7),
      ),
    ).toEqual([6, 5]);
  });
});

describe.concurrent("3-D", () => {
  test("a sloping plane covers the parallelogram that the camera should see", async () => {
    const tilted = await render(
      "--formula",
      "x",
      "--view",
      "surface",
      "--camera",
      "0,30",
      "--x-range",
      "-1,1",
      "--value-range",
      "-1,1",
      "--bare",
      "--size",
      "283x283",
    );
    const inside = (u, v) =>
      Math.abs(u - 0.5) * 2.83 < 1 &&
      Math.abs((v - 0.5) * 2.83 - 0.55 * (u - 0.5) * 2.83 * Math.cos(Math.PI / 6)) < 0.5;
    const scale = 283 / (2 * Math.SQRT2);
    expect(inkedPixels(tilted).length / (2 * scale * scale)).toBeCloseTo(1, 1);
    expect(
      inkedPixels(tilted).filter(
        ([u, v]) => ![-1, 1].some((a) => [-1, 1].some((b) => inside(u + a / 283, v + b / 283))),
      ),
    ).toEqual([]);
  });

  test("a globe has the bands of the orthographic map", async () => {
    const args = [
      sample("climate.nc"),
      "/temperature[0]",
      "--center",
      "100,30",
      "--bare",
      "--size",
      "200x200",
      "--lines",
      "none",
      "--levels",
      "10,",
      "--colors",
      "#ff0000,#0000ff",
    ];
    const [globe, map] = await Promise.all([
      render(...args, "--view", "globe"),
      render(...args, "--projection", "orthographic"),
    ]);
    const warm = (image, i) => image.data[4 * i + 2] > image.data[4 * i];
    expect(upTo(200 * 200).filter((i) => map.data[4 * i + 3] && warm(map, i) !== warm(globe, i)).length).toBeLessThan(
      60,
    );
    expect(upTo(200 * 200).filter((i) => warm(globe, i)).length).toBeGreaterThan(10_000);
  });
});
