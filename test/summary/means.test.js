import fc from "fast-check";
import { expect, test } from "vitest";
import { meanOver } from "../../src/summary/over-windows.ts";
import { windowsOf } from "../../src/summary/windows.ts";

const cellsOf = (count) => Array.from({ length: count }, (_, cell) => cell);

function evenWindows(count, pixel) {
  const lower = Float64Array.from(cellsOf(count));
  return windowsOf({ lower, upper: lower.map((edge) => edge + 1) }, pixel);
}

const side = fc.integer({ min: 1, max: 7 });
const pixel = fc.double({ min: 0.5, max: 5, noNaN: true });
const value = fc.oneof(
  { weight: 20, arbitrary: fc.integer({ min: -99, max: 99 }) },
  fc.constantFrom(Number.NaN, Number.POSITIVE_INFINITY),
);

test("a mean weighs each finite cell by its area under the pixel, in narrow windows and in wide ones", () => {
  const tables = fc.array(value, { minLength: 49, maxLength: 49 });
  fc.assert(
    fc.property(side, side, pixel, pixel, tables, (columns, rows, width, height, all) => {
      const values = Float64Array.from(all.slice(0, columns * rows));
      const means = meanOver({ values, columns }, [evenWindows(columns, width), evenWindows(rows, height)]);
      const overlap = (a, b, length) => (a === b ? 1 : Math.max(0, Math.min(1, length / 2 + 0.5 - Math.abs(a - b))));
      for (const cell of values.keys()) {
        let [sum, area] = [0, 0];
        for (const [other, held] of values.entries()) {
          const [row, otherRow] = [cell, other].map((at) => Math.floor(at / columns));
          const share = overlap(cell % columns, other % columns, width) * overlap(row, otherRow, height);
          if (Number.isFinite(held)) [sum, area] = [sum + share * held, area + share];
        }
        if (area > 1e-3) expect(means[cell]).toBeCloseTo(sum / area, 3);
      }
    }),
    { numRuns: 300 },
  );
});

test.for([1.19, 1.68, 4])("a plateau keeps its exact value under pixels of %d cells", (size) => {
  const values = new Float64Array(81).fill(0.1);
  expect(meanOver({ values, columns: 9 }, [evenWindows(9, size), evenWindows(9, size)])).toEqual(values);
});
