import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { isopleth, jsonLines } from "../support/cli.js";
import { changedCopy, fixture, sample, scratch, scratchFile } from "../support/files.js";
import { decodePng } from "../support/render.js";

const [CLASSIC, CF, TYPES, NAMES] = ["netcdf/classic.nc", "netcdf/cf.nc", "hdf5/types.h5", "hdf5/names.h5"].map(
  fixture,
);

async function expectFailure(args, status, message) {
  const result = await isopleth(...args);
  expect(result.stderr).toMatch(message);
  expect(result.stderr).toMatch(/^isopleth: [^\n]+\n$/);
  expect(result.status).toBe(status);
}

test("--version and --help", async () => {
  expect((await isopleth("--version")).stdout.trim()).toBe(manifest.version);
  expect((await isopleth("--help")).stdout).toMatch(/info.*read.*render/s);
});

describe("info", () => {
  test("--json is the contract's object", async () => {
    const { stdout, stderr, status } = await isopleth("info", CLASSIC, "--json");
    const info = JSON.parse(stdout);
    expect([status, stderr, info.format, info.version]).toEqual([0, "", "NetCDF", "classic"]);
    expect(info.nodes.at(-1)).toEqual({
      path: "/cube",
      kind: "dataset",
      shape: [6, 3, 4],
      dims: ["time", "y", "x"],
      type: "float32",
      encodings: [],
      attributes: { units: "K" },
    });
  });

  test("a group and a depth narrow the tree", async () => {
    const { nodes } = JSON.parse(
      (await isopleth("info", sample("detector.h5"), "entry", "--depth", "1", "--json")).stdout,
    );
    expect(nodes.map(({ path }) => path)).toEqual([
      "/entry",
      "/entry/analysis",
      "/entry/diffraction",
      "/entry/scan",
      "/entry/title",
    ]);
  });

  test("names cannot drive the terminal", async () => {
    const { stdout } = await isopleth("info", NAMES);
    expect(stdout).toContain("\\x1b[31mred  float32  2 × 3");
    expect(stdout).not.toContain("\x1b");
  });

  test("a cut file is listed, and reported", () =>
    expectFailure(
      ["info", changedCopy("netcdf/classic.nc", "cut.nc", (bytes) => bytes.subarray(0, -9))],
      1,
      /cut.nc: .*cut short/,
    ));
});

describe("read", () => {
  test("an address that fails does not stop the others", async () => {
    const { stdout, stderr, status } = await isopleth("read", CF, "packed[:2]", "/nothing", "/height", "--json");
    expect(jsonLines(stdout)).toEqual([
      { address: "packed[:2]", shape: [2], values: [27.31, null] },
      { address: "/nothing", error: "there is no /nothing in the file" },
      { address: "/height", shape: [], values: [2] },
    ]);
    expect([status, stderr]).toEqual([1, `isopleth: ${CF}: /nothing: there is no /nothing in the file\n`]);
  });

  test("a group means its datasets", async () => {
    const lines = jsonLines((await isopleth("read", sample("detector.h5"), "/entry/scan", "--json")).stdout);
    expect(lines.map(({ address }) => address)).toEqual(
      ["counts", "counts_errors", "two_theta"].map((name) => `/entry/scan/${name}`),
    );
  });

  test("a hyperslab, as CSV", async () => {
    const { stdout } = await isopleth(
      "read",
      CLASSIC,
      "/odd",
      "--offset",
      "0,1",
      "--count",
      "2,1",
      "--stride",
      "4,1",
      "--block",
      "2,2",
      "--csv",
    );
    expect(stdout).toBe("1,2\n11,12\n41,42\n51,52\n");
  });

  test("CSV has a column for each member, and no formula", async () => {
    expect((await isopleth("read", TYPES, "/mixed_order", "--csv")).stdout).toBe("x,y\n258,1.5\n-2,2.5\n");
    expect((await isopleth("read", TYPES, "/strings", "--csv")).stdout).toBe(`""\nnaïve ☃\n'=1+1\n`);
  });

  test("text gives the meaning of flags", async () =>
    expect((await isopleth("read", CF, "flags[2]")).stdout).toBe("flags[2]  scalar\n2 (bad)\n"));
});

describe("render", () => {
  const out = scratch("out.png");

  test("draws without a display, says nothing, and takes values that start with a minus", async () => {
    const result = await isopleth(
      "render",
      CLASSIC,
      "/cube[1]",
      "-o",
      out,
      "--size",
      "300x200",
      "--x-range",
      "-1,4",
      "--levels",
      "-5,110",
    );
    expect(result).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(decodePng(readFileSync(out))).toMatchObject({ width: 300, height: 200 });
  });

  test("a failure leaves the old output", async () => {
    const old = scratchFile("old.png", "old");
    await expectFailure(["render", CLASSIC, "/cube[9]", "-o", old], 1, /classic.nc: index 9 is outside/);
    expect(readFileSync(old, "utf8")).toBe("old");
  });

  test("the input is never the output", () => {
    const input = changedCopy("netcdf/classic.nc", "data.png", (bytes) => bytes);
    return expectFailure(["render", input, "/cube", "-o", input], 1, /is the input file/);
  });

  test.each([
    [["--size", "0x5"], /WIDTHxHEIGHT/],
    [["--levels", "1,x"], /must be a number/],
    [["--colors", "sunset"], /one of viridis/],
    [["--colors", "#f00,nope"], /"nope" is not a colour/],
    [["--levels", "1,2", "--colors", "red,blue"], /2 levels take 3 colours/],
    [["--x-range", "3,3"], /must differ/],
  ])("%j is wrong usage", async (options, message) => {
    await expectFailure(["render", CLASSIC, "/cube", "-o", scratch("never.png"), ...options], 2, message);
    expect(existsSync(scratch("never.png"))).toBe(false);
  });
});

test.each([
  [["info", "absent.nc"], 1, /absent.nc: no such file/],
  [["read", CLASSIC], 2, /missing required argument/],
  [["info", CLASSIC, "--jsno"], 2, /unknown option/],
  [["info", CLASSIC, "--as", "grib"], 2, /hdf5, netcdf, cdf/],
  [[CLASSIC], 1, /no display/],
])("%j fails in one line", expectFailure);
