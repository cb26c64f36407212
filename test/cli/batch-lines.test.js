import fc from "fast-check";
import { expect, test } from "vitest";
import { argumentsOf, linesOf } from "../../src/cli/batch-lines.ts";
import { collected } from "../../src/model/in-turn.ts";

const ENCODERS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
];

async function* inChunks(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

const linesIn = (bytes, size = 2 ** 16) => collected(linesOf(inChunks(bytes, size)));

test("arguments and line numbers survive any encoding, line ending and cut into chunks", () => {
  const row = fc.option(fc.array(fc.constantFrom("a b", "°C", "風🌧", 'x"\n', "\u2028", "C:\\data")));
  const ending = fc.constantFrom("\n", "\r\n", "\r");
  const form = [fc.constantFrom(...ENCODERS), fc.constantFrom("", "\ufeff"), ending, fc.boolean()];
  return fc.assert(
    fc.asyncProperty(
      fc.array(row),
      ...form,
      fc.integer({ min: 1, max: 9 }),
      async (rows, encode, mark, end, isEnded, size) => {
        const text = rows.map((items) => (items ? JSON.stringify(items) : " \t")).join(end);
        const lines = await linesIn(encode(mark + text + (isEnded && rows.length ? end : "")), size);
        expect(lines.map((line) => [line.number, argumentsOf(line)])).toEqual(
          rows.map((items, index) => [index + 1, items]).filter(([, items]) => items),
        );
      },
    ),
  );
});

test("a number stands for its text", () => {
  expect(argumentsOf({ text: '["--levels", 12, "--fps", 0.5]' })).toEqual(["--levels", "12", "--fps", "0.5"]);
});

test.each([
  ["a.nc /t -o a.png", /not valid JSON.*a line must be such as/],
  ['{"file": "a.nc"}', /must be an array of arguments/],
  ['["a.nc", null]', /argument 2 must be a text or a number/],
  ['["--title", "caf\xe9"]', /not Unicode text/],
  [`["${"x".repeat(2 ** 21)}"]`, /longer than 1048576 characters/],
])("bad line %# is refused with its cause, and the next is read", async (text, cause) => {
  const [bad, next] = await linesIn(Buffer.from(`${text}\n["b.nc"]`, "latin1"));
  expect(() => argumentsOf(bad)).toThrow(cause);
  expect([next.number, argumentsOf(next)]).toEqual([2, ["b.nc"]]);
});
