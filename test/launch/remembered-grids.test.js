import { mkdirSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { gridNeighbours } from "../../src/launch/grid-neighbours.ts";
import { recalled, withForgotten, withRemembered } from "../../src/launch/remembered-grids.ts";
import { SettingsFile } from "../../src/launch/settings-file.ts";
import { scratch, scratchFile, upTo } from "../support/files.js";

const nodes = [{ name: "nod2", size: 3140 }];
const rows = [{ size: 768 }, { size: 3200 }];
const time = { name: "time", size: 12 };

test.each([
  ["a mesh, in any folder", nodes, "/b/uice.1950.nc", [time, ...nodes], true],
  ["not another number of cells", nodes, "/a/uice.nc", [{ name: "nod2", size: 3141 }], false],
  ["not another dimension of that size", nodes, "/a/uice.nc", [{ name: "station", size: 3140 }], false],
  ["rows and columns, in the same folder", rows, "/a/uice.nc", rows, true],
  ["not in another", rows, "/b/uice.nc", rows, false],
])("a grid is recalled for %s", (_, dims, path, theirs, isRecalled) => {
  const entries = withRemembered([], "/a/sst.1948.nc", dims, "/grids/g.nc");
  expect(recalled(entries, path, theirs)?.grid).toBe(isRecalled ? "/grids/g.nc" : undefined);
});

test("a granule's positions serve that granule alone", () => {
  const entries = withRemembered([], "/a/M01_t1200.h5", rows, "/a/GEO_t1200.h5");
  expect(["/a/M02_t1200.h5", "/a/M01_t1206.h5"].map((path) => recalled(entries, path, rows)?.grid)).toEqual([
    "/a/GEO_t1200.h5",
    undefined,
  ]);
});

test("each folder keeps its own choice, until that is changed or forgotten", () => {
  const choices = [
    ["/a/x.nc", "/old.nc"],
    ["/a/y.nc", "/one.nc"],
    ["/b/x.nc", "/two.nc"],
  ];
  const entries = choices.reduce((known, [path, grid]) => withRemembered(known, path, nodes, grid), []);
  expect(["/a/z.nc", "/c/z.nc"].map((path) => recalled(entries, path, nodes).grid)).toEqual(["/one.nc", "/two.nc"]);
  expect(withForgotten(entries, "/a/z.nc", "/one.nc").map(({ grid }) => grid)).toEqual(["/two.nc"]);
});

test("a damaged entry of the settings spoils no other", () => {
  const grids = withRemembered([], "/a/x.nc", nodes, "/g.nc");
  const path = scratchFile(
    "settings.json",
    JSON.stringify({ version: 1, theme: "dark", grids: [{ grid: 3 }, ...grids] }),
  );
  expect(new SettingsFile(path, expect.unreachable).values).toMatchObject({ theme: "dark", grids });
});

test("a grid is among the neighbours that are tried, however long the series beside it", async () => {
  mkdirSync(scratch("run/grids.nc"), { recursive: true });
  for (const name of ["z_mesh.nc", "notes.txt", "other.nc", ...upTo(50).map((i) => `sst.${i}.nc`)])
    scratchFile(`run/${name}`, "");
  const names = async (thorough) =>
    (await gridNeighbours(scratch("run/sst.0.nc"), thorough)).map((path) => basename(path));
  expect((await names(true)).slice(0, 3)).toEqual(["z_mesh.nc", "other.nc", "sst.1.nc"]);
  expect((await names(true)).length).toBeLessThanOrEqual(32);
  expect(await names(false)).toEqual(["z_mesh.nc"]);
});
