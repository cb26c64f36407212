import { mkdirSync, readFileSync, renameSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { renderArguments } from "../../src/launch/command-line.ts";
import { writeViewFile } from "../../src/launch/view-file.ts";
import { parseView } from "../../src/plot/view.ts";
import { isopleth, jsonLines } from "../support/cli.js";
import { array } from "../support/conventions.js";
import { scratch } from "../support/files.js";
import { counting, curved, fileOf, placeAt, squares } from "../support/grid-files.js";

const dims = { y: 2, x: 3 };
const files = {};
beforeAll(async () => {
  files.faces = await fileOf([array("/v", { ncol: 4 }, counting)]);
  files.mesh = await fileOf(squares(4, 20));
  files.field = await fileOf([array("/v", dims, counting), ...curved(["/lon", "/lat"], dims, { scale: 0 })]);
  files.positions = await fileOf(curved(["/lon", "/lat"], dims));
});

const explained = async (...args) => JSON.parse((await isopleth("explain", ...args, "--json")).stdout);
const ON_MESH = { view: "map", geometry: "mesh", extent: { longitude: [20, 24] } };

test.concurrent("explain asks for a grid, and places a difference with one", async () => {
  expect(Object.values((await explained(files.faces, "/v")).remedies)).toEqual(["--grid-file FILE"]);
  expect(await explained(files.faces, "/v", "--grid-file", files.mesh, "--minus", files.faces)).toMatchObject(ON_MESH);
});

test.concurrent("read and CSV give the grid's positions, and not the file's own", async () => {
  const grid = ["--grid-file", files.positions];
  const { stdout } = await isopleth("read", files.field, "/lon[1,2]", "/v[1,2]", "--json", ...grid);
  expect(jsonLines(stdout).map(({ values }) => values)).toEqual([[placeAt(1, 2)[0]], [6]]);
  await isopleth("convert", files.field, scratch("v.csv"), "/v", ...grid);
  const rows = readFileSync(scratch("v.csv"), "utf8").trim().split(/\r?\n/);
  const cells = rows.at(-1).split(",").map(Number);
  const last = Object.fromEntries(rows[0].split(",").map((name, at) => [name, cells[at]]));
  expect([last.lon, last.lat, last.v]).toEqual([...placeAt(1, 2), 6]);
});

test.concurrent("CSV gives the middles of cells that have no stated positions", async () => {
  await isopleth("convert", files.faces, scratch("faces.csv"), "--grid-file", files.mesh);
  const [names, , second] = readFileSync(scratch("faces.csv"), "utf8").split(/\r?\n/);
  expect(names).toBe("ncol,longitude,latitude,v");
  expect(second.split(",").map(Number)).toEqual([1, 21.5, 0.5, 2].map((value) => expect.closeTo(value, 3)));
});

test.concurrent("a misfit is refused, and the grid file is never written to", async () => {
  const { status, stderr } = await isopleth("read", files.faces, "/v", "--grid-file", files.positions);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/ncol = 4.*y = 2 × x = 3/)]);
  const written = await isopleth("convert", files.faces, files.mesh, "--overwrite", "--grid-file", files.mesh);
  expect([written.status, written.stderr]).toEqual([1, expect.stringContaining("is the input file")]);
});

test.concurrent("a command and a saved view keep each layer's grid, also when the folder moves", async () => {
  mkdirSync(scratch("here"));
  const grid = await fileOf(squares(4, 20), { path: scratch("here/mesh.nc") });
  const view = parseView({ layers: [0, 1].map((file) => ({ file, data: [{ path: "/v" }] })) });
  const saved = { view, input: { path: files.faces, grid }, others: [{ path: files.field, grid: files.positions }] };
  const expected = {
    ...ON_MESH,
    layers: [{ extent: ON_MESH.extent }, { extent: { longitude: [10, placeAt(1, 2)[0]] } }],
  };
  expect(await explained(...renderArguments(saved, { width: 300, height: 200 }).slice(1))).toMatchObject(expected);
  await writeViewFile(scratch("here/a.isoview"), saved);
  renameSync(scratch("here"), scratch("there"));
  expect(await explained(scratch("there/a.isoview"))).toMatchObject(expected);
  renameSync(scratch("there/mesh.nc"), scratch("mesh.nc"));
  expect((await isopleth("explain", scratch("there/a.isoview"))).stderr).toMatch(/grid file .*mesh.nc is not there/);
  expect(await explained(scratch("there/a.isoview"), "--data", scratch("mesh.nc"))).toMatchObject(expected);
});
