import { describe, expect, test } from "vitest";
import { describeField } from "../../src/conventions/field.ts";
import { meshesOfFile } from "../../src/conventions/file-meshes.ts";
import { countOf } from "../../src/conventions/mesh/layout.ts";
import { float, integer } from "../../src/model/data-type.ts";
import { product } from "../../src/model/selection.ts";
import { forwardingTo } from "../../src/model/source.ts";
import { array } from "../support/conventions.js";
import { open, upTo } from "../support/files.js";
import {
  draftAt,
  EAST,
  EDGES,
  expectedOf,
  fileOf,
  ints,
  NODES,
  NORTH,
  outlined,
  outlinesAt,
  outlinesOf,
  POLYGON_TABLE,
  POLYGONS,
  padded,
  pair,
  RADIAN,
  TRIANGLES,
  topology,
  transposed,
  ugrid,
  values,
  WRITERS,
  warningsOf,
} from "../support/mesh-conventions.js";

const ON_FACES = values("/v", { face: 3 }, { mesh: "mesh", location: "face" });
const METRES = ["x", "y"].map((axis) => ({ units: "m", standard_name: `projection_${axis}_coordinate` }));
const withTable = (entries, facts, type = integer(4)) =>
  fileOf(ugrid({}, array("/faces", { face: 3, corner: 5 }, entries, facts, type), ON_FACES));
const unordered = (outlines) => outlines.map((outline) => outline.toSorted());

describe.each(Object.entries(WRITERS))("%s", (_, writer) => {
  test("gives each value its own cell, with no warning", async () => {
    const file = await fileOf(writer.datasets, writer);
    for (const [path, outlines] of expectedOf(writer)) {
      const field = await draftAt(file, path);
      expect(field.topology).toMatchObject({ geographic: true, dims: [1] });
      expect(await outlinesOf(field)).toEqual(outlines);
      expect([...warningsOf(field), ...warningsOf(await field.readMesh())]).toEqual([]);
    }
    expect((await draftAt(file, "/onFaces", ["mesh"])).topology).toBeUndefined();
  });

  test("is listed once among the meshes of its file", async () => {
    const { layouts, faults } = await meshesOfFile(await open(await fileOf(writer.datasets, writer)));
    expect([layouts.map(({ places }) => countOf(places[0])), faults]).toEqual([[writer.faces.length], []]);
  });
});

describe("a table of indices", () => {
  test.each([
    ["-1 that is not declared", padded(POLYGONS, 5, 0, -1), {}],
    ["0 after indices from 1", padded(POLYGONS, 5, 1, 0), { start_index: 1 }],
    ["a large fill", padded(POLYGONS, 5, 0, 999_999), { _FillValue: [integer(4), 999_999] }],
    ["NaN among floats", padded(POLYGONS, 5, 1, Number.NaN), { start_index: "1" }, float(4)],
    ["the least int64", padded(POLYGONS, 5, 0, -(2 ** 63)).map(BigInt), {}, integer(8)],
  ])("may be padded with %s", async (_, ...table) => {
    expect(await outlinesAt(await withTable(...table), "/v")).toEqual(outlined(POLYGONS));
  });

  test.each([
    [6, 7, /^\/faces\[1,1\] is 7, which points outside the mesh: it has 7 nodes, counted from 0$/],
    [1, -1, /^\/faces\[0,1\] is -1, which points outside/],
    [3, -5, /^\/faces\[0,3\] is -5, which points outside/],
    [2, 1.5, /^\/faces\[0,2\] is 1.5, which is no index/],
    [2, 2 ** 32 + 1, /^\/faces\[0,2\] is 4294967297/],
  ])("is refused where entry %i is %d", async (at, value, message) => {
    const file = await withTable(padded(POLYGONS, 5, 0, -1).with(at, value), {}, float(8));
    await expect(outlinesAt(file, "/v")).rejects.toThrow(message);
  });

  test("is not cut down to 32 bits", async () => {
    const file = await withTable(
      padded(POLYGONS, 5, 0, -1)
        .with(2, 2 ** 32 + 1)
        .map(BigInt),
      {},
      integer(8),
    );
    await expect(outlinesAt(file, "/v")).rejects.toThrow(/4294967297/);
  });

  test("counts from 1 with a warning where only that fits, but never against its start_index", async () => {
    const field = await draftAt(await withTable(padded(POLYGONS, 5, 1, -1)), "/v");
    expect(await outlinesOf(field)).toEqual(outlined(POLYGONS));
    expect(warningsOf(await field.readMesh())).toEqual([expect.stringContaining("/faces is taken to count from 1")]);
    const stated = await withTable(padded(POLYGONS, 5, 1, -1), { start_index: 0 });
    await expect(outlinesAt(stated, "/v")).rejects.toThrow(/is 7, which points outside/);
  });

  test("is read in pieces in either order, and not at all to describe a field", async () => {
    const count = 360_000;
    const entry = (face, corner) => (face + corner * 2) % 7;
    const table = ints("/faces", { three: 3, face: count }, (i) => entry(i % count, Math.floor(i / count)));
    const source = await open(
      await fileOf(
        ugrid(
          {},
          table,
          array("/v", { face: count }, () => 0, {}, integer(1)),
        ),
      ),
    );
    const sizes = [];
    const read = (path, selection, options) => {
      if (path === "/faces") sizes.push(product(selection.map((range) => range.count)));
      return source.read(path, selection, options);
    };
    const watched = forwardingTo(source, { read });
    expect([(await describeField(watched, "/v")).topology.location, sizes]).toEqual(["face", []]);
    const { faces } = await (await meshesOfFile(watched)).layouts[0].places[0].read();
    expect(sizes.length).toBeGreaterThan(1);
    expect(faces.nodes.findIndex((node, at) => node !== entry(Math.floor(at / 3), at % 3))).toBe(-1);
  });
});

describe("UGRID", () => {
  const ON_EDGES = values("/v", { edge: 9 }, { mesh: "mesh", location: "edge" });
  const sides = POLYGONS.map((face) =>
    face.map((node, i) => EDGES.findIndex((edge) => edge.includes(node) && edge.includes(face[(i + 1) % face.length]))),
  );

  test.each([0, 1])("finds edges by face_edge_connectivity that starts at corner %i", async (shift) => {
    const turned = sides.map((edges) => edges.map((_, i) => edges[(i + shift) % edges.length]));
    const table = ints("/sides", { face: 3, corner: 5 }, padded(turned, 5, 0, -1));
    const file = await fileOf(ugrid({ face_edge_connectivity: "sides" }, POLYGON_TABLE, table, ON_EDGES));
    expect(unordered(await outlinesAt(file, "/v"))).toEqual(unordered(outlined(EDGES)));
  });

  test("finds by edge_face_connectivity the edges that it tells apart, and counts the others", async () => {
    const beside = EDGES.map((_, edge) => upTo(3).filter((face) => sides[face].includes(edge)));
    const table = ints("/beside", { edge: 9, two: 2 }, padded(beside, 2, 0, -1));
    const field = await draftAt(
      await fileOf(ugrid({ edge_face_connectivity: "beside" }, POLYGON_TABLE, table, ON_EDGES)),
      "/v",
    );
    const known = EDGES.map((edge, i) => (beside[i].length === 2 || beside[i][0] === 2 ? edge : []));
    expect(unordered(await outlinesOf(field))).toEqual(unordered(outlined(known)));
    expect(warningsOf(await field.readMesh())).toEqual([expect.stringContaining("5 edges left out")]);
  });

  test("takes unlisted edges in the order of their nodes, with a warning", async () => {
    const field = await draftAt(await fileOf(ugrid({}, POLYGON_TABLE, ON_EDGES)), "/v");
    expect(await outlinesOf(field)).toEqual(outlined(unordered(EDGES).toSorted()));
    expect(warningsOf(field)).toEqual([expect.stringContaining("no variable lists the edges")]);
  });

  test("gives values only to what a location_index_set lists", async () => {
    const set = ints("/some", { picked: 2 }, [3, 1], {
      cf_role: "location_index_set",
      mesh: "mesh",
      location: "face",
      start_index: 1,
    });
    const file = await fileOf(
      ugrid({}, POLYGON_TABLE, set, values("/v", { picked: 2 }, { location_index_set: "some" })),
    );
    expect(await outlinesAt(file, "/v")).toEqual(outlined([POLYGONS[2], POLYGONS[0]]));
  });

  test("keeps several meshes of a file apart, and knows a network", async () => {
    const river = topology({ topology_dimension: 1, edge_node_connectivity: "reaches" }, "/river");
    const reaches = ints("/reaches", { reach: 3, two: 2 }, padded(EDGES.slice(0, 3), 2, 0));
    const file = await fileOf(ugrid({}, POLYGON_TABLE, ON_FACES, river, reaches, values("/flow", { reach: 3 })));
    const [faces, flow] = [await draftAt(file, "/v"), await draftAt(file, "/flow")];
    expect(flow.topology).toMatchObject({ location: "edge", network: true, statedBy: "/river" });
    expect(flow.topology.key).not.toBe(faces.topology.key);
    expect(await outlinesOf(flow)).toEqual(outlined(EDGES.slice(0, 3)));
  });

  test("follows the branches of a network, and puts a finer mesh along them", async () => {
    const line = { topology_dimension: 1, edge_node_connectivity: "ends" };
    const file = await fileOf([
      topology({ ...line, node_coordinates: "x y", edge_geometry: "shape", edge_length: "length" }, "/net"),
      ...pair(
        ["x", "y"],
        { node: 3 },
        [
          [0, 0],
          [30, 40],
          [30, 50],
        ],
        METRES,
      ),
      ints("/ends", { branch: 2, two: 2 }, [0, 1, 1, 2]),
      array("/length", { branch: 2 }, [140, 10]),
      ints("/shape", {}, [0], { geometry_type: "line", node_count: "counts", node_coordinates: "gx gy" }),
      ints("/counts", { branch: 2 }, [3, 2]),
      ...pair(
        ["gx", "gy"],
        { vertex: 5 },
        [
          [0, 0],
          [30, 0],
          [30, 40],
          [30, 40],
          [30, 50],
        ],
        METRES,
      ),
      values("/order", { branch: 2 }, { mesh: "net", location: "edge" }),
      topology({ ...line, node_coordinates: "on_branch on_offset", coordinate_space: "net" }, "/fine"),
      ints("/on_branch", { point: 4 }, [0, 0, 0, 1]),
      array("/on_offset", { point: 4 }, [0, 30, 100, 10]),
      values("/level", { point: 4 }, { mesh: "fine", location: "node" }),
    ]);
    expect(await outlinesAt(file, "/order")).toEqual([
      [
        [0, 0],
        [30, 0],
        [30, 0],
        [30, 40],
      ],
      [
        [30, 40],
        [30, 50],
      ],
    ]);
    expect((await outlinesAt(file, "/level")).flat()).toEqual([
      [0, 0],
      [15, 0],
      [30, 20],
      [30, 50],
    ]);
  });

  test.each([
    [
      { face_node_connectivity: "lost" },
      ON_FACES,
      /face_node_connectivity of \/mesh is lost, which is not in the file/,
    ],
    [{ node_coordinates: "lon" }, ON_FACES, /node_coordinates of \/mesh/],
    [{ topology_dimension: 3 }, ON_FACES, /mesh of volumes/],
    [{}, values("/v", { other: 4 }, { mesh: "mesh", location: "face" }), /does not run along the 3 faces of \/mesh/],
  ])("says why it cannot use a mesh with %j", async (facts, dataset, message) => {
    const field = await draftAt(await fileOf(ugrid(facts, POLYGON_TABLE, dataset)), "/v");
    expect(field.topology).toBeUndefined();
    expect(warningsOf(field)).toContainEqual(expect.stringMatching(message));
  });
});

describe("a mesh in a plane", () => {
  test("goes to the map by its grid mapping, unless that is ignored", async () => {
    const radius = 6_371_000;
    const mercator = NODES.map(([lon, lat]) => [lon * RADIAN, Math.atanh(Math.sin(lat * RADIAN))]);
    const file = await fileOf([
      topology({ node_coordinates: "y x", face_node_connectivity: "faces" }),
      ...pair(["x", "y"], { node: 7 }, mercator, METRES, radius),
      ints("/crs", {}, [0], {
        grid_mapping_name: "mercator",
        longitude_of_projection_origin: 0,
        standard_parallel: 0,
        earth_radius: radius,
      }),
      POLYGON_TABLE,
      values("/v", { face: 3 }, { mesh: "mesh", location: "face", grid_mapping: "crs" }),
    ]);
    expect(await outlinesAt(file, "/v")).toEqual(outlined(POLYGONS));
    const { topology: planar } = await draftAt(file, "/v", ["grid-mapping"]);
    expect(planar).toMatchObject({ geographic: false, axes: [{ name: "x", units: "m" }, { name: "y" }] });
  });

  test.each([[[]], [[topology({ face_node_connectivity: "nv" })]]])("is not placed by FVCOM's zeros", async (more) => {
    const file = await fileOf([
      ...more,
      ...pair(["lon", "lat"], { node: 7 }, NODES, [EAST, NORTH], 0),
      ...pair(["x", "y"], { node: 7 }, NODES, [{ units: "meters" }, { units: "meters" }]),
      ints("/nv", { three: 3, nele: 5 }, transposed(TRIANGLES, 1), { start_index: 1 }),
      values("/zeta", { node: 7 }, { coordinates: "lat lon" }),
    ]);
    const { geometry } = await describeField(await open(file), "/zeta");
    expect([geometry.surface, ...geometry.positions.map(({ path }) => path)]).toEqual(["plane", "/x", "/y"]);
    expect((await outlinesAt(file, "/zeta")).flat()).toEqual(NODES);
  });

  test("is known by its size where it is called longitude and latitude", async () => {
    const datasets = [...pair(["x", "y"], { node: 7 }, NODES, [EAST, NORTH], 100), ...WRITERS.ADCIRC.datasets.slice(2)];
    const field = await draftAt(await fileOf(datasets), "/onNodes");
    expect([field.topology.geographic, warningsOf(field)]).toEqual([
      false,
      [expect.stringContaining("beyond the poles")],
    ]);
  });

  test("has whole cells where it is periodic", async () => {
    const vertices = upTo(6).map((i) => [10 * (i % 3), i < 3 ? 0 : 1]);
    const cells = upTo(3).map((i) => [i, (i + 1) % 3, 3 + ((i + 1) % 3), 3 + i]);
    const file = await fileOf(
      [
        ...pair(["xVertex", "yVertex"], { nVertices: 6 }, vertices, []),
        ...pair(
          ["xCell", "yCell"],
          { nCells: 3 },
          upTo(3).map((i) => [10 * i + 5, 0.5]),
          [],
        ),
        ints("/verticesOnCell", { nCells: 3, maxEdges: 4 }, padded(cells, 4, 1)),
        values("/v", { nCells: 3 }),
        values("/w", { nVertices: 6 }),
      ],
      { groups: { "/": { on_a_sphere: "NO", is_periodic: "YES", x_period: 30, y_period: 0 } } },
    );
    expect((await outlinesAt(file, "/v"))[2]).toEqual([
      [20, 0],
      [30, 0],
      [30, 1],
      [20, 1],
    ]);
    expect((await outlinesAt(file, "/w"))[0]).toEqual([
      [0, 0],
      [30, 0],
    ]);
  });
});

test("an ESMF element may have several polygons", async () => {
  const [nodes] = WRITERS.ESMF.datasets;
  const list = ints("/elementConn", { connectionCount: 10 }, [1, 2, 5, -8, 2, 3, 6, 4, 5, 7], {
    polygon_break_value: -8,
  });
  const file = await fileOf([
    nodes,
    list,
    ints("/numElementConn", { elementCount: 2 }, [7, 3]),
    values("/v", { elementCount: 2 }),
  ]);
  expect(await outlinesAt(file, "/v")).toEqual(
    outlined([
      [0, 1, 4, 1, 2, 5],
      [3, 4, 6],
    ]),
  );
});

test("FESOM's nodes in radians are known by their range, with a warning", async () => {
  const nodes = array(
    "/nodes",
    { n2: 2, nod_n: 7 },
    transposed(NODES, 0).map((angle) => angle * RADIAN),
  );
  const field = await draftAt(await fileOf(WRITERS.FESOM.datasets.with(0, nodes)), "/onFaces");
  expect(await outlinesOf(field)).toEqual(outlined(TRIANGLES));
  expect(warningsOf(field)).toEqual([expect.stringContaining("in radians")]);
});

test("an array that only has the name of a table of elements makes no mesh", async () => {
  const elevations = array("/ele", { time: 4, gauge: 3 }, (i) => i / 4);
  const file = await fileOf([...pair(["lon", "lat"], { node: 7 }, NODES), elevations, values("/v", { node: 7 })]);
  expect((await draftAt(file, "/v")).topology).toBeUndefined();
});

test("bounds are in radians where their coordinates were found to be", async () => {
  const around = upTo(40).map((i) => [9 * i + 4, 4 * i - 80]);
  const cells = around.map(([x, y]) => [
    [x - 1, y - 1],
    [x + 1, y - 1],
    [x, y + 1],
  ]);
  const file = await fileOf([
    ...pair(["lon", "lat"], { cell: 40 }, around, [{ bounds: "lon_v" }, { bounds: "lat_v" }], RADIAN),
    ...pair(["lon_v", "lat_v"], { cell: 40, nv: 3 }, cells.flat(), [], RADIAN),
    values("/v", { cell: 40 }),
  ]);
  expect(await outlinesAt(file, "/v")).toEqual(cells);
});

test("CAM-SE's grid file joins its columns", async () => {
  const quads = [
    [0, 1, 4, 3],
    [1, 2, 5, 4],
  ];
  const table = ints("/element_corners", { ncorners: 4, ncells: 2 }, transposed(quads, 1));
  const file = await fileOf([...pair(["lon", "lat"], { ncol: 7 }, NODES), table, values("/area", { ncol: 7 })]);
  const field = await draftAt(file, "/area");
  expect([field.topology.location, ...(await field.readMesh()).faces.nodes]).toEqual(["node", ...quads.flat()]);
});

test("a SCRIP grid of rank 2 offers its rows and columns too", async () => {
  const file = await fileOf([...WRITERS.SCRIP.datasets, ints("/grid_dims", { grid_rank: 2 }, [3, 1])]);
  const [{ places }] = (await meshesOfFile(await open(file))).layouts;
  expect(places.map(({ dims }) => dims.map(({ size }) => size))).toEqual([[3], [1, 3]]);
});

describe("a mesh that was joined along time with its data", () => {
  const time = 3;
  const [XS, YS, CORNERS] = [
    [0, 10, 0, 10],
    [0, 0, 10, 10],
    [0, 1, 2, 1, 3, 2],
  ];
  const repeated = (path, dims, numbers, facts) =>
    array(path, { time, ...dims }, (i) => numbers[i % numbers.length], facts);
  const nodes = (x, y, unit, drift) => [
    array(x, { time, node: 4 }, (i) => unit * (XS[i % 4] + (i > 7 ? drift : 0)), unit === 1 ? EAST : {}),
    repeated(
      y,
      { node: 4 },
      YS.map((latitude) => unit * latitude),
      unit === 1 ? NORTH : {},
    ),
  ];
  const table = (path, start) =>
    repeated(
      path,
      { face: 2, three: 3 },
      CORNERS.map((node) => node + start),
    );
  const UGRID = { cf_role: "mesh_topology", node_coordinates: "lon lat", face_node_connectivity: "faces" };

  test.each([
    ["UGRID", (drift) => [repeated("/mesh", {}, [0], UGRID), table("/faces", 0), ...nodes("/lon", "/lat", 1, drift)]],
    ["FVCOM", (drift) => [table("/nv", 1), ...nodes("/lon", "/lat", 1, drift)]],
    ["MPAS", (drift) => [table("/verticesOnCell", 1), ...nodes("/lonVertex", "/latVertex", Math.PI / 180, drift)]],
  ])("%s: is that of the first step, unless the steps differ", async (_, meshOf) => {
    const draftOf = async (drift) =>
      draftAt(await fileOf([...meshOf(drift), array("/v", { time, face: 2 }, (i) => i)]), "/v");
    const field = await draftOf(0);
    const { x, y, faces } = await field.readMesh();
    expect([[...x].map(Math.round), [...y].map(Math.round), [...faces.nodes]]).toEqual([XS, YS, CORNERS]);
    expect([field.topology.dims, warningsOf(field)]).toEqual([[1], []]);
    const moving = await draftOf(1);
    expect([moving.topology, warningsOf(moving)[0]]).toEqual([undefined, expect.stringMatching(/changes along time/)]);
  });
});
