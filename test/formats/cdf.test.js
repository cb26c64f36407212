import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expandBlock } from "../../src/formats/cdf/compression/methods.ts";
import { vaxFloats } from "../../src/formats/cdf/vax-float.ts";
import { DataError } from "../../src/model/errors.ts";
import { attributeDatum } from "../../src/time/datum-of.ts";
import { changedCopy, fixture, open, upTo, valuesAt } from "../support/files.js";

const TYPES = fixture("cdf/types.cdf");

test.each([
  ["int64", ["9223372036854775807", "-9007199254740993"]],
  ["text", ["one", "zwö", "été"]],
  ["a∕b", [7]],
  ["epoch", ["2000-01-01T00:00:00.123", null]],
  ["epoch16", ["2000-01-01T00:00:00.123456789012", null]],
  ["tt2000", ["2016-12-31T23:59:59.999999999", "2016-12-31T23:59:60.000000000", "2017-01-01T00:00:00.000000000", null]],
  ["padded", [-5, 11, 12, -5, -5, -5, 16, 17]],
  ["default_pad", [null, 11, 12, null, null, null, 16, 17]],
  ["previous", [-5, 11, 12, 12, 12, 12, 16, 17]],
  ["previous[::2]", [-5, 12, 12, 16]],
  ["no_records", []],
])("%s", async (address, expected) => expect(await valuesAt(TYPES, address)).toEqual(expected));

test("raw times are the stored numbers", async () =>
  expect(await valuesAt(TYPES, "epoch", true)).toEqual([63_113_904_000_123, -1e31]));

test("global attributes keep all their entries", async () => {
  expect((await open(TYPES)).describe("/").attributes.map(attributeDatum)).toEqual([
    ["first", "second"],
    [3, "four", [5, 6.5]],
  ]);
});

test("r-variables lose the dimensions that do not vary, and padded names are found without their blanks", async () => {
  const path = fixture("cdf/v2.7-column-big.cdf");
  const source = await open(path);
  expect(source.summary).toMatchObject({ format: "CDF", version: "2.7.0" });
  expect(source.describe("/LONGITUD").shape).toEqual([4]);
  expect(await valuesAt(path, "LATITUDE")).toEqual([-10, 0, 10]);
  expect(["/cube", "/cube_r"].map((name) => source.describe(name).attributes[0].values)).toEqual([["m"], ["s"]]);
});

test("adaptive Huffman follows the writer through its rescaling", async () => {
  expect(await valuesAt(fixture("cdf/adaptive-long.cdf"), "long")).toEqual(upTo(70_000).map((i) => (i * i) % 23));
});

test("a file whose checksum fails gives no values", async () => {
  expect((await open(fixture("cdf/checksum.cdf"))).summary.facts).toContainEqual(["Checksum", "MD5, matches"]);
  const path = changedCopy("cdf/checksum.cdf", "flipped.cdf", (bytes) => bytes.fill(1, 400, 401));
  await expect(valuesAt(path, "cube")).rejects.toThrow(/MD5 checksum does not match/);
});

test("records that link to themselves are refused", async () => {
  const path = changedCopy("cdf/checksum.cdf", "loop.cdf", (bytes) => {
    const variable = bytes.readBigInt64BE(Number(bytes.readBigInt64BE(20)) + 20);
    bytes.writeBigInt64BE(variable, Number(variable) + 12);
    return bytes;
  });
  await expect(open(path)).rejects.toThrow(/zVDR records form a loop/);
});

test("VAX floats", () => {
  expect([...vaxFloats(Uint8Array.of(0x80, 0x40, 0, 0, 0x20, 0xc1, 0, 0, 0, 0, 0, 0), 4, 8)]).toEqual([1, -2.5, 0]);
  expect([...vaxFloats(Uint8Array.of(0x80, 0x40, 0, 0x80, 0, 0, 0, 0), 8, 8)]).toEqual([1 + 2 ** -8]);
  expect([...vaxFloats(Uint8Array.of(0x10, 0x40, 0, 0, 0, 0, 0, 0), 8, 11)]).toEqual([1]);
});

const method = (code) => ({ code, name: String(code) });
const zeroRich = fc
  .array(
    fc.oneof(
      fc.nat(600).map((length) => Array(length).fill(0)),
      fc.array(fc.nat(255)),
    ),
    { minLength: 1 },
  )
  .map((runs) => Buffer.from([7, 7, ...runs.flat()]));
const encodeRle = (bytes) =>
  Buffer.from(
    bytes.toString("latin1").replace(/\0{1,256}/g, (run) => `\0${String.fromCharCode(run.length - 1)}`),
    "latin1",
  );

test.each([
  ["RLE", 1, encodeRle],
  ["gzip", 5, gzipSync],
])("%s restores any bytes, and stops at the declared size", (_, code, encode) => {
  fc.assert(
    fc.property(zeroRich, (bytes) => {
      expect(bytes.equals(expandBlock(method(code), encode(bytes), bytes.length))).toBe(true);
      expect(() => expandBlock(method(code), encode(bytes), bytes.length - 1)).toThrow(/past its declared/);
    }),
  );
});

test("no decompressor passes its limit or crashes on noise", () => {
  fc.assert(
    fc.property(fc.constantFrom(1, 2, 3, 5), fc.uint8Array({ maxLength: 600, size: "max" }), (code, noise) => {
      try {
        return expandBlock(method(code), noise, 500).length <= 500;
      } catch (error) {
        return error instanceof DataError;
      }
    }),
    { numRuns: 1000 },
  );
});
