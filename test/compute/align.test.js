// Fields that lie otherwise, against what xarray makes of them in build/data/make_align_fixtures.py.
import { expect, test } from "vitest";
import { resampled } from "../../src/compute/align/resample.ts";
import { unitChange } from "../../src/compute/align/unit-change.ts";
import { renderArguments } from "../../src/launch/command-line.ts";
import { countsOf, indicesOf, product, whole } from "../../src/model/selection.ts";
import { recipesOf } from "../../src/plot/document/formulas.ts";
import { settingsOf } from "../../src/plot/edit.ts";
import { parseView } from "../../src/plot/view.ts";
import { fixture } from "../support/files.js";
import { readerOf } from "../support/plot.js";

const pair = readerOf(fixture("align/a.nc"), fixture("align/b.nc"));
const xarray = readerOf(fixture("align/expected.nc"));
const minus = (align, convertUnits) => ({ by: "difference", align, convertUnits });
const formula = (text, align, of) => ({ by: "formula", text, parameters: [], align, of });
const field = (path, recipe) => pair("field", { path, raw: false, recipe });
const warnings = async (path, recipe) => (await field(path, recipe)).notes.filter(({ warning }) => warning);

async function numbers(reader, path, recipe, part) {
  const selection = part ?? (await reader("field", { path, raw: false })).shape.map(whole);
  return [...(await reader("numbers", { address: { path, recipe }, raw: false, selection }))];
}
const near = (values) => values.map((value) => (Number.isNaN(value) ? value : expect.closeTo(value, 9)));

test.each([
  ["/all", minus("linear"), "/all_linear"],
  ["/all", minus("nearest"), "/all_nearest"],
  ["/all", formula("all + 0", "linear", minus("linear")), "/all_linear"],
  ["/flipped", minus(), "/flipped_by_index"],
  ["/flipped", minus("linear", true), "/flipped"],
  ["/flipped", minus("nearest", true), "/flipped"],
  ["/region", minus("linear"), "/region"],
  ["/flipped", formula("2*flipped - coarse", "linear"), "/formula"],
])("%s by %j", async (path, recipe, name) => {
  const expected = await numbers(xarray, name);
  expect(expected.some(Number.isFinite)).toBe(true);
  expect(await numbers(pair, path, recipe)).toEqual(near(expected));
});

test("a part, backwards and in strides, is that part of the whole", async () => {
  const part = [
    { start: 2, count: 2, step: -1 },
    whole(2),
    { start: 1, count: 2, step: 2 },
    { start: 4, count: 3, step: -2 },
  ];
  expect(await numbers(pair, "/all", minus("linear"), part)).toEqual(
    near(await numbers(xarray, "/all_linear", undefined, part)),
  );
});

test("a mean is of the aligned values", async () => {
  const mean = (of) => ({ by: "reduced", op: "mean", along: [{ dim: 0, range: ":" }], of });
  const part = [1, 2, 4, 5].map(whole);
  expect(await numbers(pair, "/all", mean(minus("linear")), part)).toEqual(
    near(await numbers(xarray, "/all_linear", mean(), part)),
  );
});

test("nothing is taken across a gap in time", async () => {
  const [linear, nearest] = [await numbers(xarray, "/gappy_linear"), await numbers(xarray, "/gappy_nearest")];
  expect(await numbers(pair, "/gappy", minus("linear"))).toEqual(near(linear.fill(Number.NaN, 2, 4)));
  expect(await numbers(pair, "/gappy", minus("nearest"))).toEqual(near(nearest.with(3, Number.NaN)));
  expect(await warnings("/gappy", minus("linear"))).toMatchObject([{ text: expect.stringMatching(/2 of 5.*gap/) }]);
});

test("index by index, it warns, and offers only what would work", async () => {
  expect(await warnings("/flipped", minus())).toMatchObject([
    { text: expect.stringMatching(/y runs the other way.*x\[0\] is 0 degrees_east.*-180/), offer: "align" },
    { text: expect.stringMatching(/K in the first file, but degC/), offer: "convert-units" },
  ]);
  expect(await warnings("/flipped", minus("linear", true))).toEqual([]);
  const hopeless = {
    calendar: "calendars differ",
    curved: "positions differ",
    anomaly: "differences of temperature",
    stations: "labels",
  };
  for (const [name, text] of Object.entries(hopeless)) {
    const found = await warnings(`/${name}`, minus());
    expect(found.map((note) => [note.text, note.offer])).toEqual([[expect.stringContaining(text), undefined]]);
    await expect(field(`/${name}`, minus("nearest", true))).rejects.toThrow(text);
  }
});

test("a file less itself has nothing to warn of or to refuse", async () => {
  const same = readerOf(fixture("align/a.nc"), fixture("align/a.nc"));
  for (const path of ["/all", "/curved", "/stations"])
    for (const recipe of [minus(), minus("linear", true)])
      expect((await same("field", { path, raw: false, recipe })).notes.filter(({ warning }) => warning)).toEqual([]);
});

test("it says how it aligns, and names the option where shapes differ", async () => {
  const { title, notes } = await field("/all", minus("nearest"));
  expect(title).toBe("all: a − b, b aligned (nearest)");
  expect(notes.map(({ text }) => text)).toEqual(
    expect.arrayContaining([
      "alignment: time from the nearest sample, at most 5 days away",
      "the result is missing at 1 of 4 values of lat, which the second file does not reach",
    ]),
  );
  await expect(field("/all", minus())).rejects.toThrow("--align");
  await expect(field("/flipped", formula("flipped - coarse"))).rejects.toThrow("--align");
});

test.each([
  ["degF", "°C", 212, 100],
  ["K", "degrees_Celsius", 273.15, 0],
  ["hPa", "Pa", 850, 85_000],
  ["mm/day", "m s-1", 86_400, 0.001],
  ["degF/day", "degC/day"],
  ["degC", "degrees"],
  ["kg m-2 s-1", "mm/day"],
])("from %s to %s", (from, to, value, expected) => {
  const change = unitChange(from, to);
  expect(change && value * change.factor + change.offset).toEqual(value && expect.closeTo(expected, 10));
});

test("a far finer field is read in bounded parts", async () => {
  const indices = Int32Array.from({ length: 8 }, (_, i) => i * 1_000_000 + (i % 3));
  const sizes = [];
  const input = {
    async numbers(selection) {
      sizes.push(product(countsOf(selection)));
      return indicesOf(selection[0]);
    },
  };
  const read = resampled(input, [
    { dim: 0, brackets: { lower: indices, upper: indices, weight: new Float64Array(8) } },
  ]);
  expect([...(await read([whole(8)]))]).toEqual([...indices]);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(2 ** 22);
});

test("the settings reach the recipe and the command", () => {
  const view = parseView({ data: [{ path: "/all" }], difference: true, align: "linear", convertUnits: true });
  expect(recipesOf(settingsOf(view))).toEqual([minus("linear", true)]);
  const words = renderArguments({ view, input: { path: "a.nc", other: "b.nc" } }, { width: 8, height: 8 });
  expect(words.join(" ")).toContain("--minus b.nc --align linear --convert-units");
});
