import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { functionOf } from "../../src/formula/evaluate.ts";
import { FUNCTION_NAMES, OPERATIONS } from "../../src/formula/operations.ts";
import { formulaIn } from "../../src/formula/parameters.ts";
import { gridOf, linspace, upTo, writeHdf5 } from "../support/files.js";
import { bandColor, banded, compare, inkedPixels, lerp, RIGHT, render } from "../support/render.js";

const LEVELS = [-1.9, -0.7, 0.3, 0.8, 2.1];
const RANGES = ["--x-range", "-3,3", "--y-range", "-2,2"];
const over =
  (f, levels = LEVELS) =>
  (u, v) =>
    bandColor(levels, f(lerp(-3, 3, u), lerp(-2, 2, v)));
const draw = (formula, ...more) => render("--formula", formula, ...RANGES, ...banded(LEVELS), ...more);

describe.concurrent("bands", () => {
  test.each([
    ["sin(2x) cos(y) + x y / 4", (x, y) => Math.sin(2 * x) * Math.cos(y) + (x * y) / 4],
    ["x^3 - y", (x, y) => x * x * x - y],
    ["sqrt(x y)", (x, y) => Math.sqrt(x * y)],
    ["tan(x*y)", (x, y) => Math.tan(x * y)],
    ["floor(x) + (y > 0)", (x, y) => Math.floor(x) + Number(y > 0)],
  ])("of %s", async (formula, f) => expect(compare(await draw(formula), over(f))).toBe(RIGHT));

  test("follow a slider", async () => {
    expect(
      compare(
        await draw("a x + b y", "--set", "a=-2.5"),
        over((x, y) => y - 2.5 * x),
      ),
    ).toBe(RIGHT);
  });

  test("stay sharp in a zoom that float32 cannot resolve", async () => {
    const image = await render(
      "--formula",
      "1e6 (x - 1000) + y",
      "--x-range",
      "999.999997,1000.000003",
      "--y-range",
      "-2,2",
      ...banded(LEVELS),
    );
    expect(
      compare(
        image,
        over((x, y) => x + y),
      ),
    ).toBe(RIGHT);
  });

  test.each(["log", "symlog", "reciprocal"])("keep their levels on a %s value scale", async (scale) => {
    const levels = [0.1, 1, 3, 20];
    const image = await render("--formula", "exp(x + y)", ...RANGES, ...banded(levels), "--value-scale", scale);
    expect(
      compare(
        image,
        over((x, y) => Math.exp(x + y), levels),
      ),
    ).toBe(RIGHT);
  });

  test("run backwards on a reversed axis", async () => {
    expect(
      compare(
        await draw("x + y", "--x-reverse"),
        over((x, y) => y - x),
      ),
    ).toBe(RIGHT);
  });

  test("are cut to a region in x, y and f", async () => {
    const image = await draw("x + y", "--region", "x^2 + y^2 < 3 and f > -1");
    expect(
      compare(
        image,
        over((x, y) => (x * x + y * y < 3 && x + y > -1 ? x + y : Number.NaN)),
      ),
    ).toBe(RIGHT);
  });

  test("come from datasets too", async () => {
    const [xs, ys] = [linspace(-3, 3, 7), linspace(-2, 2, 5)];
    const file = await writeHdf5("derived.h5", { a: gridOf(xs, ys, (x, y) => x * y), b: gridOf(xs, ys, (x) => x) });
    const image = await render(file, "--formula", "a - 2b", "--x-data", "-3,3", "--y-data", "-2,2", ...banded(LEVELS));
    expect(
      compare(
        image,
        over((x, y) => x * y - 2 * x),
      ),
    ).toBe(RIGHT);
  });
});

describe.concurrent("curves", () => {
  const inked = async (...args) =>
    inkedPixels(await render(...RANGES, "--bare", "--size", "300x200", ...args)).map(([u, v]) => [
      lerp(-3, 3, u),
      lerp(-2, 2, v),
    ]);
  const LINES_ALONE = ["--fill-style", "none", "--line-widths", "1"];

  test("an equation is drawn all round, and nowhere else", async () => {
    const points = await inked("--formula", "x^2 + y^2 == 2");
    expect(Math.max(...points.map(([x, y]) => Math.abs(Math.hypot(x, y) - Math.SQRT2)))).toBeLessThan(0.035);
    expect(new Set(points.map(([x, y]) => Math.floor((Math.atan2(y, x) / Math.PI) * 36))).size).toBe(72);
  });

  test.each([
    ["tan(x)", "0.5,", (x) => Math.abs(Math.sin(x - Math.atan(0.5)))],
    ["floor(x) + y/9", "0.5,1", (_, y) => Math.abs(y)],
    ["atan2(y, x)", "1,", (x, y) => Math.abs(y * Math.cos(1) - x * Math.sin(1))],
  ])("the poles and jumps of %s draw no contour", async (formula, levels, distance) => {
    for (const dashes of ["solid", "dashed"]) {
      const points = await inked("--formula", formula, "--levels", levels, "--line-dashes", dashes, ...LINES_ALONE);
      expect(points.length).toBeGreaterThan(20);
      expect(Math.max(...points.map((point) => distance(...point)))).toBeLessThan(0.03);
    }
  });

  test("an exclusion cuts a slit", async () => {
    const image = await draw("x + y", "--exclude", "x == 1");
    expect(upTo(image.width).filter((column) => image.hex(column, 70) === "none")).toEqual([133]);
  });
});

describe.concurrent("the GLSL and the CPU evaluator agree", () => {
  const names = [...new Set(FUNCTION_NAMES.values())];
  const { formula } = fc.letrec((tie) => ({
    leaf: fc.constantFrom("x", "y", "(x - y)", "(x y)", "0.7", "2"),
    formula: fc.oneof(
      { maxDepth: 3 },
      tie("leaf"),
      fc
        .tuple(tie("formula"), fc.constantFrom("+", "-", "*", "/", "<"), tie("formula"))
        .map((parts) => `(${parts.join(" ")})`),
      fc
        .tuple(fc.constantFrom(...names), tie("formula"), tie("formula"), tie("formula"))
        .map(([name, ...args]) => callOf(name, args)),
    ),
  }));
  const callOf = (name, args) => `${name}(${args.slice(0, OPERATIONS[name].arity).join(", ")})`;
  const cases = [...names.map((name) => callOf(name, ["x", "y", "x y"])), ...fc.sample(formula, 60)];

  test.each([...new Set(cases)].map((text) => `${text} + (x + 0.31 y) / 3`))("on %s", async (text) => {
    const f = functionOf(formulaIn(text, ["x", "y"], []).tree);
    const expected = over((x, y) => f({ x, y }));
    const image = await render("--formula", text, ...RANGES, ...banded(LEVELS, "62x46"));
    const wrong = upTo(62 * 46).filter((i) => {
      const [column, row] = [i % 62, Math.floor(i / 62)];
      return image.hex(column, row) !== expected((column + 0.5) / 62, 1 - (row + 0.5) / 46);
    });
    // Float32 may put a pixel beside a level, a jump or a pole on its other side.
    expect(wrong.length).toBeLessThan(12);
  });
});
