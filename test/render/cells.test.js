// Meshes whose cells a file states, pixel by pixel against a point-in-polygon reference.
import Delaunator from "delaunator";
import { beforeAll, describe, expect, test } from "vitest";
import { cellMesh } from "../../src/mesh/cell-mesh.ts";
import { cellValueAt } from "../../src/mesh/cell-values.ts";
import { PROJECTION_NAMES, PROJECTIONS } from "../../src/sphere/projections/list.ts";
import { Projection } from "../../src/sphere/projections/projection.ts";
import { anglesOf, centringOn, inverseOf, rotate } from "../../src/sphere/vector.ts";
import {
  cubeGlobe,
  faceFinder,
  nearestCorner,
  patchedGlobe,
  patchwork,
  rectangles,
  statedMesh,
  ugridDatasets,
} from "../support/cells.js";
import { upTo, writeHdf5 } from "../support/files.js";
import { bandColor, banded, compare, lerp, RIGHT, render } from "../support/render.js";

const LEVELS = [0.5, 1.5, 2.5, 3.5, 4.5, 5.5];
const pattern = (i) => (i % 13 === 5 ? Number.NaN : i % 7);
const CELLS = ["--interpolation", "nearest"];
const HARBOUR = [151.2, -33.85];
const slope = ([x, y]) => 0.3 * (x - 512_000) + 0.2 * (y - 6_100_000);

const MESHES = {
  globe: patchedGlobe(),
  cube: cubeGlobe(),
  utm: patchwork(12, 12, (x, y) => [512_000 + x, 6_100_000 + y]),
  // Its faces are two or three metres wide.
  harbour: {
    ...patchwork(12, 12, (x, y) => [HARBOUR[0] + (x - 6) / 6e4, HARBOUR[1] + (y - 6) / 8e4]),
    geographic: true,
  },
};

const FINE = 300;
const SPIKES = [
  [61, 203, 6],
  [240, 47, 0],
];
const fineValues = (valueAt) => upTo(FINE * FINE).map((face) => valueAt(face % FINE, Math.floor(face / FINE)));

/** Ragged triangles that grow from far less than a pixel to many, in a disc of 8 degrees. */
function gradedMesh() {
  const points = upTo(6000).map((i) => {
    const [radius, angle] = [8 * Math.exp(-5 * (i / 6000)), 1000 * Math.sin(i * i)];
    return [180 + radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const { triangles } = Delaunator.from(points);
  const faces = upTo(triangles.length / 3).map((face) => [...triangles.subarray(3 * face, 3 * face + 3)]);
  return { points, faces, geographic: true };
}

/** A reduced grid: rows of latitude with different numbers of cells. */
const ROWS = [5, 24, 40, 36, 27, 9];

let file;
beforeAll(async () => {
  const datasets = Object.entries(MESHES).map(([name, mesh]) =>
    ugridDatasets(name, mesh, {
      face: { cells: upTo(mesh.faces.length).map(pattern) },
      node: { nodes: upTo(mesh.points.length).map(pattern), slope: mesh.points.map(slope) },
    }),
  );
  const fine = {
    spikes: fineValues((x, y) => SPIKES.find(([column, row]) => column === x && row === y)?.[2] ?? 3),
    stripes: fineValues((x) => 6 * (x % 2)),
  };
  const graded = gradedMesh();
  const rows = ROWS.flatMap((count, row) => upTo(count).map((i) => [(360 * i) / count, 75 - 30 * row]));
  datasets.push(
    ugridDatasets("graded", graded, {
      face: { cells: graded.faces.map(() => 3) },
      node: { nodes: graded.points.map(() => 3) },
    }),
    {
      latitude: { data: Float64Array.from(rows, ([, y]) => y), attributes: { units: "degrees_north" } },
      longitude: { data: Float64Array.from(rows, ([x]) => x), attributes: { units: "degrees_east" } },
      reduced: {
        data: Float64Array.from(rows.keys(), pattern),
        attributes: { coordinates: "latitude longitude", GRIB_gridType: "reduced_gg", GRIB_pl: Int32Array.from(ROWS) },
      },
    },
    ugridDatasets("fine", rectangles(FINE, FINE), { face: fine }),
    ugridDatasets(
      "thin",
      rectangles(FINE, 2, (x, y) => [x, (y * FINE) / 2]),
      { face: { stripes: upTo(2 * FINE).map((face) => 6 * (face % 2)) } },
    ),
    ugridDatasets(
      "earth",
      { ...rectangles(FINE, FINE, (x, y) => [(360 * x) / FINE, (180 * y) / FINE - 90]), geographic: true },
      { face: fine },
    ),
  );
  file = await writeHdf5("cells.h5", Object.assign({}, ...datasets));
});

/** The point of the data at a place in a bare map. */
function onMap(name, center, zoom = 1) {
  const projection = new Projection(name);
  const { low, high } = projection.box;
  const toData = inverseOf(centringOn(...center));
  return (u, v) => {
    const direction = projection.unproject([lerp(low[0], high[0], u) / zoom, lerp(low[1], high[1], v) / zoom]);
    return direction && anglesOf(rotate(toData, direction));
  };
}

const onPlane = (xs, ys) => (u, v) => [lerp(...xs, u), lerp(...ys, v)];
const ranges = (xs, ys) => ["--x-range", xs.join(), "--y-range", ys.join()];
const mapOptions = (name, center) => [
  ...["--view", "map", "--projection", name, "--center", center.join()],
  ...(PROJECTIONS[name].cone ? ["--parallels", "30,60"] : []),
];

const showing = (pointAt, valueAt) => (u, v) => {
  const point = pointAt(u, v);
  return point ? bandColor(LEVELS, valueAt(point)) : "none";
};

function cellsOf(name) {
  const find = faceFinder(MESHES[name]);
  return (point) => {
    const face = find(point);
    return face < 0 ? Number.NaN : pattern(face);
  };
}

const UTM_RANGES = [
  [511_999, 512_013],
  [6_099_999, 6_100_013],
];

describe.concurrent("true cells", () => {
  test.each(PROJECTION_NAMES)("hold the poles and cross the date line in %s", async (name) => {
    const center = [160, PROJECTIONS[name].cone ? 0 : 50];
    const image = await render(
      file,
      "/globe_cells",
      ...CELLS,
      ...mapOptions(name, center),
      ...banded(LEVELS, "150x100"),
    );
    // Where a projection shrinks faces to less than a pixel they are still found, one point to a pixel.
    expect(compare(image, showing(onMap(name, center), cellsOf("globe")), 0.25)).toBe(RIGHT);
  });

  test.each([
    ["mollweide", [-30, 20], 1],
    ["orthographic", [20, 35.26], 300],
  ])("may be as large as a cube's faces, in %s", async (name, center, zoom) => {
    const options = [...mapOptions(name, center), "--zoom", zoom];
    const image = await render(file, "/cube_cells", ...CELLS, ...options, ...banded(LEVELS, "90x90"));
    expect(compare(image, showing(onMap(name, center, zoom), cellsOf("cube")), 0.25)).toBe(RIGHT);
  });

  test("of metres keep their places on the Earth", async () => {
    const [center, zoom] = [[HARBOUR[0] + 1e-4, HARBOUR[1]], 5e5];
    const options = [...mapOptions("orthographic", center), "--zoom", zoom];
    const image = await render(file, "/harbour_cells", ...CELLS, ...options, ...banded(LEVELS, "160x160"));
    expect(compare(image, showing(onMap("orthographic", center, zoom), cellsOf("harbour")), 0.1)).toBe(RIGHT);
  });

  test.each([
    ["utm", ...UTM_RANGES],
    ["globe", [-200, 250], [-90, 90]],
    ["harbour", ...HARBOUR.map((middle) => [middle - 1.2e-4, middle + 1.2e-4])],
  ])("lie in a plain plane: %s", async (name, xs, ys) => {
    const image = await render(
      file,
      `/${name}_cells`,
      "--view",
      "contour",
      ...CELLS,
      ...ranges(xs, ys),
      ...banded(LEVELS),
    );
    expect(compare(image, showing(onPlane(xs, ys), cellsOf(name)), 0.1)).toBe(RIGHT);
  });

  test.each([
    ["mollweide", [10, 0]],
    ["orthographic", [-170, 70]],
  ])("of a reduced grid follow the parallels in %s", async (name, center) => {
    const image = await render(file, "/reduced", ...CELLS, ...mapOptions(name, center), ...banded(LEVELS, "200x200"));
    const valueAt = ([x, y]) => {
      const row = Math.min(ROWS.length - 1, Math.floor((90 - y) / 30));
      const before = ROWS.slice(0, row).reduce((total, count) => total + count, 0);
      return pattern(before + (Math.round(((x + 360) / 360) * ROWS[row]) % ROWS[row]));
    };
    expect(compare(image, showing(onMap(name, center), valueAt), 0.25)).toBe(RIGHT);
  });

  test("are those of the nearest node", async () => {
    const [center, find] = [[-170, -60], faceFinder(MESHES.globe)];
    const image = await render(file, "/globe_nodes", ...CELLS, ...mapOptions("hammer", center), ...banded(LEVELS));
    const nearest = (point) =>
      find(point) < 0 ? Number.NaN : pattern(nearestCorner(MESHES.globe, find(point), point));
    expect(compare(image, showing(onMap("hammer", center), nearest), 0.25)).toBe(RIGHT);
  });
});

test.concurrent("the globe wears the same cells", async () => {
  const center = [175, 60];
  const image = await render(
    file,
    "/globe_cells",
    ...CELLS,
    "--view",
    "globe",
    "--center",
    center.join(),
    ...banded(LEVELS, "140x140"),
  );
  // Light and shade change only how bright a colour is.
  const hueOf = (hex) => {
    const channels = hex === "none" ? [] : [...Buffer.from(hex.slice(1), "hex")];
    return channels.map((channel) => Number(channel > 0.6 * Math.max(...channels))).join("");
  };
  const due = showing(onMap("orthographic", center), cellsOf("globe"));
  const hues = {
    ...image,
    hex: (column, row) => (image.rgba(column, row)[3] > 127 ? hueOf(image.hex(column, row)) : ""),
  };
  expect(compare(hues, (u, v) => (Math.hypot(u - 0.5, v - 0.5) < 0.47 ? hueOf(due(u, v)) : undefined), 0.7)).toBe(
    RIGHT,
  );
});

test.concurrent("a wireframe lies on the edges alone, and is gone where the faces are tiny", async () => {
  const drawn = (range, ...more) =>
    render(file, "/fine_spikes", ...CELLS, ...ranges(range, range), ...more, ...banded(LEVELS, "100x100"));
  const [near, far, plain] = await Promise.all([
    drawn([10.025, 15.025], "--mesh"),
    drawn([0, 150], "--mesh"),
    drawn([0, 150]),
  ]);
  // Each edge runs through the centres of a line of pixels.
  const onEdge = (share) => Math.floor(100 * share) % 20 === 19;
  const inked = { ...near, hex: (column, row) => near.hex(column, row) !== bandColor(LEVELS, 3) };
  expect(compare(inked, (u, v) => onEdge(u) || onEdge(v), 0)).toBe(RIGHT);
  expect(far.data.equals(plain.data)).toBe(true);
});

describe.concurrent("smooth values", () => {
  const SMOOTH = ["--interpolation", "linear"];

  test("on nodes give a plane exactly", async () => {
    const find = faceFinder(MESHES.utm);
    const image = await render(file, "/utm_slope", ...SMOOTH, ...ranges(...UTM_RANGES), ...banded(LEVELS));
    const valueAt = (point) => (find(point) < 0 ? Number.NaN : slope(point));
    expect(compare(image, showing(onPlane(...UTM_RANGES), valueAt))).toBe(RIGHT);
  });

  test.each([
    ["face", "cells", "faces"],
    ["node", "nodes", "points"],
  ])("on each %s are those of the probe", async (location, field, list) => {
    const mesh = cellMesh(statedMesh(MESHES.globe), { location, geographic: true });
    const values = Float64Array.from(MESHES.globe[list].keys(), pattern);
    const center = [175, 55];
    const image = await render(
      file,
      `/globe_${field}`,
      ...SMOOTH,
      ...[...mapOptions("orthographic", center), "--zoom", 2],
      ...banded(LEVELS, "90x90"),
    );
    const valueAt = (point) => cellValueAt(mesh, values, point, "linear");
    expect(compare(image, showing(onMap("orthographic", center, 2), valueAt), 0.1)).toBe(RIGHT);
  });
});

describe.concurrent("faces smaller than a pixel", () => {
  const colorOf = (value) => bandColor(LEVELS, value);
  const pixelsOf = ({ width, height, hex }) =>
    upTo(width * height).map((i) => ({
      u: ((i % width) + 0.5) / width,
      v: 1 - (Math.floor(i / width) + 0.5) / height,
      color: hex(i % width, Math.floor(i / width)),
    }));
  const onSquare = (path, ...more) =>
    render(file, path, ...CELLS, ...ranges([0, FINE], [0, FINE]), ...more, ...banded(LEVELS, "97x97"));
  const onEarth = (path, ...more) =>
    render(file, path, ...CELLS, ...mapOptions("equirectangular", [180, 0]), ...more, ...banded(LEVELS, "98x49"));
  const PICTURES = [
    ["in a plane", (field, ...more) => onSquare(`/fine_${field}`, ...more)],
    ["on a sphere", (field, ...more) => onEarth(`/earth_${field}`, ...more)],
  ];

  test.each(["cells", "nodes"])("leave no crack beside larger ones: %s", async (field) => {
    const window = [
      [175, 185],
      [-5, 5],
    ];
    const images = await Promise.all([
      render(file, `/graded_${field}`, "--view", "contour", ...ranges(...window), ...banded(LEVELS, "300x300")),
      render(
        file,
        `/graded_${field}`,
        ...mapOptions("orthographic", [180, 0]),
        "--zoom",
        12,
        ...banded(LEVELS, "130x130"),
      ),
    ]);
    for (const image of images) expect(pixelsOf(image).filter(({ color }) => color !== colorOf(3))).toEqual([]);
  });

  const pastDateLine = (field) =>
    render(
      file,
      `/earth_${field}`,
      "--view",
      "contour",
      ...CELLS,
      ...ranges([0, 360], [-90, 90]),
      ...banded(LEVELS, "98x49"),
    );

  test.each([...PICTURES, ["in a plane of longitudes beyond 180", pastDateLine]])(
    "keep their lone spikes %s",
    async (_, draw) => {
      const image = await draw("spikes");
      const odd = pixelsOf(image).filter(({ color }) => color !== colorOf(3));
      const near = ({ u, v }, [column, row]) =>
        Math.hypot((u - column / FINE) * image.width, (v - row / FINE) * image.height) < 3;
      for (const spike of SPIKES)
        expect(odd.filter((pixel) => near(pixel, spike)).map(({ color }) => color)).toContain(colorOf(spike[2]));
      expect(odd.filter((pixel) => !SPIKES.some((spike) => near(pixel, spike)))).toEqual([]);
    },
  );

  test("are merged to the pixels of a small globe", async () => {
    const [spikes, stripes] = await Promise.all(
      ["spikes", "stripes"].map((field) =>
        render(file, `/earth_${field}`, ...CELLS, "--view", "globe", "--center", "74,10", ...banded(LEVELS, "40x40")),
      ),
    );
    // Light and shade change only how bright a colour is.
    const hueOf = (hex) => {
      const channels = [...Buffer.from(hex.slice(1), "hex")];
      return channels.map((channel) => Number(channel > 0.6 * Math.max(...channels))).join("");
    };
    const huesOf = (image) =>
      new Set(
        pixelsOf(image)
          .filter(({ u, v }) => Math.hypot(u - 0.5, v - 0.5) < 0.35)
          .map(({ color }) => hueOf(color)),
      );
    expect(huesOf(spikes)).toContain(hueOf(colorOf(6)));
    expect(huesOf(stripes)).toEqual(new Set([hueOf(colorOf(3))]));
  });

  test.each([...PICTURES, ["when long and thin", (field, ...more) => onSquare(`/thin_${field}`, ...more)]])(
    "show stripes as their mean, lowest or highest %s",
    async (_, draw) => {
      const images = await Promise.all(
        ["mean", "min", "max", "sample"].map((mode) => draw("stripes", "--overview", mode)),
      );
      const colors = images.map(
        (image) =>
          new Set(
            pixelsOf(image)
              .filter(({ u }) => u > 0.02 && u < 0.98)
              .map(({ color }) => color),
          ),
      );
      expect(colors.slice(0, 3)).toEqual([3, 0, 6].map((value) => new Set([colorOf(value)])));
      expect([colorOf(0), colorOf(6)]).toEqual(expect.arrayContaining([...colors[3]]));
    },
  );
});
