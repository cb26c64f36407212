import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { describeField } from "../../src/conventions/field.ts";
import { dimensionNamesAttribute, withDimensionNames } from "../../src/formats/cdf/dimension-names.ts";
import { attribute, textOf } from "../../src/model/attributes.ts";
import { float, integer } from "../../src/model/data-type.ts";
import { countsOf, product } from "../../src/model/selection.ts";
import { datasetOf, writeContent } from "../support/content.js";
import { open, scratch, upTo } from "../support/files.js";

const text = (name, ...values) => ({ name, type: { class: "string" }, values });
const dimsNamed = (...names) => names.map((name) => ({ name, unlimited: name === "time" }));
const over = (path, names, shape, ...attributes) =>
  datasetOf(path, float(4), shape, upTo(product(shape)), { dims: dimsNamed(...names), attributes });
const zeros = (dataset, shape) => ({ ...dataset, shape, read: (block) => new Float32Array(product(countsOf(block))) });

let files = 0;
const write = (target, datasets, options) => writeContent(scratch(`flat-${files++}`), target, datasets, options);
const cdfOf = async (datasets, options) => open(await write("cdf3", datasets, options));
const dependsOf = (source, path) => upTo(3).map((n) => textOf(source.describe(path), `DEPEND_${n}`));
const axesOf = async (source, path) =>
  (await describeField(source, path)).dims.map(({ coordinate }) => coordinate?.path);

describe("CDF", () => {
  const axes = [over("/time", ["time"], [2]), over("/a", ["a"], [2]), over("/b", ["b"], [2])];

  test("a coordinate is still its dimension's axis, though all have one size", async () => {
    const variables = [over("/timed", ["time", "b", "a"], [2, 2, 2]), over("/still", ["a", "b"], [2, 2])];
    const source = await cdfOf([...axes, ...variables]);
    expect(dependsOf(source, "/timed")).toEqual(["time", "b", "a"]);
    expect(dependsOf(source, "/still")).toEqual([undefined, "a", "b"]);
    expect(dependsOf(source, "/a")).toEqual([undefined, undefined, undefined]);
    expect(await axesOf(source, "/timed")).toEqual(["/time", "/b", "/a"]);
    expect(source.describe("/timed").dims.map(({ name }) => name)).toEqual(["time", "b", "a"]);
    expect(await axesOf(source, "/still")).toEqual(["/a", "/b"]);
  });

  test("a variable that only has a dimension's name is no axis", async () => {
    const source = await cdfOf([over("/a", ["b"], [2]), over("/v", ["a"], [2])]);
    expect(dependsOf(source, "/v")).toEqual([undefined, undefined, undefined]);
  });

  test("DEPEND attributes that are there go on meaning the same dimensions", async () => {
    const timed = over("/timed", ["c", "d"], [2, 2], text("DEPEND_0", "a"), text("DEPEND_1", "b"));
    const still = over("/still", ["time", "d"], [2, 2], text("DEPEND_1", "a"), text("DEPEND_2", "b"));
    const source = await cdfOf([...axes.slice(1), timed, still]);
    expect([await axesOf(source, "/timed"), await axesOf(source, "/still")]).toEqual([
      ["/a", "/b"],
      ["/a", "/b"],
    ]);
  });

  test("an array that is split into records takes its coordinate along", async () => {
    const source = await cdfOf([axes[1], zeros(over("/large", ["a", "c"], [2, 1]), [2, 2 ** 21 + 1])]);
    expect(dependsOf(source, "/large")[0]).toBe("a");
    expect(source.describe("/a").dims[0].record).toBe(true);
  });

  test("the fill value is given in ISTP's way too", async () => {
    const source = await cdfOf([over("/v", ["a"], [2], { name: "_FillValue", type: float(4), values: [-9] })]);
    expect(attribute(source.describe("/v"), "FILLVAL")).toMatchObject({ type: float(4), values: Float32Array.of(-9) });
  });

  test("dimension names pass through their attribute", () => {
    const dims = [{ name: "a,b" }, {}, { name: "c" }];
    const attributes = dimensionNamesAttribute(dims);
    expect(withDimensionNames({ attributes, dims: [{}, {}, {}] })).toEqual({ attributes: [], dims });
    expect(withDimensionNames({ attributes, dims: [{}] })).toEqual({ attributes, dims: [{}] });
    expect(dimensionNamesAttribute([{ name: "record" }, { name: "r1" }, {}])).toEqual([]);
  });

  test("letters after a NUL are kept", async () => {
    const source = await cdfOf([
      datasetOf("/flags", { class: "char" }, [5], [], { read: () => Buffer.from("ab\0\0e") }),
    ]);
    expect(await source.read("/flags", [])).toEqual(["ab\0\0e"]);
  });

  test("a name keeps its slash, and a global attribute finds a free name", async () => {
    const attributes = [text("note", "first"), text("note_global", "second")];
    const source = await cdfOf([over("/H∕He", ["a"], [2], text("note", "third"))], { attributes });
    expect(source.describe("/H∕He").name).toBe("H/He");
    const root = source.describe("/");
    expect([textOf(root, "note_global_global"), textOf(root, "note_global")]).toEqual(["first", "second"]);
  });

  test("an unsigned 64-bit attribute is kept if a signed one holds it", async () => {
    const source = await cdfOf([], { attributes: [{ name: "n", type: integer(8, false), values: [2n ** 62n + 1n] }] });
    expect([...attribute(source.describe("/"), "n").values]).toEqual([2n ** 62n + 1n]);
  });

  test.each([
    [{ name: "x", type: integer(8, false), values: [2n ** 63n] }, "uint64"],
    [{ name: "x", type: { class: "string" }, values: [], error: "it cannot be read" }, "it cannot be read"],
    [text("x", "a\\N b", "c"), "several texts"],
  ])("an attribute that would change is refused: %#", async (given, cause) => {
    await expect(cdfOf([over("/v", ["a"], [2], given)])).rejects.toThrow(`/v@x (${cause}`);
  });
});

describe("classic NetCDF", () => {
  const tail = async (datasets, length) => readFileSync(await write("netcdf-classic", datasets)).subarray(-length);
  const timed = (path, type, values, attributes = []) =>
    datasetOf(path, type, [2], values, { dims: dimsNamed("time"), attributes });
  const fill = { name: "_FillValue", type: integer(1), values: [7] };

  test("variables and records are padded with their fill value", async () => {
    const datasets = [
      datasetOf("/fixed", integer(1), [3], [1, 2, 3]),
      timed("/short", integer(2), [4, 5]),
      timed("/byte", integer(1), [8, 9], [fill]),
    ];
    expect((await tail(datasets, 20)).toString("hex")).toBe("01020381" + "0004800108070707" + "0005800109070707");
  });

  test("a lone record variable is not padded", async () => {
    expect((await tail([timed("/short", integer(2), [4, 5])], 4)).toString("hex")).toBe("00040005");
  });

  test("a dimension that its header cannot count is refused", async () => {
    const long = { ...zeros(over("/long", ["a"], [1]), [2 ** 31]), type: integer(1) };
    await expect(write("netcdf-64bit", [long])).rejects.toThrow("/long (too large");
  });
});
