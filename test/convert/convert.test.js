import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { compareSources } from "../../src/convert/compare.ts";
import { convert } from "../../src/convert/convert.ts";
import { float, integer } from "../../src/model/data-type.ts";
import { BIN, isopleth } from "../support/cli.js";
import { datasetOf, QUIET, writeContent } from "../support/content.js";
import { fixture, open, sample, scratch, scratchFile, valuesAt, writeHdf5 } from "../support/files.js";

const CLIMATE = sample("climate.nc");
const TARGETS = ["hdf5", "netcdf4", "netcdf4-classic", "netcdf-classic", "netcdf-64bit", "netcdf-cdf5", "cdf3", "cdf2"];
const run = async (input, name, addresses, options = {}) => {
  await convert(await open(input), input, scratch(name), { ...QUIET, addresses, ...options });
  return scratch(name);
};
const differences = async (a, b, tolerance = 0) =>
  compareSources(await open(a), await open(b), { ...QUIET, tolerance });

describe.each(TARGETS)("%s", (to) => {
  test("a slice takes its coordinates, cut to match, and another is appended", async () => {
    const output = await run(CLIMATE, `slice-${to}`, ["/temperature[2:9:3,10,::-7]"], { to });
    await run(CLIMATE, `slice-${to}`, ["/u[2:9:3,10,::-7]"], { existing: "append" });
    for (const [path, index] of [
      ["/temperature", "2:9:3,10,::-7"],
      ["/u", "2:9:3,10,::-7"],
      ["/time", "2:9:3"],
      ["/lat", "10"],
      ["/lon", "::-7"],
    ])
      expect(await valuesAt(output, path)).toEqual(await valuesAt(CLIMATE, `${path}[${index}]`));
    await expect(run(CLIMATE, `slice-${to}`, ["/v[:3,10,::-7]"], { existing: "append" })).rejects.toThrow(
      /has \/time already/,
    );
  });
});

test.each([
  ["climate.nc", "netcdf4"],
  ["solar-wind.cdf", "cdf3"],
  ["solar-wind.cdf", "netcdf-cdf5"],
  ["solar-wind.cdf", "netcdf4"],
  ["sky.h5", "hdf5"],
  ["radar.nc", "netcdf-classic"],
])("all of %s as %s does not differ from it", async (name, to) => {
  expect(await differences(sample(name), await run(sample(name), `${to}-${name}`, [], { to }))).toEqual([]);
});

test("HDF5 gets chunks, shuffle and gzip", async () => {
  const output = await run(CLIMATE, "chunked.h5", ["/u"], { compression: "gzip", chunks: [2, 16, 50] });
  expect((await open(output)).describe("/u")).toMatchObject({
    chunks: [2, 16, 50],
    encodings: ["shuffle", "gzip"],
    dims: [{ name: "time", unlimited: true }, { scale: "/lat" }, { scale: "/lon" }],
  });
});

test.each([
  [sample("solar-wind.cdf"), "netcdf-classic", /\/Epoch \(tt2000\)/],
  [sample("detector.h5"), "cdf3", /peak_type \(a named type\)/],
  [CLIMATE, "cdf3", /\/swath \(a group/],
  [CLIMATE, "npy", /one array/],
])("what the target cannot hold is refused by name (%#)", async (input, to, message) => {
  await expect(run(input, "refused", [], { to })).rejects.toThrow(message);
  expect(existsSync(scratch("refused"))).toBe(false);
});

test("CSV has the coordinates beside decoded values, and no formula", async () => {
  const lines = readFileSync(await run(CLIMATE, "slice.csv", ["/u[1,30,:2]", "/v[1,30,:2]"]), "utf8").split("\n");
  const [u, v] = await Promise.all(["/u", "/v"].map((path) => valuesAt(CLIMATE, `${path}[1,30,:2]`)));
  expect(lines).toEqual([
    "time,lat,lon,u,v",
    `2001-02-15T00:00:00,0,0,${u[0]},${v[0]}`,
    `2001-02-15T00:00:00,0,3,${u[1]},${v[1]}`,
    "",
  ]);
  const odd = await writeHdf5("odd.h5", { "=1+1": { data: ["@x"] }, "<script>": [1], "a'b $(c)": [2] });
  expect(readFileSync(await run(odd, "odd.csv", []), "utf8")).toBe("dim 0,<script>,'=1+1,a'b $(c)\n0,1,'@x,2\n");
});

describe("the old output", () => {
  const large = async () =>
    existsSync(scratch("large.h5"))
      ? scratch("large.h5")
      : writeHdf5("large.h5", {
          big: {
            // The written rows outgrow a small disk; the rest take long to go through.
            data: new Float32Array(1024 * 4096).fill(1),
            shape: [1024, 4096],
            maxshape: [null, 4096],
            chunks: [64, 4096],
            resize: [1e6, 4096],
          },
        });

  test("is replaced only when asked, and never if it is the input", async () => {
    const output = scratchFile("kept.nc", "old");
    expect(await isopleth("convert", CLIMATE, output)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("--overwrite"),
    });
    expect(readFileSync(output, "utf8")).toBe("old");
    expect(await isopleth("convert", CLIMATE, output, "--overwrite")).toMatchObject({ status: 0, stderr: "" });
    expect((await isopleth("convert", output, output, "--overwrite")).stderr).toContain("is the input");
  });

  test.each([
    ["SIGKILL", "netcdf-cdf5"],
    ["SIGINT", "hdf5"],
  ])("stays whole after %s half-way", async (signal, to) => {
    const folder = scratch(signal);
    mkdirSync(folder);
    writeFileSync(`${folder}/out`, "old");
    // Read backwards, unwritten chunks are not skipped.
    const args = ["convert", await large(), `${folder}/out`, "/big[::-1]", "--to", to, "--overwrite"];
    const child = spawn(process.execPath, [BIN, ...args]);
    await expect.poll(() => readdirSync(folder).length, { interval: 10 }).toBe(2);
    child.kill(signal);
    await once(child, "exit");
    expect(readFileSync(`${folder}/out`, "utf8")).toBe("old");
    expect(readdirSync(folder).length).toBe(signal === "SIGINT" ? 1 : 2);
    await run(CLIMATE, `${signal}/next.nc`, ["/lat"]);
    expect(readdirSync(folder).sort()).toEqual(["next.nc", "out"]);
  });

  test.runIf(process.platform === "linux").each(["hdf5", "cdf3"])(
    "stays whole when %s runs out of room",
    async (to) => {
      const output = scratchFile(`full-${to}`, "old");
      const limited = promisify(execFile)("sh", [
        "-c",
        'ulimit -f 2000; exec "$@"',
        "sh",
        process.execPath,
        BIN,
        "convert",
        await large(),
        output,
        "--to",
        to,
        "--overwrite",
      ]);
      await expect(limited).rejects.toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/^isopleth: .*too large for its disk\n$/),
      });
      expect(readFileSync(output, "utf8")).toBe("old");
    },
  );
});

describe("diff", () => {
  const units = (text) => ({ attributes: [{ name: "units", type: { class: "string" }, values: [text] }] });
  const pair = () =>
    Promise.all([
      writeContent(scratch("a.h5"), "hdf5", [
        datasetOf("/gone", float(4), [], [1]),
        datasetOf("/t", float(8), [2, 2], [1, 2, Number.NaN, 4], units("K")),
        datasetOf("/n", integer(8), [1], [2n ** 60n]),
      ]),
      writeContent(scratch("b.nc"), "netcdf-cdf5", [
        datasetOf("/new", float(4), [], [1]),
        datasetOf("/t", float(8), [2, 2], [1.001, 2, Number.NaN, 4.5], units("C")),
        datasetOf("/n", integer(8), [1], [2n ** 60n + 1n]),
      ]),
    ]);

  test("finds nodes, attributes and values across formats, within a tolerance", async () => {
    const [a, b] = await pair();
    const { status, stdout } = await isopleth("diff", a, b, "--tolerance", "0.01", "--json");
    expect(status).toBe(1);
    expect(JSON.parse(stdout).differences).toMatchObject([
      { path: "/gone", change: "removed" },
      {
        path: "/t",
        attributes: [{ name: "units", a: "K", b: "C" }],
        values: { count: 1, total: 4, largest: 0.5, at: [1, 1] },
      },
      { path: "/n", values: { count: 1, largest: 1 } },
      { path: "/new", change: "added" },
    ]);
    expect((await isopleth("diff", a, b)).stdout).toContain("2 of 4 values differ, by at most 0.5 at [1, 1]");
  });

  test.each(["hdf5/types.h5", "cdf/types.cdf", "netcdf/groups.nc"])("%s equals itself", async (name) => {
    expect(await isopleth("diff", fixture(name), fixture(name))).toEqual({ status: 0, stdout: "", stderr: "" });
  });
});
