import fc from "fast-check";
import { expect, test } from "vitest";
import { formatIndex, hyperslabPicks, parseIndex, pickedShape } from "../../src/model/address.ts";
import { collected } from "../../src/model/in-turn.ts";
import { readPickedSlabs } from "../../src/model/read-picks.ts";
import { ramp, upTo } from "../support/files.js";

const indicesOf = ({ start, count, step, block = 1 }) =>
  upTo(count).flatMap((i) => upTo(block).map((j) => start + i * step + j));

// As Python gives them for list(range(10)).
test.each([
  ["2:5", [2, 3, 4]],
  ["-3:", [7, 8, 9]],
  ["::4", [0, 4, 8]],
  ["::-3", [9, 6, 3, 0]],
  ["7:2:-2", [7, 5, 3]],
  ["-100:2", [0, 1]],
  ["100::-4", [9, 5, 1]],
  ["5:2", []],
  ["-1", [9]],
])("[%s] picks as NumPy does", (index, expected) => expect(indicesOf(parseIndex(index, [10])[0])).toEqual(expected));

test("an integer drops its dimension, and an ellipsis stands for the rest", () => {
  expect(pickedShape(parseIndex("1,...,0:2", [3, 4, 5, 6]))).toEqual([4, 5, 2]);
});

test.each([
  ["10", /index 10 is outside dimension 0, of size 10/],
  ["1,2", /2 places/],
  ["a", /"a" in the index is not a whole number/],
  ["::0", /cannot be 0/],
])("[%s] is refused with its cause", (index, message) => expect(() => parseIndex(index, [10])).toThrow(message));

const SHAPE = [5, 9, 8];
const bound = fc.option(fc.integer({ min: -12, max: 12 }), { nil: "" });
const term = fc.tuple(bound, bound, fc.constantFrom(1, 2, 3, -1, -2)).map((parts) => parts.join(":"));
const readRamp = (selection) => {
  expect(selection.every(({ step }) => step > 0)).toBe(true);
  return Int32Array.from(ramp(...selection.map(indicesOf)));
};
const readAll = async (picks, limit) =>
  (await collected(readPickedSlabs(readRamp, picks, limit))).flatMap((slab) => [...slab]);

test("any slice reads the elements that it names, in slabs of any size, and survives formatting", async () => {
  await fc.assert(
    fc.asyncProperty(fc.tuple(term, term, term), fc.integer({ min: 1, max: 400 }), async (terms, limit) => {
      const picks = parseIndex(terms.join(), SHAPE);
      expect(await readAll(picks, limit)).toEqual(ramp(...picks.map(indicesOf)));
      if (picks.every(({ count }) => count))
        expect(parseIndex(formatIndex(picks, SHAPE), SHAPE).map(indicesOf)).toEqual(picks.map(indicesOf));
    }),
  );
});

test("any hyperslab reads its blocks", async () => {
  const three = (max, min = 0) => fc.array(fc.integer({ min, max }), { minLength: 3, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(
      three(2),
      three(3, 1),
      three(2),
      fc.integer({ min: 1, max: 400 }),
      async (offset, block, gaps, limit) => {
        const picks = hyperslabPicks({ offset, block, stride: block.map((size, dim) => size + gaps[dim]) }, SHAPE);
        expect(await readAll(picks, limit)).toEqual(ramp(...picks.map(indicesOf)));
      },
    ),
  );
  expect(() => hyperslabPicks({ offset: [8], count: [3] }, [10])).toThrow(/ends at 11/);
  expect(() => hyperslabPicks({ stride: [1], block: [2] }, [10])).toThrow(/overlap/);
});
