import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expandLzo } from "../../src/formats/hdf5/lzo.ts";
import { exactLabels, typeDetail } from "../../src/model/data-type.ts";
import { ancestorsOf, baseName, MAX_DEPTH } from "../../src/model/path.ts";
import { whole } from "../../src/model/selection.ts";
import { walk } from "../../src/model/walk.ts";
import { attributeDatum, datumOf } from "../../src/time/datum-of.ts";
import { isopleth } from "../support/cli.js";
import { changedCopy, fixture, open, scratch, upTo, valuesAt } from "../support/files.js";

const [TYPES, PYTABLES] = ["rare-types", "pytables"].map((name) => fixture(`hdf5/${name}.h5`));
const attributeOf = (source, path, name) => source.describe(path).attributes.find((found) => found.name === name);

async function rawAt(file, path) {
  const source = await open(file);
  const { shape, type } = source.describe(path);
  return (await source.read(path, shape.map(whole))).map((value) => datumOf(value, type, true));
}

test.each([
  ["tagged", 'opaque(2, "two bytes")', "01fe"],
  [
    "wide_enum",
    "enum<uint64> {mid = 2147483648, next = 18446744073709551614, top = 18446744073709551615}",
    "18446744073709551614",
  ],
  ["padded", "string(8)", "ab\0\0ef"],
  ["terminated", "string(8)", "ab"],
  ["spaced", "string(8)", "a b"],
  ["five_bits", "int32", -3],
  ["stale", "region reference", "(reference to nothing: 0102030405060708090a0b0c)"],
])("%s is %s, as a dataset and as an attribute", async (name, type, value) => {
  const source = await open(TYPES);
  const attribute = attributeOf(source, "/", name);
  expect([source.describe(`/${name}`).type, attribute.type].map(typeDetail)).toEqual([type, type]);
  expect([...(await valuesAt(TYPES, name)), attributeDatum(attribute)]).toEqual([value, value]);
});

test("an enum's labels are exact beyond 2^53", async () =>
  expect(exactLabels((await open(TYPES)).describe("/wide_enum").type).at(-1)).toEqual([2n ** 64n - 1n, "top"]));

test("a virtual dataset may hold strings, and big-endian rows", async () => {
  expect(await valuesAt(TYPES, "virtual_words[::2]")).toEqual(["a", "bc"]);
  expect(await valuesAt(TYPES, "virtual_swapped")).toEqual([{ n: 1, x: 2.5 }]);
});

describe("references", () => {
  test("a region has its points or blocks", async () =>
    expect(await rawAt(TYPES, "/regions")).toEqual([
      "/cube (2 elements) [1,2] [5,0]",
      "/cube (4 elements) [0:1,1:3] [2:3,1:3]",
      "/cube (24 elements)",
    ]));

  test("those of HDF5 1.12 lead to objects, regions, attributes and other files", async () =>
    expect(await rawAt(fixture("hdf5/references.h5"), "/references")).toEqual([
      "/group",
      "/group/grid (2 elements) [5,0] [1,2]",
      "/group/grid (4 elements) [0:1,1:3] [2:3,1:3]",
      "/group/grid (7 elements) [0:1,0:1] [3:5,1:4]",
      "attribute units of /group/grid",
      "linked.h5:/group/row",
      null,
    ]));
});

test.each(["shared-messages", "short-addresses", "cache-image"])(
  "a file with %s reads like any other",
  async (name) => {
    const file = fixture(`hdf5/${name}.h5`);
    const source = await open(file);
    expect(source.describe("/two")).toMatchObject({ namedType: "/pair", chunks: [1], shape: [2] });
    expect(await valuesAt(file, "two")).toEqual([
      { n: 258, word: "a" },
      { n: -2, word: "bc" },
    ]);
    expect(await valuesAt(file, "plain[1]")).toEqual([10, 11, 12]);
    expect(attributeOf(source, "/two", "a9")).toMatchObject({ shape: [2, 2], values: Int16Array.of(9, 10, 19, 20) });
    expect(attributeOf(source, "/plain", "next")).toMatchObject({ shape: [], values: ["/two"] });
  },
);

test("large groups keep their order, and large attributes their values", async () => {
  const source = await open(fixture("hdf5-limits/crowded.h5"));
  const names = (count) => upTo(count).map((i) => `n${String(i).padStart(3, "0")}`);
  expect(source.children("/ordered").map(baseName)).toEqual(names(700).reverse());
  expect(source.children("/compressed").map(baseName)).toEqual(names(40));
  expect([...attributeOf(source, "/value", "large").values]).toEqual(upTo(1200));
});

test.each(["OHDR", "FRHP", "FHIB", "FHDB", "BTHD", "BTIN", "BTLF"])("a changed bit in %s is found", async (mark) => {
  const path = changedCopy("hdf5-limits/crowded.h5", `${mark}.h5`, (bytes) => {
    const pastRoot = 100;
    for (let at = bytes.indexOf(mark, pastRoot); at > 0; at = bytes.indexOf(mark, at + 1)) bytes[at + 20] ^= 1;
    return bytes;
  });
  const errors = [...walk(await open(path), "/")].flatMap(({ entry }) => entry.error ?? []);
  expect(errors).toContain("the file is damaged: a checksum of its structure does not match");
});

test.each(["gzip", "checked", "both", "reversed"])("a group's filters, %s, hide no link", async (group) => {
  const file = fixture("hdf5-limits/filtered-groups.h5");
  expect((await open(file)).children(`/${group}`)).toHaveLength(11);
  expect(await valuesAt(file, `${group}/long`)).toEqual([7]);
});

test.each([
  ["whole", "1008000004000000", 4, 8, /larger than the space/],
  ["chunked", "1000000004000000", 4, 8, /does not match/],
  ["real", "11203f0008000000", 2, 62, /fields overlap/],
  ["rows", "620000000000000002", 8, 1, /members overlap/],
  ["rows", "1603000006000000", 0, 0x17, /reference is of no known kind/],
])("a type of %s that contradicts itself or its data is damaged", async (name, mark, offset, value, message) => {
  const path = changedCopy("hdf5-limits/unchecked.h5", `${mark}.h5`, (bytes) => {
    bytes[bytes.indexOf(mark, 0, "hex") + offset] = value;
    return bytes;
  });
  await expect(valuesAt(path, name)).rejects.toThrow(message);
});

test("a damaged cache image is not passed over", async () => {
  const path = changedCopy("hdf5/cache-image.h5", "image.h5", (bytes) =>
    bytes.fill(0, bytes.indexOf("MDCI"), bytes.indexOf("MDCI") + 1),
  );
  await expect(open(path)).rejects.toThrow(/lacks its mark, MDCI/);
});

test("strings may share their bytes, in a small heap", async () =>
  expect(await valuesAt(fixture("hdf5/small-heap.h5"), "words")).toEqual(["one", "two", "one"]));

test.skipIf(process.platform === "win32")("a file opens through a symbolic link", async () => {
  symlinkSync(TYPES, scratch("alias.h5"));
  expect(await valuesAt(scratch("alias.h5"), "five_bits")).toEqual([-3]);
});

test.each(["little", "big"])("PyTables' %s-endian times are seconds", async (order) => {
  expect(await valuesAt(PYTABLES, `seconds_${order}`)).toEqual([-5, 1178896298]);
  expect(await valuesAt(PYTABLES, `rows_${order}.at`)).toEqual([1178896298.25, -1.5]);
});

describe("LZO", () => {
  test.each([
    ["mixed_lzo", "mixed_gzip"],
    ["halves_lzo", "halves"],
  ])("%s equals %s", async (packed, plain) =>
    expect(await valuesAt(PYTABLES, packed)).toEqual(await valuesAt(PYTABLES, plain)),
  );

  test("a chunk that expands to too little is an error, not zeros", () =>
    expect(valuesAt(PYTABLES, "short_lzo")).rejects.toThrow(/chunk is damaged/));

  test.each([
    [[0x13, 1], /has no end/],
    [[0x13, 1, 2], /has no end/],
    [[0x13, 1, 2, 0x40, 9, 0x11, 0, 0], /before its start/],
    [[0x13, 1, 2, 0x11, 0, 0, 7], /past its end/],
  ])("the stream %j is refused", (bytes, message) => expect(() => expandLzo(Uint8Array.from(bytes))).toThrow(message));
});

describe("limits", () => {
  const DEEP = fixture("hdf5-limits/deep.h5");

  test("the deepest level is read, and the next is refused", async () => {
    const last = `${"/g".repeat(MAX_DEPTH - 1)}/last`;
    expect(await valuesAt(DEEP, last)).toEqual([1, 2]);
    expect(ancestorsOf(last)).toHaveLength(MAX_DEPTH);
    const source = await open(DEEP);
    expect(() => source.entry("/g".repeat(100_000))).toThrow(/nested more than 1024 deep/);
    expect(() => [...walk(source, "/")]).toThrow(/nested more than 1024 deep/);
  });

  test("a path's ancestors do not depend on the path before it", () =>
    expect(
      ["/a/b/c", "/a/bc/d", "/a/bc", "/ab/c", "/", "/a", "/a/b/c"].map((path) => ancestorsOf(path).join(" ")),
    ).toEqual(["/ /a /a/b", "/ /a /a/bc", "/ /a", "/ /ab", "", "/", "/ /a /a/b"]));

  test("a part of a family of files is unsupported, not damaged", () =>
    expect(open(fixture("hdf5-limits/family0.h5"))).rejects.toThrow(/^it is one part .* not supported/));
});

test("info tells the shape of an attribute that is a matrix", async () => {
  const [text, json] = await Promise.all(
    [[], ["--json"]].map((flags) => isopleth("info", fixture("hdf5/types.h5"), "--depth", "0", ...flags)),
  );
  expect(text.stdout).toContain("@matrix (2 × 2) = [0, 1, 10, 11]");
  const [root] = JSON.parse(json.stdout).nodes;
  expect([root.attributes.matrix, root.attributeShapes]).toEqual([[0, 1, 10, 11], { matrix: [2, 2] }]);
});
