import fc from "fast-check";
import { expect, test } from "vitest";
import { MOMENTS_BLOCK, momentsOf } from "../../src/reader/requests/moments.ts";

const sample = fc.oneof(fc.integer({ min: -1000, max: 1000 }), fc.constantFrom(0, Number.NaN, Infinity, -Infinity));
const total = (values) => values.reduce((sum, value) => sum + value, 0);

test.each([Float32Array, Float64Array])("the moments of %o are those of its finite values", (Kind) => {
  const check = (values) => {
    const finite = values.filter(Number.isFinite);
    const { squares, ...exact } = momentsOf(Kind.from(values));
    expect(exact).toEqual({
      count: finite.length,
      sum: total(finite),
      min: Math.min(...finite),
      max: Math.max(...finite),
      minPositive: Math.min(...finite.filter((value) => value > 0)),
    });
    expect(squares).toBeCloseTo(total(finite.map((value) => (value - total(finite) / finite.length) ** 2)), 4);
  };
  check(Array.from({ length: MOMENTS_BLOCK }, (_, i) => 1e6 + (i % 7)));
  fc.assert(fc.property(fc.array(sample), check));
});
