// Meshes that follow from positions or from counts: tiles, elements and reduced grids.
import { describe, expect, test } from "vitest";
import { openNumbers } from "../../src/compute/open.ts";
import { describeField } from "../../src/conventions/field.ts";
import { whole } from "../../src/model/selection.ts";
import { anglesOf, crossProduct, dot, plus, separation, unitVector, wrapDegrees } from "../../src/sphere/vector.ts";
import { converted } from "../support/content.js";
import { array } from "../support/conventions.js";
import { open, upTo } from "../support/files.js";
import {
  draftAt,
  EAST,
  fileOf,
  ints,
  NORTH,
  outlinesAt,
  outlinesOf,
  pair,
  values,
  warningsOf,
} from "../support/mesh-conventions.js";

const AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
/** An equiangular cubed sphere. `u` and `v` run from 0 to 1 over a face. */
function onCube(face, u, v) {
  const [out, across, up] = upTo(3).map((i) => AXES[(face + i) % 3]);
  const [a, b] = [u, v].map((share) => Math.tan((Math.PI / 2) * (share - 0.5)));
  return anglesOf(
    plus(
      plus(
        out.map((part) => (face < 3 ? part : -part)),
        across,
        a,
      ),
      up,
      b,
    ),
  );
}
const over = (faces, size, at) =>
  upTo(faces).flatMap((face) => upTo(size * size).map((i) => at(face, i % size, Math.floor(i / size))));

const N = 8;
const CENTRES = over(6, N, (face, i, j) => onCube(face, (i + 0.5) / N, (j + 0.5) / N));
const CORNERS = over(6, N + 1, (face, i, j) => onCube(face, i / N, j / N));
const CELLS = over(6, N, (face, i, j) =>
  [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ].map(([di, dj]) => onCube(face, (i + di) / N, (j + dj) / N)),
);
const TILES = { nf: 6, Ydim: N, Xdim: N };
const LINKED = { coordinates: "lons lats" };
const tiled = (dims, centres = CENTRES, ...more) =>
  fileOf([...pair(["lons", "lats"], dims, centres), values("/v", { time: 2, ...dims }, LINKED), ...more]);

const apart = (a, b) => separation(unitVector(...a), unitVector(...b));
const worstMiss = (outlines, expected) =>
  Math.max(...outlines.flatMap((outline, cell) => outline.map((corner, i) => apart(corner, expected[cell][i]))));

/** In spheres, by Van Oosterom and Strackee's formula. */
function areaOf({ x, y, faces }) {
  const triangle = (a, b, c) =>
    2 * Math.atan2(Math.abs(dot(a, crossProduct(b, c))), 1 + dot(a, b) + dot(b, c) + dot(c, a));
  const areas = upTo(faces.nodes.length / 4).map((face) => {
    const [a, b, c, d] = upTo(4)
      .map((i) => faces.nodes[4 * face + i])
      .map((node) => unitVector(x[node], y[node]));
    return triangle(a, b, c) + triangle(a, c, d);
  });
  return areas.reduce((sum, area) => sum + area) / (4 * Math.PI);
}

async function expectOneGlobe(field, side = N) {
  const mesh = await field.readMesh();
  // Euler's formula: a closed surface of quadrangles has two more nodes than faces.
  expect(new Set(mesh.faces.nodes).size).toBe(6 * side * side + 2);
  expect(areaOf(mesh)).toBeCloseTo(1, 9);
}

describe("a cubed sphere", () => {
  const corners = pair(["corner_lons", "corner_lats"], { nf: 6, YCdim: N + 1, XCdim: N + 1 }, CORNERS);

  test("has the corners that lie beside its centres, also once it is converted", async () => {
    const file = await tiled(TILES, CENTRES, ...corners);
    for (const path of [file, await converted(file, "cube.nc", { addresses: ["/v[1]"], to: "netcdf-classic" })]) {
      const field = await draftAt(path, "/v");
      expect(worstMiss(await outlinesOf(field), CELLS)).toBeLessThan(1e-6);
      await expectOneGlobe(field);
    }
    const face = await converted(file, "face.nc", { addresses: ["/v[:,2]"], to: "netcdf-classic" });
    expect((await describeField(await open(face), "/v")).geometry.kind).toBe("curvilinear");
  });

  test.each([
    ["along a dimension of tiles", TILES],
    ["along a dimension of no telling name", { k: 6, j: N, i: N }],
    ["stacked in rows", { y: 6 * N, x: N }],
  ])("with only centres %s is closed, and within a tenth of a cell of its corners", async (_, dims) => {
    const field = await draftAt(await tiled(dims), "/v");
    expect(worstMiss(await outlinesOf(field), CELLS)).toBeLessThan(90 / N / 10);
    await expectOneGlobe(field);
  });

  test("has the cells of its bounds, as in ECCO, and keeps them in a cut", async () => {
    const dims = { tile: 6, j: N, i: N };
    const file = await fileOf([
      ...pair(["XC", "YC"], dims, CENTRES, [
        { ...EAST, bounds: "XC_bnds" },
        { ...NORTH, bounds: "YC_bnds" },
      ]),
      ...pair(["XC_bnds", "YC_bnds"], { ...dims, nb: 4 }, CELLS.flat(), []),
      values("/v", dims, { coordinates: "YC XC" }),
    ]);
    expect(worstMiss(await outlinesAt(file, "/v"), CELLS)).toBeLessThan(1e-6);
    const cut = await outlinesAt(
      await converted(file, "ecco.nc", { addresses: ["/v[4:]"], to: "netcdf-classic" }),
      "/v",
    );
    expect(cut).toEqual((await outlinesAt(file, "/v")).slice(4 * N * N));
  });

  test("of FV3 is placed by the positions that nothing points to, and not by its counting axes", async () => {
    const dims = { tile: 6, grid_yt: N, grid_xt: N };
    const file = await fileOf([
      values("/grid_xt", { grid_xt: N }, { units: "degrees_E" }),
      values("/grid_yt", { grid_yt: N }, { units: "degrees_N" }),
      ...pair(["grid_lont", "grid_latt"], dims, CENTRES),
      ...pair(["grid_lon", "grid_lat"], { tile: 6, grid_y: N + 1, grid_x: N + 1 }, CORNERS),
      values("/v", dims),
    ]);
    expect(worstMiss(await outlinesAt(file, "/v"), CELLS)).toBeLessThan(1e-6);
  });

  test("of FV3 is not put at its counting axes where it has no positions", async () => {
    const axes = [values("/grid_xt", { grid_xt: N }, EAST), values("/grid_yt", { grid_yt: N }, NORTH)];
    const file = await fileOf([...axes, values("/v", { tile: 6, grid_yt: N, grid_xt: N })]);
    const field = await describeField(await open(file), "/v");
    expect(field.geometry.surface).toBe("plane");
    expect(warningsOf(field)).toContainEqual(expect.stringContaining("only number the cells of tiles"));
  });

  test("may have its faces side by side", async () => {
    const order = upTo(6 * N * N).map((i) => (Math.floor(i / N) % 6) * N * N + Math.floor(i / (6 * N)) * N + (i % N));
    const field = await draftAt(
      await tiled(
        { y: N, x: 6 * N },
        order.map((cell) => CENTRES[cell]),
      ),
      "/v",
    );
    expect(
      worstMiss(
        await outlinesOf(field),
        order.map((cell) => CELLS[cell]),
      ),
    ).toBeLessThan(90 / N / 10);
    await expectOneGlobe(field);
  });

  test("may have its tiles last, where its positions have them first", async () => {
    const file = await fileOf([
      ...pair(["lons", "lats"], TILES, CENTRES),
      ...corners,
      values("/v", { Ydim: N, Xdim: N, nf: 6 }, LINKED),
    ]);
    expect(
      worstMiss(
        await outlinesAt(file, "/v"),
        upTo(6 * N * N).map((i) => CELLS[(i % 6) * N * N + Math.floor(i / 6)]),
      ),
    ).toBeLessThan(1e-6);
  });

  test("leaves out the cells whose positions are zeros", async () => {
    const isBlank = (cell) => cell < N * N && cell % N < 3 && cell < 3 * N;
    const outlines = await outlinesAt(
      await tiled(
        TILES,
        CENTRES.map((centre, cell) => (isBlank(cell) ? [0, 0] : centre)),
      ),
      "/v",
    );
    expect(outlines.map(({ length }) => length)).toEqual(CELLS.map((_, cell) => (isBlank(cell) ? 0 : 4)));
    expect(worstMiss(outlines, CELLS)).toBeLessThan(90 / N / 5);
  });

  test("of GEOS that only counts its rows and columns is worked out, with a warning", async () => {
    const axes = [array("/lat", { lat: 144 }, (i) => i + 1, NORTH), array("/lon", { lon: 24 }, (i) => i + 1, EAST)];
    const file = await fileOf([...axes, values("/v", { lat: 144, lon: 24 })]);
    const field = await draftAt(file, "/v");
    await expectOneGlobe(field, 24);
    const outlines = await outlinesOf(field);
    // As corner_lons and corner_lats of GEOS's own C12 have them.
    expect(apart(outlines[2 * 24][0], [305, -29.387])).toBeLessThan(1e-3);
    expect(apart(outlines[(2 * 24 + 12) * 24 + 12][0], [0, 90])).toBeLessThan(1e-6);
    expect(warningsOf(field)).toEqual([expect.stringContaining("GEOS's C24")]);
    expect((await draftAt(file, "/v", ["guesses"])).topology).toBeUndefined();
  });
});

test.each([
  ["a time", { Time: 6, y: N, x: N }, CENTRES],
  ["levels that hardly differ", { k: 6, y: N, x: N }, over(6, N, (k, i, j) => [i + k / 100, j])],
  ["members that are alike", { face: 6, y: N, x: N }, over(6, N, (_, i, j) => [i, j + 1])],
  ["a nest that moves", { step: 6, y: N, x: N }, over(6, N, (k, i, j) => [i + 3.3 * k, j + 1])],
  ["six times as many rows as columns", { y: 6 * N, x: N }, over(6, N, (k, i, j) => [7.5 * (k * N + j), i - 4])],
  ["a square number of columns", { y: 6, x: N * N }, over(6, N, (k, i, j) => [5 * (j * N + i), k + 1])],
])("positions with %s are no tiles", async (_, dims, centres) => {
  expect((await describeField(await open(await tiled(dims, centres)), "/v")).geometry.kind).toBe("curvilinear");
});

test.each([[{ row: 24, point: 16 }], [{ nelem: 24, j: 4, i: 4 }]])(
  "spectral elements over %j cover the globe once",
  async (dims) => {
    const lobatto = [0, 0.5 - Math.sqrt(0.05), 0.5 + Math.sqrt(0.05), 1];
    const points = over(24, 4, (element, i, j) =>
      onCube(element >> 2, ((element & 1) + lobatto[i]) / 2, (((element >> 1) & 1) + lobatto[j]) / 2),
    );
    const field = await draftAt(await tiled(dims, points), "/v");
    expect(field.topology.location).toBe("node");
    expect(
      worstMiss(
        await outlinesOf(field),
        points.map((point) => [point]),
      ),
    ).toBeLessThan(1e-6);
    expect(areaOf(await field.readMesh())).toBeCloseTo(1, 9);
  },
);

describe("a reduced Gaussian grid", () => {
  const [LATITUDES, COUNTS, LIMITS] = [
    [60, 20, -20, -60],
    [4, 8, 8, 4],
    [90, 40, 0, -40, -90],
  ];
  const POINTS = COUNTS.flatMap((count, row) => upTo(count).map((i) => [(360 * i) / count, LATITUDES[row]]));
  const BOXES = COUNTS.flatMap((count, row) =>
    upTo(count).map((i) => [
      wrapDegrees((360 * (i - 0.5)) / count),
      (360 * (i + 0.5)) / count,
      LIMITS[row],
      LIMITS[row + 1],
    ]),
  );
  /** An outline starts at its north-western corner, and has the corners of the rows beside it too. */
  const boxesOf = async (field) =>
    (await outlinesOf(field)).map((outline) => {
      const [west, north] = outline[0];
      return [west, outline.findLast(([, y]) => y === north)[0], north, outline.at(-1)[1]];
    });
  const rows = [array("/lat", { lat: 4 }, LATITUDES, NORTH), ints("/pl", { lat: 4 }, COUNTS)];
  const CDO = { CDI_grid_type: "gaussian_reduced", CDI_grid_latitudes: "lat", CDI_grid_reduced_points: "pl" };
  const mapped = (points, facts = { points_per_latitude: "pl" }) => [
    ...rows,
    ints("/sums", { lat: 4 }, [4, 12, 20, 24]),
    ints("/crs", {}, [0], { grid_mapping_name: "reduced_gaussian", latitude_dimension: "lat", ...facts }),
    ints("/index", { index: points.length }, points, { standard_name: "reduced_gaussian_index" }),
    values("/v", { index: points.length }, { grid_mapping: "crs" }),
  ];

  async function pointsAt(file) {
    const source = await open(file);
    const read = async (axis) => (await openNumbers({ source }, axis, false)).numbers(axis.shape.map(whole));
    const [x, y] = await Promise.all((await describeField(source, "/v")).geometry.positions.map(read));
    return Array.from(x, (longitude, i) => [longitude, y[i]]);
  }

  test.each([
    ["CDO", [...rows, values("/v", { rgrid: 24 }, CDO)], upTo(24), false],
    [
      "cfgrib",
      [
        ...pair(["longitude", "latitude"], { values: 24 }, POINTS),
        values(
          "/v",
          { values: 24 },
          { GRIB_gridType: "reduced_gg", GRIB_pl: COUNTS, coordinates: "latitude longitude" },
        ),
      ],
      upTo(24),
      false,
    ],
    ["CF", mapped(upTo(24)), upTo(24), true],
    ["CF, in part", mapped([2, 3, 4, 9, 23], { accumulated_points_per_latitude: "sums" }), [2, 3, 4, 9, 23], true],
  ])(
    "of %s has its boxes and its points, also when it is converted and cut",
    async (name, datasets, points, survives) => {
      const file = await fileOf(datasets);
      const boxes = points.map((point) => BOXES[point]);
      expect((await (await draftAt(file, "/v")).readMesh()).alongGraticule).toBe(true);
      const copy = await converted(file, `${name}.nc`, { addresses: ["/v"], to: "netcdf-classic" });
      for (const path of [file, copy]) {
        expect(await boxesOf(await draftAt(path, "/v"))).toEqual(boxes);
        expect(await pointsAt(path)).toEqual(points.map((point) => POINTS[point]));
      }
      const warnings = [];
      const cut = await converted(file, `${name}-cut.nc`, {
        addresses: ["/v[1:4]"],
        to: "netcdf-classic",
        warn: (note) => warnings.push(note),
      });
      expect(await pointsAt(cut)).toEqual(points.slice(1, 4).map((point) => POINTS[point]));
      const field = await draftAt(cut, "/v");
      expect([field.topology && (await boxesOf(field)), warnings.length, warningsOf(field)]).toEqual(
        survives ? [boxes.slice(1, 4), 0, []] : [undefined, 1, []],
      );
    },
  );

  test("shares each side within it between two cells, so that contours cross the rows", async () => {
    const outlines = await outlinesAt(await fileOf(mapped(upTo(24))), "/v");
    const sides = outlines.flatMap((outline) => outline.map((corner, i) => [outline.at(i - 1), corner]));
    const known = new Set(sides.map(String));
    const inner = sides.filter((side) => side.some(([, latitude]) => Math.abs(latitude) < 90));
    expect(inner.filter((side) => !known.has(String(side.toReversed())))).toEqual([]);
  });

  test("says where its counts or its index do not fit", async () => {
    const field = await draftAt(await fileOf([...rows, values("/v", { rgrid: 20 }, CDO)]), "/v");
    expect(warningsOf(field)).toContainEqual(expect.stringContaining("the 24 points that /pl counts"));
    await expect(outlinesAt(await fileOf(mapped([0, 24])), "/v")).rejects.toThrow(/\/index\[1\] is 24.*24 points/);
  });
});
