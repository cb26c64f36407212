import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { faceAt, faceCentre, faceOutline } from "../../src/mesh/cell-locate.ts";
import { cellMesh, MAX_CELLS, nodeCount, nodePosition } from "../../src/mesh/cell-mesh.ts";
import { cellValueAt } from "../../src/mesh/cell-values.ts";
import {
  cubeGlobe,
  faceFinder,
  nearestCorner,
  patchedGlobe,
  patchwork,
  rectangles,
  statedMesh,
} from "../support/cells.js";

const meshOf = (mesh, location = "face", more = {}) =>
  cellMesh({ ...statedMesh(mesh), ...more }, { location, geographic: Boolean(mesh.geographic), statedBy: "/mesh" });
const share = fc.integer({ min: 0, max: 2 ** 30 }).map((whole) => whole / 2 ** 30);
const pointsIn = ([left, right], [bottom, top], count = 1000) =>
  fc
    .sample(fc.noBias(fc.tuple(share, share)), count)
    .map(([u, v]) => [left + u * (right - left), bottom + v * (top - bottom)]);

const WORLD = [
  [-360, 360],
  [-90, 90],
];
const UTM = patchwork(12, 12, (x, y) => [512_000 + x, 6_100_000 + y]);
const UTM_BOX = [
  [511_999, 512_013],
  [6_099_999, 6_100_013],
];
const HARBOUR = { ...patchwork(12, 12, (x, y) => [179.997 + x / 2000, -41 + y / 2000]), geographic: true };

describe("the face under a point", () => {
  test.each([
    ["concave faces, holes, poles and the date line", patchedGlobe(), WORLD],
    ["faces as large as a cube's", cubeGlobe(), WORLD],
    ["metres, far from the origin", UTM, UTM_BOX],
    [
      "a harbour on the date line",
      HARBOUR,
      [
        [179.9965, 180.0035],
        [-41.0005, -40.9935],
      ],
    ],
  ])("is the reference's: %s", (_, stated, box) => {
    const [mesh, points] = [meshOf(stated), pointsIn(...box, 600)];
    const found = points.map((point) => faceAt(mesh, point) ?? -1);
    expect(found).toEqual(points.map(faceFinder(stated)));
    expect(new Set(found).size).toBeGreaterThan(5);
  });

  test("is found at each node and each centre", () => {
    const stated = patchedGlobe();
    const [mesh, find] = [meshOf(stated), faceFinder(stated)];
    for (const [face, nodes] of stated.faces.entries()) {
      expect(find(faceCentre(mesh, face))).toBe(face);
      expect(stated.faces[faceAt(mesh, stated.points[nodes[0]])]).toContain(nodes[0]);
    }
  });

  test("follows the parallels where the edges do", () => {
    const rows = [5, 8, 12, 7];
    const boxes = rows.flatMap((count, row) =>
      Array.from({ length: count }, (_, i) => [
        (360 * (i - 0.5)) / count,
        (360 * (i + 0.5)) / count,
        45 * row - 90,
        45 * row - 45,
      ]),
    );
    const points = boxes.flatMap(([west, east, south, north]) => [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
    ]);
    const faces = boxes.map((_, face) => [0, 1, 2, 3].map((k) => 4 * face + k));
    const mesh = meshOf({ points, faces, geographic: true }, "face", { alongGraticule: true, repeatsNodes: true });
    for (const [x, y] of pointsIn(...WORLD)) {
      const holds = ([west, east, south, north]) => (x - west + 720) % 360 < east - west && y >= south && y < north;
      expect(faceAt(mesh, [x, y])).toBe(boxes.findIndex(holds));
    }
  });
});

describe("a mesh", () => {
  test("joins repeated nodes, across the date line too, and drops repeated corners", () => {
    const { points, faces } = patchedGlobe();
    const bounds = faces.flatMap((nodes, face) =>
      Array.from({ length: 24 }, (_, k) => points[nodes[Math.min(k, nodes.length - 1)]]).map(([x, y]) => [
        x - 360 * (face % 2),
        y,
      ]),
    );
    const rows = faces.map((_, face) => Array.from({ length: 24 }, (_, k) => 24 * face + k));
    const mesh = meshOf({ points: bounds, faces: rows, geographic: true }, "face", { repeatsNodes: true });
    expect(nodeCount(mesh)).toBe(new Set(faces.flat()).size);
    expect(faces.map((_, face) => faceOutline(mesh, face).length)).toEqual(faces.map(({ length }) => length));
  });

  test.each([
    ["a sphere", true, (x, y) => [176 + x, 40 + y], 1e-5],
    ["a plane", false, (x, y) => [512_000 + 500 * x, 6_100_000 + 500 * y], 0.25],
  ])("joins corners that differ by a rounding on %s", (_, geographic, place, rounding) => {
    const { points, faces } = rectangles(8, 8, place);
    const rows = faces.map((nodes, face) => nodes.map((_, k) => 4 * face + k));
    const values = Float64Array.from(faces.keys(), (face) => face % 8);
    const bounds = faces
      .flat()
      .map((node, i) => points[node].map((at, axis) => at + rounding * Math.sin(i * i + axis)));
    const mesh = meshOf({ points: bounds, faces: rows, geographic }, "face", { repeatsNodes: true });
    expect(new Set(mesh.corners).size).toBe(points.length);
    for (const [x, y] of pointsIn([1, 7], [1, 7], 50))
      expect(cellValueAt(mesh, values, place(x, y), "linear")).toBeCloseTo(x - 0.5, 1);
  });

  test("keeps a narrow gap between faces that are themselves small", () => {
    const points = [0, 1.1]
      .flatMap((x) => [
        [x, 0],
        [x + 1, 0],
        [x + 1, 1],
        [x, 1],
      ])
      .map(([x, y]) => [x + 6e6, y]);
    const mesh = meshOf(
      {
        points,
        faces: [
          [0, 1, 2, 3],
          [4, 5, 6, 7],
        ],
      },
      "face",
      { repeatsNodes: true },
    );
    expect([0.95, 1.05, 1.15].map((x) => faceAt(mesh, [x + 6e6, 0.5]))).toEqual([0, undefined, 1]);
  });

  test("is not coarsened by a far node that no face has", () => {
    const { points, faces } = rectangles(3, 1);
    const mesh = meshOf({ points: [...points, [1e20, 1e20]], faces });
    expect([0.5, 1.5, 2.5].map((x) => faceAt(mesh, [x, 0.5]))).toEqual([0, 1, 2]);
    expect(nodePosition(mesh, points.length)).toBeUndefined();
  });

  test("leaves out faces without a position or a third corner", () => {
    const { points, faces } = rectangles(3, 1);
    const mesh = meshOf({ points: points.with(0, [Number.NaN, 0]), faces: faces.with(2, [2, 3, 3, 2]) });
    expect([0.5, 1.5, 2.5].map((x) => faceAt(mesh, [x, 0.5]))).toEqual([undefined, 1, undefined]);
    expect(mesh.leftOut).toBe(2);
  });

  test("beyond the limit is refused with both counts", () => {
    const faces = { nodes: { length: 3 * (MAX_CELLS + 1) }, width: 3 };
    expect(() => meshOf(UTM, "face", { faces })).toThrow("/mesh has 33,554,433 cells, and at most 33,554,432");
  });
});

describe("values", () => {
  const plane = ([x, y]) => 3 * (x - 512_000) - 2 * (y - 6_100_000);
  const rough = (count) => Float64Array.from({ length: count }, (_, i) => (i * 37) % 11);

  test("on nodes give a plane exactly, in any polygon", () => {
    const [mesh, values, find] = [meshOf(UTM, "node"), Float64Array.from(UTM.points, plane), faceFinder(UTM)];
    for (const point of pointsIn(...UTM_BOX))
      if (find(point) < 0) expect(cellValueAt(mesh, values, point, "linear")).toBeNaN();
      else expect(cellValueAt(mesh, values, point, "linear")).toBeCloseTo(plane(point), 5);
  });

  test("on nodes, as cells, are the nearest corner's", () => {
    const stated = patchedGlobe();
    const [mesh, find] = [meshOf(stated, "node"), faceFinder(stated)];
    const values = Float64Array.from(stated.points.keys());
    for (const point of pointsIn(...WORLD, 300).filter((point) => find(point) >= 0))
      expect(cellValueAt(mesh, values, point, "nearest")).toBe(nearestCorner(stated, find(point), point));
  });

  test("on faces, smoothed, pass through each centre, keep to their range, and stop at missing faces", () => {
    const stated = patchedGlobe();
    const [mesh, find] = [meshOf(stated), faceFinder(stated)];
    const values = rough(stated.faces.length).map((value) => (value === 4 ? Number.NaN : value));
    for (const [face, value] of values.entries())
      if (!Number.isNaN(value))
        expect(cellValueAt(mesh, values, faceCentre(mesh, face), "smooth")).toBeCloseTo(value, 4);
    for (const point of pointsIn(...WORLD, 500)) {
      const value = cellValueAt(mesh, values, point, "smooth");
      expect(Number.isFinite(values[find(point)]) ? value >= 0 && value <= 10 : Number.isNaN(value)).toBe(true);
    }
  });

  test("on faces, smoothed, have no step at an edge", () => {
    const [mesh, values] = [meshOf(UTM), rough(UTM.faces.length)];
    const steps = UTM.faces.map(([a, b]) => {
      const [x, y] = [0, 1].map((axis) => 0.3 * UTM.points[a][axis] + 0.7 * UTM.points[b][axis]);
      const [before, after] = [-1e-5, 1e-5].map((shift) =>
        cellValueAt(mesh, values, [x + shift, y + 1.7 * shift], "linear"),
      );
      return Math.abs(after - before);
    });
    expect(steps.filter((step) => step < 0.01).length).toBeGreaterThan(steps.length / 2);
    expect(steps.filter((step) => step >= 0.01)).toEqual([]);
  });

  test("on even faces, smoothed, give a plane exactly", () => {
    const mesh = meshOf(rectangles(6, 6));
    const values = Float64Array.from({ length: 36 }, (_, face) => 2 * ((face % 6) + 0.5) + Math.floor(face / 6) + 0.5);
    for (const [x, y] of pointsIn([1, 5], [1, 5], 100))
      expect(cellValueAt(mesh, values, [x, y], "linear")).toBeCloseTo(2 * x + y, 5);
  });

  test("on uneven triangles, smoothed, give a plane exactly away from the coast", () => {
    const { points, faces: squares } = rectangles(8, 8, (x, y) => [
      x + 0.25 * Math.sin(7 * x * y),
      y + 0.25 * Math.cos(5 * x + y),
    ]);
    const faces = squares.flatMap(([a, b, c, d]) => [
      [a, b, c],
      [a, c, d],
    ]);
    const tilted = ([x, y]) => 2 * x - 3 * y;
    const values = Float64Array.from(faces, (nodes) =>
      nodes.reduce((total, node) => total + tilted(points[node]) / 3, 0),
    );
    const mesh = meshOf({ points, faces });
    for (const point of pointsIn([1.5, 6.5], [1.5, 6.5], 200))
      expect(cellValueAt(mesh, values, point, "linear")).toBeCloseTo(tilted(point), 5);
  });

  test("are found by their indices", () => {
    const mesh = meshOf(rectangles(3, 1), "face", { valueIndices: Int32Array.of(1, -1, 0) });
    const shown = [0.5, 1.5, 2.5].map((x) => cellValueAt(mesh, Float32Array.of(7, 8), [x, 0.5], "nearest"));
    expect(shown).toEqual([8, Number.NaN, 7]);
  });
});
