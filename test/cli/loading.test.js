import { expect, test } from "vitest";
import { SETTINGS } from "../../src/plot/settings.ts";
import { isopleth } from "../support/cli.js";

const COMMANDS = ["info", "read", "render", "explain", "convert", "diff", "rise-set"];

test.each([["--help"], ["-h"], ["--as", "cdf", "--help"], ["a.nc", "-h"]])(
  "%s lists every command",
  async (...args) => {
    const { stdout } = await isopleth(...args);
    const listed = stdout.split("Commands:")[1].match(/^ {2}[a-z-]+/gm);
    expect(listed.map((name) => name.trim())).toEqual(COMMANDS);
  },
);

test("a command is found after an option of the program", async () => {
  const { stdout } = await isopleth("--as", "netcdf", "info", "samples/climate.nc");
  expect(stdout).toMatch(/^samples\/climate.nc: NetCDF/);
});

test("--ignore of read is described and refused as that of render is", async () => {
  const [read, render] = await Promise.all(["read", "render"].map((name) => isopleth(name, "--ignore", "guesses,all")));
  expect(read.status).toBe(2);
  expect(read.stderr).toBe(render.stderr);
  expect((await isopleth("read", "--help")).stdout.replace(/\s+/g, " ")).toContain(SETTINGS.ignore.help);
});
