import fc from "fast-check";
import { expect, test } from "vitest";
import { TextBuilder } from "../../src/cli/text-builder.ts";
import { datumJson, datumText, shortestFloat32 } from "../../src/model/datum.ts";

const builder = new TextBuilder();

function built(items) {
  for (const item of items) typeof item === "number" ? builder.number(item) : builder.text(item);
  return builder.take();
}

const decimal = fc
  .tuple(fc.oneof(fc.integer(), fc.constantFrom(1, 9, 999_999_999)), fc.integer({ min: -35, max: 35 }))
  .map(([digits, power]) => Number(`${digits}e${power}`));
const number = fc.oneof(decimal, fc.double(), fc.maxSafeInteger(), fc.constantFrom(0, -0, 2 ** 31, -(2 ** 31)));

test("a number is written as JSON has it", () => {
  fc.assert(
    fc.property(number, (value) => built([value]) === datumJson(value)),
    { numRuns: 50_000 },
  );
});

test("a float32 is written as JSON has its shortest decimal", () => {
  const single = number.map(Math.fround).filter(Number.isFinite);
  const writesShortest = (value) => {
    builder.number(value, true);
    return builder.take() === datumJson(shortestFloat32(value));
  };
  fc.assert(fc.property(single, writesShortest), { numRuns: 50_000 });
});

test("a list of long numbers is written as each would be, or not at all", () => {
  fc.assert(
    fc.property(fc.array(number, { maxLength: 3 }), fc.constantFrom(",", ", ", " "), (rest, separator) => {
      const values = [Math.PI, ...rest];
      const isWritten = builder.longNumbers(Float64Array.from(values), separator);
      expect(builder.take()).toBe(isWritten ? values.map(datumJson).join(separator) : "");
      expect(isWritten || rest.length > 0).toBe(true);
    }),
    { numRuns: 2000 },
  );
});

test("numbers and texts of any kind and amount keep their order", () => {
  const item = fc.oneof(number, fc.string({ maxLength: 40, size: "max" }), fc.string({ unit: "binary" }));
  fc.assert(fc.property(fc.array(item), (items) => built(items) === items.map(datumText).join("")));
  const many = Array.from({ length: 100_000 }, (_, i) => (i % 3 ? -1e-6 - i / 7e12 : ", "));
  expect(built(many)).toBe(many.map(datumText).join(""));
});
