import fc from "fast-check";
import { expect, test } from "vitest";
import { csvRow } from "../../src/model/csv.ts";
import { datumJson, shortestFloat32 } from "../../src/model/datum.ts";

test("a float32 prints short and reads back as itself", () => {
  expect(shortestFloat32(Math.fround(27.31))).toBe(27.31);
  fc.assert(
    fc.property(fc.float({ noNaN: true }), (value) => Object.is(Math.fround(shortestFloat32(value)), value)),
    { numRuns: 2000 },
  );
});

test("JSON keeps every double, and the sign of zero", () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) =>
      Object.is(JSON.parse(datumJson(value)), value),
    ),
  );
  expect(Object.is(JSON.parse(datumJson(-0)), -0)).toBe(true);
});

test("text never becomes a formula in CSV, and numbers stay numbers", () => {
  const cells = ["=1+1", "@SUM(A1)", " +cmd", "-2+3", -5, "-9007199254740993", 'a,"b"', null];
  expect(csvRow(cells)).toBe(`'=1+1,'@SUM(A1),' +cmd,'-2+3,-5,-9007199254740993,"a,""b""",`);
});

test("a float32 gets the digits that printing and reading back would give it", () => {
  const byPrinting = (value) =>
    [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits))).find((rounded) => Math.fround(rounded) === value);
  const ofBits = fc.noBias(fc.integer()).map((bits) => new Float32Array(Int32Array.of(bits).buffer)[0]);
  // Short binary fractions lie on ties between decimals.
  const ofPowers = fc
    .tuple(fc.integer({ min: -(2 ** 24), max: 2 ** 24 }), fc.constantFrom(2, 10), fc.integer({ min: -30, max: 30 }))
    .map(([digits, base, power]) => Math.fround(digits * base ** power));
  const ordinary = fc.oneof(ofBits, ofPowers).filter((value) => Number.isFinite(value) && Math.abs(value) >= 1e-37);
  fc.assert(
    fc.property(ordinary, (value) => shortestFloat32(value) === byPrinting(value)),
    { numRuns: 50_000 },
  );
  const powersOfTwo = Array.from({ length: 250 }, (_, i) => 2 ** (i - 122));
  expect(powersOfTwo.map(shortestFloat32)).toEqual(powersOfTwo.map(byPrinting));
});
