import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { isopleth } from "../support/cli.js";
import { gridOf, sample, scratch, upTo, writeHdf5 } from "../support/files.js";

const LIMITED = await writeHdf5("limited.h5", {
  v: { ...gridOf(upTo(3), upTo(2), (x, y) => 10 * y + x), attributes: { valid_max: 10 } },
});
const WARNING = /^isopleth: warning: .*valid_max hides 2 of 6 values.*--ignore valid-range\)\n$/;

const explain = async (...args) => JSON.parse((await isopleth("explain", ...args, "--json")).stdout);

test("explain --json is the contract's object", async () => {
  const { reasons, slice, ...rest } = await explain(sample("climate.nc"), "/temperature[1]");
  expect(rest).toMatchObject({
    view: "map",
    geometry: "rectilinear",
    extent: { longitude: [0, 357], latitude: [-90, 90] },
    warnings: [],
  });
  expect(slice.time).toMatch(/^2001-02-1\d/);
  expect(reasons).toContain("axes: /lon and /lat");
});

test("explain takes the options of render, and writes nothing", async () => {
  const output = scratch("unwritten.png");
  const args = [sample("climate.nc"), "/temperature[:,3,4]", "--size", "300x200", "-o", output];
  expect(await explain(...args)).toMatchObject({ view: "line", slice: { lon: "12°" } });
  expect(await explain(...args, "--view", "table")).toMatchObject({ view: "table" });
  expect(await explain(sample("climate.nc"))).toMatchObject({ view: "graph" });
  expect(existsSync(output)).toBe(false);
});

test("explain names a fault as render does", async () => {
  const absent = await isopleth("explain", LIMITED, "/absent");
  expect([absent.status, absent.stderr]).toEqual([1, expect.stringMatching(/no \/absent/)]);
  const { status, stderr } = await isopleth("explain", LIMITED, "/v", "--ignore", "all");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/one of valid-range, guesses/)]);
});

test("explain, read and render warn of hidden values, and --ignore brings them back", async () => {
  expect((await isopleth("explain", LIMITED, "/v")).stdout).toMatch(/Warnings\n {2}valid_max hides 2 of 6 values/);
  expect((await explain(LIMITED, "/v", "--ignore", "valid-range")).warnings).toEqual([]);

  const read = await isopleth("read", LIMITED, "/v", "--json");
  expect([read.status, JSON.parse(read.stdout).values]).toEqual([0, [0, 1, 2, 10, null, null]]);
  expect(read.stderr).toMatch(WARNING);
  const all = await isopleth("read", LIMITED, "/v", "--json", "--ignore", "valid-range");
  expect([JSON.parse(all.stdout).values, all.stderr]).toEqual([[0, 1, 2, 10, 11, 12], ""]);

  const rendered = await isopleth("render", LIMITED, "/v", "-o", scratch("v.png"));
  expect([rendered.status, rendered.stderr]).toEqual([0, expect.stringMatching(WARNING)]);
});

test("read counts the hidden values of what it prints, and no fill value", async () => {
  const v = { data: Float64Array.from(upTo(12)), attributes: { valid_max: 4, _FillValue: 8 } };
  const path = await writeHdf5("blocks.h5", { v });
  // 0 1, 4 5, 8 9
  expect((await isopleth("read", path, "/v", "--stride=4", "--block=2")).stderr).toMatch(/hides 2 of 6 values/);
  // 11 8 5 2
  expect((await isopleth("read", path, "/v[::-3]")).stderr).toMatch(/hides 2 of 4 values/);
  expect((await isopleth("read", path, "/v[8]")).stderr).toBe("");
});
