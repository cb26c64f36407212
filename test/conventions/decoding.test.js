import fc from "fast-check";
import { expect, test } from "vitest";
import { Decoding } from "../../src/conventions/variable/decoding.ts";
import { float, integer } from "../../src/model/data-type.ts";
import { numberDatum } from "../../src/model/datum.ts";
import { Scratch } from "../../src/model/scratch.ts";

const KINDS = [
  [Int8Array, integer(1)],
  [Uint8Array, integer(1, false)],
  [Int16Array, integer(2)],
  [Uint16Array, integer(2, false)],
  [Int32Array, integer(4)],
  [Float32Array, float(4)],
  [Float64Array, float(8)],
];

const decodingOf = (type, attributes = []) => new Decoding({ attributes }, { path: "/v", type }, 1);

// Few different numbers, so that values often lie on a fill value or a limit.
const number = fc.oneof(fc.integer({ min: -4, max: 4 }), fc.constantFrom(-0, 0.1, 200, -999, 1e20, Number.NaN));
const attribute = (name, count) =>
  fc
    .tuple(fc.constantFrom(...KINDS), fc.array(number, { minLength: count, maxLength: count }))
    .map(([[Kind, type], values]) => ({ name, type, values: Kind.from(values) }));
const attributes = fc
  .tuple(
    ...[
      ...["_FillValue", "valid_min", "valid_max", "scale_factor", "add_offset"].map((name) => attribute(name, 1)),
      attribute("missing_value", 3),
      fc.constant({ name: "_Unsigned", type: { class: "string" }, values: ["true"] }),
    ].map((one) => fc.option(one, { freq: 2 })),
  )
  .map((list) => list.filter(Boolean));

test("a whole array decodes as each of its elements does", () => {
  const numbers = fc.array(number, { minLength: 1, maxLength: 30 });
  fc.assert(
    fc.property(fc.constantFrom(...KINDS), attributes, numbers, fc.boolean(), ([Kind, type], stated, list, long) => {
      const decoding = decodingOf(type, stated);
      const stored = Kind.from({ length: long ? 600 : list.length }, (_, i) => list[i % list.length]);
      const expected = Array.from(decoding.reinterpret(stored), (value) =>
        decoding.isMissing(value, 0) ? Number.NaN : decoding.unpack(value),
      );
      const decoded = Array.from(decoding.toFloats(stored, () => 0, new Scratch()));
      return decoded.every((value, i) => Object.is(value, expected[i])) && decoded.length === expected.length;
    }),
    { numRuns: 3000 },
  );
});

test("plain data tell missing values from stored NaN, as data do", () => {
  fc.assert(
    fc.property(fc.constantFrom(...KINDS), attributes, fc.array(number), ([Kind, type], stated, list) => {
      const decoding = decodingOf(type, stated);
      const { values, single, isMissing } = decoding.toPlainData(Kind.from(list), () => 0);
      const data = Array.from(values, (value, i) =>
        Number.isNaN(value) && isMissing(i) ? null : numberDatum(value, single),
      );
      expect(data).toEqual(decoding.toData(Kind.from(list), () => 0));
    }),
    { numRuns: 1000 },
  );
});

test("floats are decoded where they lie, and integers into the scratch memory", () => {
  const floats = Float32Array.of(1, 2);
  expect(decodingOf(float(4)).toFloats(floats, () => 0)).toBe(floats);
  const scratch = new Scratch();
  const { buffer } = scratch.array(Float32Array, 8);
  const decoded = decodingOf(integer(2)).toFloats(Int16Array.of(3, 4), () => 0, scratch.reclaim());
  expect(decoded.buffer).toBe(buffer);
  expect(Array.from(decoded)).toEqual([3, 4]);
});
