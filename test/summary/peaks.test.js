import { expect, test } from "vitest";
import { findPeaks } from "../../src/summary/peaks.ts";
import { gridOf, upTo } from "../support/files.js";
import { gaussianFrom, uniformFrom } from "../support/noise.js";

const SIDE = 600;
const fieldOf = (f) => gridOf(upTo(SIDE), upTo(SIDE), f).data;
const peaksIn = (values, columns = SIDE) => findPeaks(values, values, columns).map(({ column, row }) => [column, row]);
const [gaussian, uniform] = [gaussianFrom(2), uniformFrom(3)];

const GROUNDS = {
  "a constant": () => 3,
  "a smooth field": (x, y) => Math.sin(x / 40) * Math.cos(y / 30),
  "a smooth field in steps": (x, y) => Math.round(50 * Math.sin(x / 40) * Math.cos(y / 30)) / 50,
  "Gaussian noise": () => gaussian(),
  "uniform noise": () => uniform(),
  stripes: (x) => x % 2,
  "a line in every ninth row": (_, y) => Number(y % 9 === 0),
  "a square region": (x, y) => Number(x >= 200 && y >= 300),
  "noise with holes": (x, y) => ((x >> 4) % 3 || (y >> 4) % 3 === 0 ? gaussian() : Number.NaN),
};

test.each(Object.keys(GROUNDS))("%s has no peak, but those that are put on it, at its corners too", (name) => {
  const values = fieldOf(GROUNDS[name]);
  expect(peaksIn(values)).toEqual([]);
  const [high, low] = [
    [
      [0, 0],
      [SIDE - 1, 1],
      [310, 77],
    ],
    [[SIDE - 1, SIDE - 1]],
  ];
  for (const [x, y] of high) values[y * SIDE + x] += 12;
  for (const [x, y] of low) values[y * SIDE + x] -= 12;
  expect(peaksIn(values)).toEqual([...high, ...low]);
});

test.each([
  ["row", (_, y) => y === 222],
  ["column", (x) => x === 1],
  ["diagonal", (x, y) => x === y],
])("one bright %s is all peaks", (_, isOnLine) => {
  const found = peaksIn(fieldOf((x, y) => gaussian() + (isOnLine(x, y) ? 15 : 0)));
  expect(found.every(([x, y]) => isOnLine(x, y))).toBe(true);
  expect(found.length).toBeGreaterThan(SIDE - 5);
});

test("noise with a long tail has next to none", () => {
  expect(peaksIn(fieldOf(() => -Math.log(1 - uniform()))).length).toBeLessThan(5);
});

test("thousands of events on flat ground are found, but for one that has others on two sides", () => {
  const values = fieldOf((x, y) => (uniform() < 0.007 && Math.min(x, y, SIDE - 1 - x, SIDE - 1 - y) > 1 ? 1 : 0));
  expect(peaksIn(values).length).toBeGreaterThan(values.filter(Boolean).length - 3);
});

test("a grid of one row or one column has peaks too", () => {
  const values = new Float32Array(500).with(123, 9);
  expect([peaksIn(values, 500), peaksIn(values, 1)]).toEqual([[[123, 0]], [[0, 123]]]);
});

test.each([
  ["a patch of noise on calm ground", (x, y) => x / SIDE + (x > 450 && y > 450 ? gaussian() : 0), 20],
  ["noise that grows with the signal", (x, y) => -(10 ** ((6 * x * y) / SIDE ** 2)) * Math.log(1 - uniform()), 2e7],
])("%s is no heap of peaks, but can hold one", (_, ground, spike) => {
  const found = peaksIn(fieldOf((x, y) => (x === 560 && y === 550 ? spike : ground(x, y))));
  expect(found).toContainEqual([560, 550]);
  expect(found.length).toBeLessThan(SIDE ** 2 / 4000);
});
