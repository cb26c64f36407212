import { expect, test } from "vitest";
import { evaluate } from "../../src/formula/evaluate.ts";
import { compileFormulas } from "../../src/formula/glsl.ts";
import { formulaIn } from "../../src/formula/parameters.ts";
import { parseLoosely } from "../../src/formula/parse.ts";

const parsed = (text, parameters = []) => formulaIn(text, ["x", "y"], parameters);
const at = (text, x, y) => evaluate(parsed(text).tree, { x: [x], y: [y] }, 1)[0];

test.each([
  ["2x + 3y", 0],
  ["-x^2", -9],
  ["2^-y", 4],
  ["2^3^2", 512],
  ["y^3", -8],
  ["xy", -6],
  ["x^2y", -18],
  ["1/2x", 1.5],
  ["(x+1)(y-1)", -12],
  ["2pi x", 6 * Math.PI],
  ["2e + 1e1", 2 * Math.E + 10],
  ["xsin(y)", 3 * Math.sin(-2)],
  ["x² − y³ × π", 9 + 8 * Math.PI],
  ["Sin(30deg)**2", 0.25],
  ["y < 0 < x <= 3", 1],
  ["x > 5 or not y > 0 && x == 3", 1],
  ["y % 3", 1],
  ["max(x, y, 7)", 7],
  ["if(y > 0, sqrt(y), x)", 3],
  ["atan2(y, x)", Math.atan2(-2, 3)],
  ["gamma(x + 2)", 24],
  ["gamma(-1/2)", -2 * Math.sqrt(Math.PI)],
  // From Python's math module.
  ["erf(1/2) + erf(x)", 0.5204998778130465 + 0.9999779095030014],
])("%s at (3, -2)", (text, value) => {
  expect(at(text, 3, -2)).toBeCloseTo(value, 12);
  expect(() => parseLoosely(text)).not.toThrow();
});

test.each(["sqrt(y)", "log(y)", "y^0.5", "asin(x)", "1/(x-3)", "sqrt(y)^0", "sqrt(y) > 1", "min(sqrt(y), 0)"])(
  "%s is not real at (3, -2)",
  (text) => expect(at(text, 3, -2)).toBeNaN(),
);

test.each([
  ["x^2+(y))", /unexpected "\)" at column 8 /],
  ["sin(x", /"\)" is missing at column 6 /],
  ["x +", /a value is missing at column 4 /],
  ["", /a value is missing at column 1 /],
  ["x + sinn(y)", /unknown function sinn at column 5 /],
  ["2 * temperature", /unknown name temperature at column 5 /],
  ["x2 + y", /unknown name x2 at column 1 /],
  ["sin x", /sin needs "\(" at column 5 /],
  ["atan2(x)", /atan2 takes 2 values, not 1, at column 1 /],
  ["2 3", /unexpected "3" at column 3 /],
  ["x; discard", /unexpected ";" at column 2 /],
  ["constructor(x)", /unknown function constructor/],
  ["x+".repeat(600), /at most 1000 characters/],
])("%s is refused", (text, message) => expect(() => parsed(text)).toThrow(message));

test("other letters are sliders, which start at 1", () => {
  const { sliders, tree } = parsed("ax + b1 y + omega", [{ name: "a", value: 5 }]);
  expect(sliders).toEqual(["a", "b1", "omega"]);
  expect([...evaluate(tree, { x: [2], y: [100] }, 1)]).toEqual([111]);
});

test("the shader has no typed name or number, and stays the same under a slider", () => {
  const [first, second] = [3, 4].map((value) =>
    compileFormulas({ formula: parsed("ж x + 7.25", [{ name: "ж", value }]).tree }),
  );
  expect(first.code).toBe(second.code);
  expect(first.code).not.toMatch(/ж|7\.25/);
  expect(Object.values(second.uniforms)).toEqual([4, 7.25]);
});
