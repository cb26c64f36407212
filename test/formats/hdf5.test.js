import { describe, expect, test } from "vitest";
import { typeName } from "../../src/model/data-type.ts";
import { walk } from "../../src/model/walk.ts";
import { attributeDatum } from "../../src/time/datum-of.ts";
import { changedCopy, fixture, open, ramp, upTo, valuesAt } from "../support/files.js";

const [TYPES, FILTERS, LINKS, NAMES] = ["types", "filters", "links", "names"].map((name) => fixture(`hdf5/${name}.h5`));
const attributesOf = (node) =>
  Object.fromEntries(node.attributes.map((attribute) => [attribute.name, attributeDatum(attribute)]));

describe.each(["", "_be"])("numbers%s", (suffix) => {
  const tiny = 2 ** -24;
  test.each([
    ["i1", [-128, 1, 127]],
    ["i2", [-32768, 1, 32767]],
    ["i4", [-2147483648, 1, 2147483647]],
    ["i8", ["-9223372036854775808", 1, "9223372036854775807"]],
    ["u1", [0, 1, 255]],
    ["u2", [0, 1, 65535]],
    ["u4", [0, 1, 4294967295]],
    ["u8", [0, 1, "18446744073709551615"]],
    ["f2", [-1.5, tiny, -0, "Infinity", "NaN"]],
    ["f4", [-1.5, 5.9604645e-8, -0, "Infinity", "NaN"]],
    ["f8", [-1.5, tiny, -0, "Infinity", "NaN"]],
    [
      "complex",
      [
        { real: 3, imag: 4 },
        { real: -0, imag: -1 },
      ],
    ],
    ["enum", [300, 1]],
    ["with_enum", [{ a: 1, e: 300, z: 2.5 }]],
  ])("%s", async (name, expected) => expect(await valuesAt(TYPES, name + suffix)).toEqual(expected));
});

test.each([
  ["long_double", "float128", [1.5, -1e100]],
  ["bfloat16", "float16", [1.5, -(2 ** 100)]],
  ["twelve_bits", "int16", [-2048, -1, 2047]],
  ["bool", "bool", [true, false]],
  ["fixed", "string", ["ab", "café", "é"]],
  ["strings", "string", ["", "naïve ☃", "=1+1"]],
  ["opaque", "opaque", ["01fe"]],
  ["bitfield", "bitfield16", [1, 0x8002]],
  ["scalar", "float64", [42.5]],
  ["null", "float32", []],
  ["empty", "float64", []],
  [
    "mixed_order",
    "compound",
    [
      { x: 258, y: 1.5 },
      { x: -2, y: 2.5 },
    ],
  ],
  [
    "arrays",
    "int16[3]",
    [
      [0, 1, 2],
      [10, 11, 12],
    ],
  ],
  ["ragged", "vlen<float64>", [[1], [], [2, 3]]],
  ["references", "object reference", ["/cube", null]],
  ["regions", "region reference", ["/cube (24 elements)"]],
  [
    "nested",
    "compound",
    [
      {
        id: "9223372036854775808",
        inner: {
          v: [
            [1, 2],
            [3, 4],
          ],
          s: "one",
        },
      },
      {
        id: 2,
        inner: {
          v: [
            [5, 6],
            [7, 8],
          ],
          s: "two",
        },
      },
    ],
  ],
])("%s is %s", async (name, type, expected) => {
  expect(typeName((await open(TYPES)).describe(`/${name}`).type)).toBe(type);
  expect(await valuesAt(TYPES, name)).toEqual(expected);
});

test("members and parts read like datasets", async () => {
  expect(await valuesAt(TYPES, "/nested.inner.v[1,:,0]")).toEqual([5, 7]);
  expect(await valuesAt(TYPES, "/arrays.items[:,-1]")).toEqual([2, 12]);
  expect(await valuesAt(TYPES, "/complex_be.abs")).toEqual([5, 1]);
  expect((await valuesAt(TYPES, "/complex.phase"))[1]).toBeCloseTo(-Math.PI / 2, 6);
});

test("attributes, named types and storage are described", async () => {
  const source = await open(TYPES);
  expect(attributesOf(source.describe("/"))).toEqual({
    big: "18446744073709551615",
    matrix: [0, 1, 10, 11],
    none: [],
    text: "naïve",
  });
  expect(source.describe("/named").kind).toBe("type");
  expect(source.describe("/null").shape).toBeNull();
  expect(source.describe("/f4_be").encodings).toEqual(["big-endian"]);
  expect((await open(FILTERS)).describe("/shuffle")).toMatchObject({
    encodings: ["shuffle", "gzip"],
    chunks: [10, 10],
  });
});

describe("filters", () => {
  const grid = ramp(upTo(20), upTo(10));
  test.each([
    "gzip",
    "shuffle",
    "fletcher32",
    "scale-offset",
    "szip",
    "lzf",
    "blosc",
    "bitshuffle",
    "lz4",
    "bzip2",
    "zfp",
    "zstd",
  ])("%s", async (name) => expect(await valuesAt(FILTERS, name)).toEqual(grid.map((value) => value >> 3)));
  test("n-bit keeps the sign", async () =>
    expect(await valuesAt(FILTERS, "n-bit")).toEqual(grid.map((value) => value - 100)));
  test("blosc2", async () => expect(await valuesAt(fixture("hdf5/blosc2.h5"), "blosc2")).toEqual(upTo(20_000)));

  test.each([
    ["bad_checksum", /Fletcher32 checksum/],
    ["bad_gzip", /compressed chunk is damaged/],
  ])("%s fails, in its bad chunk alone", async (name, message) => {
    await expect(valuesAt(FILTERS, name)).rejects.toThrow(message);
    expect(await valuesAt(FILTERS, `${name}[:10]`)).toEqual(grid.slice(0, 100));
  });
  test("a filter that we lack is named, however often it is tried", async () => {
    for (let i = 0; i < 1200; i++) await expect(valuesAt(FILTERS, "unknown")).rejects.toThrow(/needs filter 399/);
    expect(await valuesAt(FILTERS, "gzip[19,9]")).toEqual([24]);
  });
});

describe("links and other files", () => {
  test.each([
    ["/soft/relative", [0, 1, 2, 3]],
    ["/a/loop/loop/data", [0, 1, 2, 3]],
    ["/external/row", [1, 2, 3, 4]],
    ["/virtual[1]", [1, 2, 3, 4]],
    ["/virtual_missing[0]", [1, 2, 3, 4]],
    ["/outside", [0, 1, 2, 3]],
  ])("%s leads to its values", async (address, expected) => expect(await valuesAt(LINKS, address)).toEqual(expected));

  test.each([
    ["/dangling", /target \/nowhere is not in the file/],
    ["/circular", /form a loop/],
    ["/external_missing", /absent.h5 is missing/],
    ["/virtual_missing", /source file absent.h5 is missing/],
    ["/outside_missing", /absent.raw is missing/],
    ["/outside_short", /outside.raw is cut short/],
  ])("%s is an error, not zeros", (address, message) => expect(valuesAt(LINKS, address)).rejects.toThrow(message));

  test("a walk ends, and shows each second name as a link", async () => {
    const links = Object.fromEntries([...walk(await open(LINKS), "/")].map(({ entry }) => [entry.path, entry.link]));
    expect(links["/a/loop"]).toEqual({ type: "hard", target: "/a" });
    expect(links["/b/same"]).toEqual({ type: "hard", target: "/a/data" });
    expect(links["/external"]).toEqual({ type: "external", file: "linked.h5", target: "/group" });
    expect(links).not.toHaveProperty("/soft/data");
  });
});

test("names that are not UTF-8 are Latin-1, and a typed path wins over an index", async () => {
  const source = await open(NAMES);
  expect(source.summary.facts).toContainEqual(["User block", "1.02 kB"]);
  expect(attributesOf(source.describe("/café"))).toEqual({ unité: "°C" });
  expect(await valuesAt(NAMES, "/café/température très longue")).toEqual([1, 2]);
  expect(await valuesAt(NAMES, "x[0]")).toEqual([4, 5, 6, 14, 15, 16]);
  expect(await valuesAt(NAMES, "x[1]")).toEqual([11, 12, 13]);
});

test("a cut-off tail fails on the dataset that lies there", async () => {
  const path = changedCopy("hdf5/tail.h5", "coupé à la fin.h5", (bytes) => bytes.subarray(0, -5000));
  expect((await open(path)).summary.damage).toMatch(/cut short/);
  expect(await valuesAt(path, "early")).toEqual([0, 1, 2, 3]);
  await expect(valuesAt(path, "late")).rejects.toThrow(/cut short/);
});
