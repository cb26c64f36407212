import { describe, expect, onTestFinished, test } from "vitest";
import { openNumbers } from "../../src/compute/open.ts";
import { describeField, draftField } from "../../src/conventions/field.ts";
import { openInput } from "../../src/conventions/gridded-file.ts";
import { convert } from "../../src/convert/convert.ts";
import { integer } from "../../src/model/data-type.ts";
import { single } from "../../src/model/selection.ts";
import { QUIET } from "../support/content.js";
import { array } from "../support/conventions.js";
import { open, scratch } from "../support/files.js";
import { counting, curved, EAST, fileOf, NORTH, placeAt, squares } from "../support/grid-files.js";

const [y, x] = [3, 5];
const RADIANS = Math.PI / 180;

async function joined(data, grid, options = {}) {
  const file = openInput({ path: await fileOf(data, options.data), grid: await fileOf(grid, options.grid) });
  onTestFinished(() => file.close());
  return Object.assign(await file.source(), { path: file.path });
}

/** The longitude and latitude of one element. */
async function placeOf(source, path, indices) {
  const { geometry } = await describeField(source, path);
  const at = async (position) => {
    const values = await openNumbers({ source }, position, false);
    return (await values.numbers(position.dims.map((dim) => single(indices[dim]))))[0];
  };
  return Promise.all((geometry.cellPositions ?? geometry.positions).map(at));
}

async function notesOf(source, path = "/v") {
  const { notes = [] } = await describeField(source, path);
  const texts = (wanted) => notes.filter(({ warning = false }) => warning === wanted).map(({ text }) => text);
  return { reasons: texts(false).join("\n"), warnings: texts(true) };
}

const EXPORTS = [
  [[], "netcdf4"],
  [["/v"], "netcdf-classic"],
];

let outputs = 0;
async function alone(source, addresses, to = "netcdf4") {
  const path = scratch(`alone-${outputs++}`);
  await convert(source, source.path, path, { ...QUIET, addresses, to });
  return open(path);
}

const near = (place) => place.map((value) => expect.closeTo(value, 5));
const SHIFTS = { t: [0, 0], u: [0, 0.5], v: [0.5, 0], f: [0.5, 0.5] };
const nemo = () => [
  ...Object.entries(SHIFTS).flatMap(([point, shift]) =>
    curved([`/glam${point}`, `/gphi${point}`], { t: 1, y, x }, { shift, facts: [{}, {}] }),
  ),
  ...curved(["/nav_lon", "/nav_lat"], { y, x }),
];
const scrip = () => [
  array("/grid_dims", { grid_rank: 2 }, [x, y], {}, integer(4)),
  ...["lon", "lat"].flatMap((name, axis) => {
    const corner = (cell, side) =>
      placeAt(Math.floor(cell / x) + [-0.5, -0.5, 0.5, 0.5][side], (cell % x) + [-0.5, 0.5, 0.5, -0.5][side]);
    const facts = { units: "radians" };
    return [
      array(
        `/grid_center_${name}`,
        { grid_size: y * x },
        (i) => RADIANS * placeAt(Math.floor(i / x), i % x)[axis],
        facts,
      ),
      array(
        `/grid_corner_${name}`,
        { grid_size: y * x, grid_corners: 4 },
        (i) => RADIANS * corner(i >> 2, i % 4)[axis],
        facts,
      ),
    ];
  }),
];
const axes = () => [array("/lon", { lon: x }, (i) => 2 * i, EAST), array("/lat", { lat: y }, (i) => 50 - i, NORTH)];
const plain = (dims = { time: 2, y, x }, facts = {}) => [array("/v", dims, counting, facts)];

/** Each has the grid's place for the element [1, 2, 4] of its /v, or for `at`. */
const POSITIONS = {
  "NEMO's U points, over positions of the file's own": {
    data: [
      ...plain({ depthu: 2, y, x }, { coordinates: "nav_lat nav_lon" }),
      ...curved(["/nav_lon", "/nav_lat"], { y, x }, { scale: 0 }),
    ],
    grid: nemo(),
    place: placeAt(2, 4.5),
    by: "its dimension depthu",
  },
  "ROMS's, by the coordinates that the data names": {
    data: plain({ time: 2, j: y, i: x }, { coordinates: "lon_psi lat_psi", location: "node" }),
    grid: [
      ...curved(["/lon_rho", "/lat_rho"], { eta_rho: y, xi_rho: x }),
      ...curved(["/lon_psi", "/lat_psi"], { eta_psi: y, xi_psi: x }, { shift: SHIFTS.f }),
    ],
    place: placeAt(2.5, 4.5),
    by: "its coordinates attribute",
  },
  "WRF's, under other names than the data gives": {
    data: plain({ Time: 2, south_north: y, west_east: x }, { coordinates: "XLONG XLAT" }),
    grid: [
      ...curved(["/XLONG_M", "/XLAT_M"], { Time: 1, south_north: y, west_east: x }),
      ...curved(["/CLONG", "/CLAT"], { Time: 1, south_north: y, west_east: x }, { scale: 0.5 }),
    ],
    by: "the dimensions south_north and west_east",
  },
  "MOM's supergrid, over nominal axes": {
    data: [...plain({ time: 2, lat: y, lon: x }), ...axes()],
    grid: curved(["/x", "/y"], { nyp: 2 * y + 1, nxp: 2 * x + 1 }),
    place: placeAt(5, 9),
  },
  "packed, in a group, and without names of dimensions": {
    data: plain([2, y, x]),
    grid: curved(["/geo/Longitude", "/geo/Latitude"], [y, x], {
      scale: 8,
      facts: [{ scale_factor: 1 / 8 }, { scale_factor: 1 / 8 }],
    }),
    options: { data: { format: "hdf5" }, grid: { format: "hdf5", groups: { "/geo": {} } } },
  },
  "stored the other way round": {
    data: plain({ time: 2, x, y }),
    grid: curved(["/lon", "/lat"], { y, x }),
    at: [1, 4, 2],
    by: "the dimensions",
  },
  "SCRIP's of rank 2, in radians": { data: plain(), grid: scrip() },
  "a list of points": {
    data: plain({ time: 2, z: 3, ncol: x }),
    grid: [array("/lon", { n: x }, (i) => 3 * i, EAST), array("/lat", { n: x }, (i) => -i, NORTH)],
    place: [12, -4],
  },
  axes: { data: plain(), grid: axes(), place: [8, 48] },
  "axes, in place of the file's own": {
    data: [
      ...plain({ time: 2, lat: y, lon: x }),
      array("/lon", { lon: x }, counting, EAST),
      array("/lat", { lat: y }, counting, NORTH),
    ],
    grid: axes(),
    place: [8, 48],
    by: "the dimensions lat and lon",
    warnings: [expect.stringMatching(/from the data's own/)],
  },
  "axes with a grid mapping": {
    data: plain(),
    grid: [
      array("/x", { x }, (i) => 1e5 * (i - 4), { units: "m", standard_name: "projection_x_coordinate" }),
      array("/y", { y }, (i) => 1e5 * (i - 2), { units: "m", standard_name: "projection_y_coordinate" }),
      array("/crs", {}, [0], {
        grid_mapping_name: "lambert_azimuthal_equal_area",
        longitude_of_projection_origin: 10,
        latitude_of_projection_origin: 52,
      }),
    ],
    place: [10, 52],
    by: "the dimensions y and x",
  },
};

describe("positions from a grid file", () => {
  test.each(Object.entries(POSITIONS))(
    "%s",
    async (_, { data, grid, options, at = [1, 2, 4], place = placeAt(2, 4), by = "size alone", warnings = [] }) => {
      const source = await joined(data, grid, options);
      expect(await placeOf(source, "/v", at)).toEqual(near(place));
      expect(await notesOf(source)).toEqual({ reasons: expect.stringContaining(by), warnings });
      for (const [addresses, to] of EXPORTS)
        expect(await placeOf(await alone(source, addresses, to), "/v", at)).toEqual(near(place));
      expect(await placeOf(await alone(source, ["/v[1,1:,1:]"], "hdf5"), "/v", [at[1] - 1, at[2] - 1])).toEqual(
        near(place),
      );
    },
  );

  test("a whole file takes along what its attributes name in the grid file", async () => {
    const lent = ["/a", "/area"].map((path) => array(path, { y, x }, counting));
    const source = await joined(plain({ y, x }, { cell_measures: "area: a" }), [
      ...curved(["/lon", "/lat"], { y, x }),
      ...lent,
    ]);
    expect((await alone(source, [])).children("/").toSorted()).toEqual(["/a", "/lat", "/lon", "/v"]);
  });

  test("the grid lends its depths, but not its time", async () => {
    const lent = [
      array("/z", { z: 2 }, [5, 15], { positive: "down" }),
      array("/time", { time: 1 }, [0], { units: "days since 1900-01-01" }),
    ];
    const source = await joined(plain({ time: 1, z: 2, y, x }), [...axes(), ...lent]);
    for (const file of [source, await alone(source, []), await alone(source, ["/v"])])
      expect((await describeField(file, "/v")).dims.slice(0, 2).map(({ coordinate }) => coordinate?.path)).toEqual([
        undefined,
        "/z",
      ]);
  });
});

describe("a mesh from a grid file", () => {
  const meshOf = async (source) => {
    const { topology, readMesh } = await draftField(source, "/v");
    const { x, y, faces, edges } = await readMesh();
    const corners = Array.from(topology.location === "edge" ? edges : faces.nodes, (node) => near([x[node], y[node]]));
    return { location: topology.location, dims: topology.dims, corners };
  };
  const exactly = ({ corners, ...rest }) => ({
    ...rest,
    corners: corners.map((place) => place.map(({ sample }) => sample)),
  });

  test.each([
    ["face", { time: 2, ncol: 4 }, {}, "size alone"],
    ["node", { time: 4, n: 10 }, { mesh: "mesh", location: "node" }, "its mesh and location attributes"],
    ["edge", { time: 2, n_edge: 13 }, {}, "size alone"],
  ])("values on each %s", async (location, dims, facts, by) => {
    const source = await joined([...plain(dims, facts), array("/node_lon", { other: 2 }, counting)], squares(4, 20));
    const mesh = await meshOf(source);
    expect(mesh).toMatchObject({ location, dims: [1] });
    expect(exactly(mesh).corners.slice(0, 2)).toEqual([[20, 0], location === "edge" ? [20, 1] : [21, 0]]);
    expect((await notesOf(source)).reasons).toContain(by);
    for (const [addresses, to] of EXPORTS)
      expect(exactly(await meshOf(await alone(source, addresses, to)))).toEqual(mesh);
  });

  test("SCRIP's cells are written as CF's bounds", async () => {
    const source = await joined(plain({ ncol: y * x }), scrip());
    const output = await alone(source, ["/v"]);
    expect(exactly(await meshOf(output))).toEqual(await meshOf(source));
    expect((await notesOf(output)).reasons).toContain("CF's cell bounds");
  });

  test("its faults name the grid file and the variable", async () => {
    const corners = array("/corners", { face: 4, four: 4 }, (i) => 7 * i, {}, integer(4));
    const source = await joined(plain({ face: 4 }), squares(4).with(3, corners));
    await expect(meshOf(source)).rejects.toThrow(/its grid file \d+.nc: .*\/corners/);
  });

  test("it wins over the file's own", async () => {
    const source = await joined(
      [...plain({ face: 4 }, { mesh: "mesh", location: "face" }), ...squares(4, 0)],
      squares(4, 20),
    );
    for (const file of [source, await alone(source, [])])
      expect(exactly(await meshOf(file)).corners[0]).toEqual([20, 0]);
  });
});

describe("no choice is made in silence", () => {
  const square = (dims) => curved(["/lon", "/lat"], dims);
  test.each([
    ["a square grid", plain({ a: 4, b: 4 }), square({ y: 4, x: 4 }), /along a and b, though b and a would fit/],
    [
      "two meshes' sizes in one dataset",
      plain({ a: 4, b: 10 }),
      squares(4),
      /faces of \/mesh are taken, though the nodes/,
    ],
    ["another mesh than the data names", plain({ face: 4 }, { mesh: "other" }), squares(4), /names the mesh other/],
    ["faces that the data calls nodes", plain({ n_node: 4 }), squares(4), /belong to node points/],
  ])("%s", async (_, data, grid, expected) => {
    expect((await notesOf(await joined(data, grid))).warnings).toEqual([expect.stringMatching(expected)]);
  });

  test("of staggered points with one shape, a name picks some, and else the centres are taken with a warning", async () => {
    const source = await joined(
      ["/vo", "/q"].map((path) => array(path, { y, x }, counting)),
      nemo(),
    );
    expect(await placeOf(source, "/vo", [1, 2])).toEqual(near(placeAt(1.5, 2)));
    expect(await placeOf(source, "/q", [1, 2])).toEqual(near(placeAt(1, 2)));
    expect((await notesOf(source, "/vo")).warnings).toEqual([]);
    expect((await notesOf(source, "/q")).warnings).toEqual([expect.stringMatching(/gphit are taken, though .glamu/)]);
  });

  test("names settle a square grid", async () => {
    const source = await joined(plain({ ni: 4, nj: 4 }), square({ y: 4, x: 4 }));
    expect(await placeOf(source, "/v", [3, 1])).toEqual(near(placeAt(1, 3)));
    expect((await notesOf(source)).warnings).toEqual([]);
  });

  test.each([
    ["uuidOfHGrid", plain({ face: 4 }), squares(4)],
    ["start_time", plain({ rows: y, columns: x }), square({ rows: y, columns: x })],
  ])("another %s", async (name, data, grid) => {
    const warningsFor = async (theirs) =>
      (
        await notesOf(
          await joined(data, grid, { data: { root: { [name]: "a1" } }, grid: { root: { [name]: theirs } } }),
        )
      ).warnings;
    expect(await warningsFor("b2")).toEqual([expect.stringContaining(`its ${name} is b2, but the data's is a1`)]);
    expect(await warningsFor("a1")).toEqual([]);
  });
});

describe("a grid that does not fit", () => {
  test.each([
    [plain({ ncol: 7 }), squares(4), /does not fit \/v \(ncol = 7\).*face = 4.*node = 10/],
    [plain({ time: 4, lev: 10, k: 4, ncol: 7 }), squares(4), /ncol = 7.*face = 4/],
    [plain({ n: 4 }, { location: "node" }), squares(4), /n = 4, on nodes/],
    [plain({ y: x, x: y }), curved(["/lon", "/lat"], { y, x }), /y = 5 × x = 3.*y = 3 × x = 5/],
    [plain({ y: 4, x: 9 }), squares(4), /y = 4 × x = 9/],
    [plain(), plain(), /holds no mesh and no positions/],
  ])("is refused with both sizes: %#", async (data, grid, expected) => {
    const source = await joined(data, grid);
    await expect(describeField(source, "/v")).rejects.toThrow(expected);
    await expect(alone(source, [])).rejects.toThrow(expected);
  });

  test("leaves the file's series alone", async () => {
    const source = await joined([...plain({ face: 4 }), array("/mean", { time: 9 }, counting)], squares(4));
    expect(await notesOf(source, "/mean")).toEqual({ reasons: expect.stringContaining("not used"), warnings: [] });
  });
});

test.each([
  [{ ncol: 50 }, {}, true],
  [{ n: 9 }, { mesh: "elsewhere", location: "node" }, true],
  [{ eta_rho: y, xi_rho: x }, {}, true],
  [{ a: y, b: x }, { coordinates: "lon lat" }, true],
  [{ sample: 9 }, {}, false],
  [{ y, x }, {}, false],
  [{ time: 9, lev: 4 }, {}, false],
])("without a grid, %o %o asks for one: %s", async (dims, facts, asks) => {
  const { warnings } = await notesOf(await open(await fileOf(plain(dims, facts))));
  expect(warnings.some((text) => text.includes("needs a grid file"))).toBe(asks);
});

describe("the data's own positions", () => {
  const axes = ([xName, yName], facts, shift) => [
    array(`/${xName}`, { [xName]: x }, (i) => 10 + i + shift, facts[0]),
    array(`/${yName}`, { [yName]: y }, (i) => 40 + i, facts[1]),
  ];
  const METRES = ["X", "Y"].map((axis) => ({ units: "m", axis }));
  test.each([
    ["positions", { y, x }, (shift) => curved(["/lon", "/lat"], { y, x }, { shift: [0, shift] })],
    ["axes", { lat: y, lon: x }, (shift) => axes(["lon", "lat"], [EAST, NORTH], shift)],
    ["axes in a plane", { y, x }, (shift) => axes(["x", "y"], METRES, shift)],
  ])("are compared with a grid file's %s", async (_, dims, gridAt) => {
    const data = [...gridAt(0), array("/v", dims, counting)];
    const doubtsAt = async (shift) => (await notesOf(await joined(data, gridAt(shift)))).warnings;
    expect(await doubtsAt(0.01)).toEqual([]);
    expect(await doubtsAt(0.5)).toEqual([expect.stringMatching(/another grid.* from the data's own/)]);
  });
});
