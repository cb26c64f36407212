// Recipes over recipes, against values worked out by hand.
import { beforeAll, describe, expect, test } from "vitest";
import { inDegrees, spanCoordinate } from "../../src/model/field.ts";
import { movedTo } from "../../src/model/grid-dims.ts";
import { MAX_RECIPE_DEPTH } from "../../src/model/recipe.ts";
import { whole } from "../../src/model/selection.ts";
import { parseCfTime } from "../support/cf-time.js";
import { writeHdf5 } from "../support/files.js";
import { readerOf } from "../support/plot.js";

const DIFFERENCE = { by: "difference" };
const formula = (text, of, parameters = []) => ({ by: "formula", text, parameters, of });
const scaled = (factor, of) => ({ by: "scaled", factor, of });
const listed = (...values) => ({ by: "listed", values });
const grid = (values, attributes) => ({ data: Float64Array.from(values), shape: [2, 2], attributes });

const SHARED = {
  lat: grid([0, 0, 60, 60], { units: "degrees_north" }),
  lon: grid([10, 20, 10, 20], { units: "degrees_east" }),
  depth: grid([5, 6, 7, 8]),
  area: grid([2, 2, 1, 1]),
  weight: [3, 4],
  turn: { data: Float64Array.of(0.25), shape: [] },
  day: { data: Float64Array.of(19991231, 20000101), attributes: { units: "day as %Y%m%d" } },
};
const OF_T = { units: "K", long_name: "Heat", coordinates: "lat lon depth", cell_measures: "area: area" };

let reader;
beforeAll(async () => {
  const a = { ...SHARED, t: grid([5, 7, 9, 13], OF_T), u: grid([3, 3, 3, 3]), k: grid([1, 1, 1, 1]) };
  const b = { ...SHARED, t: grid([1, 2, 3, 4], OF_T), u: grid([0, 1, 2, 3]), weight: [30, 40], m: [1, 2] };
  reader = readerOf(await writeHdf5("a.h5", a), await writeHdf5("b.h5", b));
});

async function numbers(recipe, shape = [2, 2], path = "/t") {
  return [...(await reader("numbers", { address: { path, recipe }, raw: false, selection: shape.map(whole) }))];
}
const field = (recipe) => reader("field", { path: "/t", raw: false, recipe });
const near = (values) => values.map((value) => expect.closeTo(value, 12));

describe("a formula over a difference, which is 4, 5, 6, 9", () => {
  test.each([
    ["f^2", [16, 25, 36, 81]],
    ["t + u", [7, 7, 7, 9]],
    ["f*cos(lat*pi/180)", [4, 5, 3, 4.5]],
    ["f*depth", [20, 30, 42, 72]],
    ["f*area", [8, 10, 6, 9]],
    ["f*weight", [12, 15, 24, 36]],
  ])("%s", async (text, expected) => {
    expect(await numbers(formula(text, DIFFERENCE))).toEqual(near(expected));
  });

  test("says which names are differences", async () => {
    const found = await field(formula("(f + u)*area", DIFFERENCE));
    expect(found).toMatchObject({ title: "(f + u)*area, where f is Heat: a − b and u is a − b", units: undefined });
    expect(found.notes).toContainEqual({
      text: "formula: f is Heat: a − b; u is a − b; area is from the first file alone",
    });
  });

  test("warns where a name that is taken from the first file is otherwise in the second", async () => {
    const warnings = async (text) => (await field(formula(text, DIFFERENCE))).notes.filter(({ warning }) => warning);
    expect(await warnings("f - weight")).toMatchObject([
      { text: "weight differs between the two files, and the formula takes it from the first alone" },
    ]);
    expect(await warnings("(f + u)*area*lat")).toEqual([]);
  });

  test("refuses a name that the file it is needed from lacks", async () => {
    await expect(numbers(formula("f*k", DIFFERENCE))).rejects.toThrow("the second file has no /k");
    await expect(numbers(formula("f*m", DIFFERENCE))).rejects.toThrow("the first file has no /m");
  });
});

test("a difference of formulas takes each file's own values", async () => {
  expect(await numbers({ by: "difference", of: formula("f^2 + u") })).toEqual([27, 47, 73, 153]);
  expect((await field({ by: "difference", of: formula("f^2") })).title).toBe("f^2: a − b");
});

test("a letter that is a dataset in one file is no slider in the other", async () => {
  await expect(numbers({ by: "difference", of: formula("f*k") })).rejects.toThrow("the second file has no /k");
});

test("a formula over a formula has the sliders of both", async () => {
  const recipe = formula("f*q - t", formula("f + p", undefined, [{ name: "p", value: 1 }]), [{ name: "q", value: 2 }]);
  expect(await numbers(recipe)).toEqual([7, 9, 11, 15]);
  expect(await field(recipe)).toMatchObject({ title: "f*q - t, where f is f + p", sliders: ["p", "q"], recipe });
});

test("only a difference, or a scaling of one, is a difference", async () => {
  const recipes = [DIFFERENCE, scaled(2, DIFFERENCE), { by: "difference", of: formula("f^2") }];
  const others = [formula("abs(f)", DIFFERENCE), scaled(2, formula("f", DIFFERENCE)), scaled(2)];
  for (const recipe of recipes) expect((await field(recipe)).isDifference).toBe(true);
  for (const recipe of others) expect((await field(recipe)).isDifference).toBeFalsy();
});

test("scaling, staggering and dating work on any input", async () => {
  const between = (shape, of) => ({ by: "staggered", shape, factor: 1, period: 0, of });
  expect(await numbers(scaled(10, DIFFERENCE))).toEqual([40, 50, 60, 90]);
  expect(await numbers(between([2, 1], DIFFERENCE), [2, 1])).toEqual([4.5, 7.5]);
  expect(await numbers(scaled(2, between([4], listed(0, 2, 6))), [4])).toEqual([-2, 2, 8, 16]);
  const [eve, newYear] = await numbers({ by: "dated" }, [2], "/day");
  expect(newYear - eve).toBe(1);
  expect(await numbers(scaled(24, { by: "dated" }), [2], "/day")).toEqual([24 * eve, 24 * newYear]);
  expect(await numbers({ by: "dated", of: { by: "dated" } }, [2], "/day")).toEqual([eve, newYear]);
  await expect(numbers(between([5, 2], DIFFERENCE), [5, 2])).rejects.toThrow(/do not lie between/);
  await expect(field(formula("f", between([2, 1])))).rejects.toThrow(/do not fit the coordinates/);
});

test("a row of staggered values is cut from the result, not from what is stored", async () => {
  const between = { by: "staggered", shape: [2, 3], factor: 1, period: 0 };
  expect(await numbers({ by: "sliced", index: "1,:", of: between }, [3], "/lon")).toEqual([5, 15, 25]);
  expect(await numbers({ by: "sliced", index: "::-1,0", of: DIFFERENCE }, [2])).toEqual([6, 4]);
});

test("times are counted anew from another origin, in other units and in another real calendar", async () => {
  const retimed = (from, to, of) => ({ by: "retimed", from: parseCfTime(...from), to: parseCfTime(...to), of });
  const days = listed(0, 1.5, 60);
  // 2000 is a leap year.
  const inHours = retimed(["days since 2000-01-01"], ["hours since 2000-03-01"], days);
  expect(await numbers(inHours, [3])).toEqual([-1440, -1404, 0]);
  expect(await numbers({ by: "sliced", index: "::-2", of: inHours }, [2])).toEqual([0, -1440]);
  // By cftime, the standard calendar's 1500-01-01 is the proleptic one's 1500-01-10.
  const proleptic = retimed(["days since 1500-01-01"], ["days since 1500-01-01", "proleptic_gregorian"], days);
  expect(await numbers(proleptic, [3])).toEqual([9, 10.5, 69]);
});

test("a coordinate that is put in degrees and moved keeps its own recipe", async () => {
  const hours = { ...spanCoordinate("ra", 0, 3, [0, 4], "h"), recipe: listed(0, 1, 4) };
  expect(await numbers(inDegrees(hours).recipe, [3])).toEqual([0, 15, 60]);
  expect(await numbers(movedTo(inDegrees(hours), { shape: [2] }, [0]).recipe, [2])).toEqual([7.5, 37.5]);
  expect(inDegrees(spanCoordinate("ra", 0, 3, [0, 4], "h")).recipe).toEqual({ by: "span", from: 0, to: 60, size: 3 });
});

test("a recipe works on a value without dimensions, as a scalar coordinate is", async () => {
  expect(await numbers(scaled(360), [], "/turn")).toEqual([90]);
});

test("the depth of a recipe is bounded", async () => {
  const doubled = (times) => (times ? scaled(2, doubled(times - 1)) : undefined);
  expect((await numbers(doubled(MAX_RECIPE_DEPTH)))[0]).toBe(5 * 2 ** MAX_RECIPE_DEPTH);
  await expect(numbers(doubled(MAX_RECIPE_DEPTH + 1))).rejects.toThrow(/at most 8 steps/);
});
