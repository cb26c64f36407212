import fc from "fast-check";
import { expect, test } from "vitest";
import { LINEAR, TRANSFORM_KINDS, transformOf } from "../../src/model/transform.ts";
import { levelsOf } from "../../src/plot/paint/levels.ts";
import { robustRange, statisticsOf } from "../../src/plot/paint/statistics.ts";
import { formatNumber, formatTogether } from "../../src/plot/scales/format.ts";
import { numberTicks } from "../../src/plot/scales/number-ticks.ts";
import { timeTicks } from "../../src/plot/scales/time-ticks.ts";
import { parseCfTime } from "../support/cf-time.js";
import { linspace } from "../support/files.js";

const labelsOf = (ticks) =>
  ticks.flatMap(({ label, context }) => (label ? [[label, context].filter(Boolean).join(" ")] : []));
const positiveInterval = fc
  .tuple(
    fc.integer({ min: -280, max: 280 }),
    fc.double({ min: 1, max: 10, noNaN: true }),
    fc.double({ min: -9, max: 9, noNaN: true }),
  )
  .map(([exponent, mantissa, width]) => [mantissa * 10 ** exponent, mantissa * 10 ** exponent * (1 + 10 ** width)]);

test("on any scale and range, ticks lie inside and their labels differ", () => {
  fc.assert(
    fc.property(positiveInterval, fc.constantFrom(...TRANSFORM_KINDS), ([low, high], kind) => {
      const ticks = numberTicks([low, high], 6, transformOf(kind, low)).filter(({ label }) => label);
      expect(ticks.length).toBeGreaterThan(1);
      expect(ticks.every(({ value }) => value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9))).toBe(true);
      expect(new Set(labelsOf(ticks)).size).toBe(ticks.length);
    }),
    { numRuns: 400 },
  );
});

test("a count gives exactly that many levels, inside the range", () => {
  fc.assert(
    fc.property(
      positiveInterval,
      fc.constantFrom(...TRANSFORM_KINDS),
      fc.integer({ min: 1, max: 200 }),
      ([low, high], kind, count) => {
        const levels = levelsOf({ by: "count", count }, [low, high], undefined, transformOf(kind, low));
        expect(levels).toHaveLength(count);
        expect(levels[0] > low && levels.at(-1) < high).toBe(true);
      },
    ),
    { numRuns: 400 },
  );
});

test.each([
  [
    { by: "auto" },
    [271.2, 304.7],
    [272, 274, 276, 278, 280, 282, 284, 286, 288, 290, 292, 294, 296, 298, 300, 302, 304],
  ],
  [{ by: "count", count: 4 }, [0.03, 0.47], [0.1, 0.2, 0.3, 0.4]],
  [{ by: "step", step: 0.25 }, [-0.3, 0.75], [-0.25, 0, 0.25, 0.5]],
  [{ by: "list", values: [3, 1, 3] }, [0, 1], [1, 3]],
  [{ by: "percentiles", values: [10, 50] }, [0, 100], [10, 50]],
])("levels %o", (rule, range, expected) =>
  expect(levelsOf(rule, range, statisticsOf(linspace(0, 100, 101)), LINEAR)).toEqual(expected),
);

test("the automatic range leaves out an outlier, and keeps an honest peak", () => {
  expect(robustRange(statisticsOf([...linspace(0, 10, 1000), 1e30]), LINEAR)[1]).toBeLessThan(11);
  expect(robustRange(statisticsOf(linspace(-5, 5, 1001).map((x) => Math.exp(-x * x))), LINEAR)[1]).toBe(1);
});

test("numbers are written as people write them", () => {
  expect([0.30000000000000004, -1e-7, 2.5e9, 123456789].map((value) => formatNumber(value, 9))).toEqual([
    "0.3",
    "−10⁻⁷",
    "2.5×10⁹",
    "123456789",
  ]);
  expect(formatTogether([-0.5, 0, 0.5, 1])).toEqual(["−0.5", "0.0", "0.5", "1.0"]);
  expect(formatTogether([1e9 + 0.25, 1e9 + 0.5])).toEqual(["1000000000.25", "1000000000.50"]);
});

test("time ticks follow the calendar", () => {
  const days360 = parseCfTime("days since 2001-01-01", "360_day");
  expect(timeTicks([0, 100], 4, days360).map(({ value }) => value)).toEqual([0, 30, 60, 90]);
  expect(labelsOf(timeTicks([-0.3, 0.3], 3, days360))).toEqual(["18:00 2000-12-30", "00:00 2001-01-01", "06:00"]);
  expect(labelsOf(timeTicks([0, 36_000], 2, days360))).toEqual(["2050", "2100"]);
});
