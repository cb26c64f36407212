import { expect, onTestFinished, test } from "vitest";
import { describeField, draftField } from "../../src/conventions/field.ts";
import { openInput } from "../../src/conventions/gridded-file.ts";
import { convert } from "../../src/convert/convert.ts";
import { QUIET } from "../support/content.js";
import { open, scratch, upTo } from "../support/files.js";
import { squares } from "../support/grid-files.js";
import {
  draftAt,
  fileOf,
  ints,
  NODES,
  padded,
  pair,
  RADIAN,
  TRIANGLES,
  topology,
  transposed,
  values,
  WRITERS,
  warningsOf,
} from "../support/mesh-conventions.js";

const FACES = 20;
const middles = (shift) => upTo(FACES).map((face) => [20.5 + ((face + shift) % FACES), 0.5]);
const warningsAt = async (file, path) => warningsOf(await (await draftAt(file, path)).readMesh());

async function warningsWithGrid(data, grid, path = "/v") {
  const file = openInput({ path: await fileOf(data), grid: await fileOf(grid) });
  onTestFinished(() => file.close());
  return warningsOf(await (await draftField(await file.source(), path)).readMesh());
}

test.each([
  [0, []],
  [10, [expect.stringMatching(/wrong faces: by \/cx and \/cy, 20 of the first 20/)]],
])("centres that are %d cells off", async (shift, expected) => {
  const centres = pair(["cx", "cy"], { face: FACES }, middles(shift));
  const field = values("/v", { face: FACES }, { coordinates: "cx cy" });
  const mesh = topology({
    node_coordinates: "node_lon node_lat",
    face_node_connectivity: "corners",
    face_coordinates: "cx cy",
  });
  const own = await fileOf([mesh, ...squares(FACES, 20).slice(1), ...centres, field]);
  expect(await warningsAt(own, "/v")).toEqual(expected);
  expect(await warningsWithGrid([...centres, field], squares(FACES, 20))).toEqual(expected);
});

test("positions that the data has under the grid's names are compared too", async () => {
  const data = (east) => [
    ...pair(
      ["lonVertex", "latVertex"],
      { nVertices: 7 },
      NODES.map(([x, y]) => [x + east, y]),
      [],
      RADIAN,
    ),
    values("/v", { nVertices: 7 }),
  ];
  expect(await warningsWithGrid(data(360), WRITERS.MPAS.datasets)).toEqual([]);
  expect(await warningsWithGrid(data(1), WRITERS.MPAS.datasets)).toEqual([expect.stringContaining("wrong nodes")]);
});

test("indices from 1 that a spare node lets pass for indices from 0 are doubted", async () => {
  const fileWith = (start, facts) =>
    fileOf([
      topology({ face_node_connectivity: "faces" }),
      ...pair(["lon", "lat"], { node: 8 }, [...NODES, [13, 55]]),
      ints("/faces", { face: 5, three: 3 }, padded(TRIANGLES, 3, start), facts),
      values("/v", { face: 5 }),
    ]);
  expect(await warningsAt(await fileWith(1), "/v")).toEqual([expect.stringContaining("least index is 1")]);
  expect(await warningsAt(await fileWith(0), "/v")).toEqual([]);
  expect(await warningsAt(await fileWith(1, { start_index: 0 }), "/v")).toEqual([]);
});

test.each([{}, { coordinates: "latc lonc" }])("centres that are all 0 place nothing, with %j", async (facts) => {
  const file = await fileOf([
    ...pair(["lon", "lat"], { node: 7 }, NODES),
    ...pair(
      ["lonc", "latc"],
      { nele: 5 },
      TRIANGLES.map(() => [0, 0]),
    ),
    ints("/nv", { three: 3, nele: 5 }, transposed(TRIANGLES, 1)),
    values("/v", { nele: 5 }, facts),
  ]);
  const { topology, geometry } = await describeField(await open(file), "/v");
  expect([topology.location, geometry.positions]).toEqual(["face", undefined]);
});

test.each(["csv", "netcdf4"])("what is doubted of a mesh is said when it is written as %s", async (to) => {
  const data = [
    ...pair(["cx", "cy"], { face: FACES }, middles(10)),
    values("/v", { face: FACES }, { coordinates: "cx cy" }),
  ];
  const file = openInput({ path: await fileOf(data), grid: await fileOf(squares(FACES, 20)) });
  onTestFinished(() => file.close());
  const said = [];
  const options = { ...QUIET, addresses: ["/v"], to, warn: ({ text }) => said.push(text) };
  await convert(await file.source(), file.path, scratch(`out.${to}`), options);
  expect(said).toEqual([expect.stringContaining("wrong faces")]);
});
