import { copyFileSync, existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compareSources } from "../../src/convert/compare.ts";
import { writeSkeleton } from "../../src/formats/hdf5/skeleton.ts";
import { WritingSession } from "../../src/formats/hdf5/writing-session.ts";
import { halfBitsOf, isHalf } from "../../src/formats/write/half-float.ts";
import { float, integer } from "../../src/model/data-type.ts";
import { whole } from "../../src/model/selection.ts";
import { converted, datasetOf, QUIET, writeContent } from "../support/content.js";
import { fixture, open, scratch, upTo, valuesAt } from "../support/files.js";

const input = (name) => fixture(`writing/${name}`);
const text = (name, value) => ({ name, type: { class: "string" }, values: [value] });
const attributesOf = (node) => Object.fromEntries(node.attributes.map((attribute) => [attribute.name, attribute]));
const stored = async (source, path) => [...(await source.read(path, source.describe(path).shape.map(whole)))];
const OBJECT = { class: "reference", to: "object" };

let files = 0;
const written = async (target, datasets, options) =>
  open(await writeContent(scratch(`written-${files++}`), target, datasets, options));

function copyOf(name) {
  const copy = `copy-${files++}-${name}`;
  copyFileSync(input(name), scratch(copy));
  return copy;
}

describe.each(["hdf5", "netcdf4"])("in %s", (to) => {
  test.each([
    ["converted", ["/image", "/plain"], []],
    ["appended", ["/plain"], ["/image"]],
  ])("a dataset with a CLASS keeps its values, its attributes and its scales when %s", async (how, first, second) => {
    const output = await converted(input("scales.h5"), `${how}-${to}`, { to, addresses: first });
    if (second.length) await converted(input("scales.h5"), `${how}-${to}`, { addresses: second, existing: "append" });
    for (const path of ["/image", "/plain"]) expect(await valuesAt(output, path)).toEqual([1, 2, 3, 4, 5, 6]);
    const image = (await open(output)).describe("/image");
    expect(image.dims).toMatchObject([{ scale: "/y" }, { scale: "/x" }]);
    expect(attributesOf(image)).toMatchObject({ CLASS: { values: ["IMAGE"] }, NAME: { values: ["A picture"] } });
  });

  test("attributes may be large and many", async () => {
    const large = { name: "large", type: float(8), values: upTo(20_000) };
    const many = upTo(700).map((i) => text(`note ${699 - i}`, `number ${i}`));
    const source = await written(to, [datasetOf("/v", integer(4), [], [1], { attributes: many })], {
      attributes: [text("small", "é"), large, text("essay", "word ".repeat(30_000))],
    });
    const valuesIn = ({ attributes }) => attributes.map(({ name, values }) => [name, [...values]]);
    expect(valuesIn(source.describe("/v"))).toEqual(valuesIn({ attributes: many }));
    expect([...attributesOf(source.describe("/")).large.values]).toEqual(large.values);
  });

  test("an index of three levels finds every chunk", async () => {
    const values = upTo(131 * 65);
    const source = await written(to, [datasetOf("/v", integer(2), [131, 65], values)], { chunks: [2, 1] });
    expect(await stored(source, "/v")).toEqual(values);
  });

  test("the characters after a NUL are kept", async () => {
    const source = await written(to, [datasetOf("/t", { class: "string", length: 4 }, [2], ["a\0\0b", "c"])]);
    expect(await stored(source, "/t")).toEqual(to === "hdf5" ? ["a\0\0b", "c"] : [97, 0, 0, 98, 99, 0, 0, 0]);
  });

  test("an attribute that is split does not take another's name", async () => {
    const mixed = { name: "a", type: { class: "tuple", entries: [{ class: "string" }, float(8)] }, values: [["x", 2]] };
    const source = await written(to, [], { attributes: [mixed, text("a_1", "y")] });
    expect(source.describe("/").attributes.map(({ name, values }) => [name, values[0]])).toEqual([
      ["a", "x"],
      ["a_1_2", 2],
      ["a_1", "y"],
    ]);
  });

  test("what is only read rounded is refused", async () => {
    await expect(written(to, [datasetOf("/wide", float(16), [], [1])])).rejects.toThrow(/\/wide \(float128, .*rounded/);
  });
});

describe("HDF5", () => {
  test.each(["types.h5", "references.h5", "scales.h5"])("holds all of %s as it is", async (name) => {
    const [original, copy] = [await open(input(name)), await open(await converted(input(name), name))];
    expect(await compareSources(original, copy, { ...QUIET, tolerance: 0 })).toEqual([]);
    expect(copy.summary.format).toBe("HDF5");
    const factsOf = ({ type, shape, namedType, attributes }) => ({
      type,
      shape,
      namedType,
      attributes: attributesOf({ attributes: attributes.filter(({ name }) => name !== "REFERENCE_LIST") }),
    });
    for (const path of ["/", ...original.children("/")])
      expect(factsOf(copy.describe(path))).toEqual(factsOf(original.describe(path)));
  });

  test.each(["oldest", "latest", "user-block", "paged", "free-space", "narrow"])(
    "adds to a file of the kind %s",
    async (kind) => {
      const copy = copyOf(`base-${kind}.h5`);
      const addresses = ["/points", "/records", "/ragged", "/words"];
      await converted(input("types.h5"), copy, { addresses, existing: "append", compression: "gzip" });
      const output = await converted(input("scales.h5"), copy, { existing: "append" });
      for (const path of addresses)
        expect(await valuesAt(output, path)).toEqual(await valuesAt(input("types.h5"), path));
      expect(await valuesAt(output, "/old")).toEqual([1, 2, 3]);
    },
  );

  test("a reference to what is not written is refused by name", async () => {
    const path = scratch("lost.h5");
    await expect(writeContent(path, "hdf5", [datasetOf("/list", OBJECT, [2], ["/list", "/gone"])])).rejects.toThrow(
      "/list (a reference to /gone, which is not written)",
    );
    expect(existsSync(path)).toBe(false);
  });

  test("an object with two names may be referred to by its second", async () => {
    const source = await written(
      "hdf5",
      [datasetOf("/v", float(4), [], [1]), datasetOf("/r", OBJECT, [2], ["/g/same", "/g/same"])],
      {
        groups: ["/g"],
        links: [{ path: "/g/same", link: { type: "hard", target: "/v" } }],
      },
    );
    const { identity } = source.entry("/v");
    expect((await stored(source, "/r")).map((path) => source.entry(path).identity)).toEqual([identity, identity]);
  });

  test("a reference into a group with two names has one path, whatever was listed before", async () => {
    const output = await open(await converted(input("second-names.h5"), "second-names", { to: "hdf5" }));
    output.children("/z");
    expect(attributesOf(output.describe("/")).first.values).toEqual(["/a/d"]);
  });

  test("an empty dataset keeps the chunks that it is to grow by", async () => {
    const output = await open(await converted(input("second-names.h5"), "growing", { to: "hdf5" }));
    expect(output.describe("/empty").chunks).toEqual([512]);
  });

  test("a scale in a group with two names is written once", async () => {
    const scaleAt = (path) => datasetOf(path, float(4), [1], [5]);
    const user = datasetOf("/v", float(4), [1], [1], { dims: [{ scale: "/a/x" }] });
    const source = await written("hdf5", [scaleAt("/a/x"), scaleAt("/z/x"), user], {
      groups: ["/z"],
      links: [{ path: "/a", link: { type: "hard", target: "/z" } }],
    });
    expect(source.entry(source.describe("/v").dims[0].scale).identity).toBe(source.entry("/z/x").identity);
  });

  test("a 2-byte float that is no float16 widens", async () => {
    const source = await written("hdf5", [datasetOf("/b", float(2), [2], [1, 2 ** 100])]);
    expect([source.describe("/b").type, await stored(source, "/b")]).toEqual([float(4), [1, 2 ** 100]]);
  });

  test("every float16 gets its own bits", () => {
    const numberOf = (bits) => (bits < 1024 ? bits * 2 ** -24 : (1 + (bits % 1024) / 1024) * 2 ** ((bits >> 10) - 15));
    expect(upTo(0x7c00).filter((bits) => !isHalf(numberOf(bits)) || halfBitsOf(numberOf(bits)) !== bits)).toEqual([]);
    expect([-0, -2, Number.NEGATIVE_INFINITY].map(halfBitsOf)).toEqual([0x8000, 0xc000, 0xfc00]);
    expect([0.1, 65536, 2 ** -25].some(isHalf)).toBe(false);
  });
});

describe("NetCDF-4", () => {
  test("keeps the user types of a NetCDF-4 file", async () => {
    const original = await open(input("user-types.nc"));
    const copy = await open(await converted(input("user-types.nc"), "user-types.nc"));
    expect(await compareSources(original, copy, { ...QUIET, tolerance: 0 })).toEqual([]);
    expect(copy.describe("/inner/last").namedType).toBe("/wind_t");
  });

  test("gives HDF5's types a form and a name", async () => {
    const copy = await open(await converted(input("types.h5"), "types.nc"));
    const typeOf = (path) => copy.describe(path).namedType;
    expect(["/points", "/colours", "/ragged", "/stray"].map(typeOf)).toEqual([
      "/point",
      "/colours_t",
      "/ragged_t",
      undefined,
    ]);
    expect(attributesOf(copy.describe("/stray")).flag_meanings.values).toEqual(["red green blue"]);
    expect(copy.describe("/vectors")).toMatchObject({ type: float(4), shape: [2, 3] });
    expect(await stored(copy, "/vectors")).toEqual([1, 2, 3, 4, 5, 6]);
    expect((await stored(copy, "/records"))[1]).toEqual([-7n, [..."wxyz"], [0, 9], [7, 7, 7, 7, 7, 7], [-0, -3], 0]);
  });

  test("a made name avoids those that are taken", async () => {
    const blob = datasetOf("/v", { class: "opaque", bytes: 1 }, [1], ["ff"], { dims: [{ name: "g" }] });
    const source = await written("netcdf4", [blob, datasetOf("/v_t", float(4), [], [1])], { groups: ["/g"] });
    expect(source.describe("/v")).toMatchObject({ namedType: "/v_t_2", dims: [{ name: "g_2" }] });
  });

  test("a coordinate's own CLASS and NAME move aside", async () => {
    const attributes = [text("CLASS", "ARRAY"), text("NAME", "east")];
    const source = await written("netcdf4", [
      datasetOf("/x", float(4), [1], [1], { dims: [{ name: "x" }], attributes }),
    ]);
    expect(Object.keys(attributesOf(source.describe("/x")))).toEqual(["original_CLASS", "original_NAME"]);
  });

  test.each([
    [[datasetOf("/v", float(4), [], [1]), datasetOf("/v ", float(4), [], [2])], /\/v \(two names/],
    [[datasetOf("/v", float(4), [], [1], { attributes: [text("a", "1"), text("a ", "2")] })], /\/v@a \(two names/],
    [[datasetOf("/v", { class: "vlen", base: OBJECT }, [], [["/"]])], /\/v \(object reference\)/],
  ])("refuses what it cannot hold (%#)", async (datasets, message) => {
    await expect(written("netcdf4", datasets)).rejects.toThrow(message);
  });
});

describe("the library fails in silence, and is caught", () => {
  test("when it leaves the file open", async () => {
    const session = await WritingSession.start(scratch(copyOf("scales.h5")));
    session.open(true);
    session.call("/image", (h5, file) => h5.attach_scale(file, "/image", "/y", 1));
    expect(() => session.close()).toThrow("did not close it");
    session.abandon();
  });

  test("when it only returns a status", async () => {
    const session = await WritingSession.start(scratch(copyOf("scales.h5")));
    session.open(true);
    expect(() => session.call("/plain", (h5, file) => h5.set_dimension_label(file, "/plain", 5, "z"))).toThrow(
      "/plain cannot be written",
    );
    session.abandon();
  });

  test("when it does not attach a scale", async () => {
    const placeholders = [{ path: "/new", oldScales: [["/plain"]] }];
    const skeleton = { appended: true, groups: [], placeholders, links: [], referred: [] };
    await expect(writeSkeleton(scratch(copyOf("scales.h5")), skeleton, QUIET)).rejects.toThrow("does not take /plain");
  });
});
