import fc from "fast-check";
import { expect, test } from "vitest";
import { locateInGrid, nearestVertex, sharesInTriangle } from "../../src/mesh/locate.ts";
import { meshPoint, vertexPosition } from "../../src/mesh/mesh.ts";
import { quadMesh } from "../../src/mesh/quad-mesh.ts";
import { triangleMesh } from "../../src/mesh/triangle-mesh.ts";
import { unitVector } from "../../src/sphere/vector.ts";
import { upTo } from "../support/files.js";

const share = fc.noBias(fc.integer({ min: 1, max: 9999 })).map((n) => n / 10_000);
const scatter = (points, options) =>
  triangleMesh({
    x: points.map(([x]) => x),
    y: points.map(([, y]) => y),
    sphere: false,
    longestEdge: null,
    ...options,
  });

function quads(columns, rows, place, options) {
  const points = upTo(columns * rows).map((i) => place(i % columns, Math.floor(i / columns)));
  return quadMesh({
    x: points.map(([x]) => x),
    y: points.map(([, y]) => y),
    columns,
    sphere: false,
    longitudes: false,
    whole: true,
    longestEdge: null,
    ...options,
  });
}

test("a point is found where a bilinear map put it, whatever the offset", () => {
  const place = (i, j) => [1e12 + 3 * i + j + 0.05 * i * j, 2 * j - i + 0.02 * i * j];
  const mesh = quads(30, 20, place);
  fc.assert(
    fc.property(share, share, (s, t) => {
      const [column, row] = locateInGrid(mesh, ...place(29 * s, 19 * t));
      expect(Math.hypot(column - 29 * s, row - 19 * t)).toBeLessThan(1e-3);
    }),
  );
  expect(locateInGrid(mesh, ...place(-0.1, 3))).toBeUndefined();
});

test.each([true, false])("a global grid closes across its seam (on a sphere: %s)", (sphere) => {
  const mesh = quads(36, 17, (i, j) => [(200 + 10 * i) % 360, 10 * j - 80], { sphere, longitudes: true });
  expect(mesh.wrapped).toBe(true);
  expect(locateInGrid(mesh, 195, 0.001)[0]).toBeCloseTo(35.5, 3);
  expect(locateInGrid(mesh, 355, 0.001)[0]).toBeCloseTo(15.5, 3);
});

test("a regional grid across the date line stays open and covers nothing else", () => {
  const mesh = quads(21, 11, (i, j) => [((350 + i) % 360) - 180, j], { sphere: true, longitudes: true });
  expect([mesh.wrapped, mesh.folded]).toEqual([false, false]);
  expect(locateInGrid(mesh, -179.5, 5.5)[0]).toBeCloseTo(10.5, 3);
  expect([locateInGrid(mesh, 0, 5), locateInGrid(mesh, 0.5, -5.5)]).toEqual([undefined, undefined]);
});

test("points on the globe cover all of it, with 2n - 4 triangles, and the nearest one is found", () => {
  const points = upTo(500).map((i) => [(i * 137.508) % 360, (Math.asin((2 * i + 1) / 500 - 1) * 180) / Math.PI]);
  const mesh = scatter(points, { sphere: true });
  expect(mesh.cells.length).toBe(2 * 500 - 4);
  const edges = [...mesh.opposites].filter((_, i) => i % 4 < 3);
  expect(edges.every((opposite, edge) => edges[opposite] === edge)).toBe(true);
  fc.assert(
    fc.property(share, share, (s, t) => {
      const place = [360 * s, 180 * t - 90];
      const closeness = points.map((point) =>
        unitVector(...point).reduce((sum, value, k) => sum + value * unitVector(...place)[k], 0),
      );
      expect(nearestVertex(mesh, ...place)).toBe(closeness.indexOf(Math.max(...closeness)));
    }),
  );
});

test.each([3, 4, 5])("%i points in one part of the globe cover only their hull", (count) => {
  const mesh = scatter(
    [
      [170, 10],
      [-160, 10],
      [-175, 40],
      [-175, 20],
      [-174, 15],
    ].slice(0, count),
    { sphere: true },
  );
  expect(mesh.cells.length).toBe(2 * count - 5);
  expect(nearestVertex(mesh, -175, 38)).toBe(2);
  expect([nearestVertex(mesh, 5, -20), nearestVertex(mesh, 170, 40)]).toEqual([undefined, undefined]);
});

test("duplicates share a vertex, missing positions have none, and a line has no cells", () => {
  const mesh = scatter([
    [0, 0],
    [1, 0],
    [0, 0],
    [Number.NaN, 1],
    [0, 1],
  ]);
  expect([...mesh.vertexOf]).toEqual([0, 1, 0, -1, 2]);
  expect(
    scatter([
      [0, 0],
      [1, 1],
      [2, 2],
    ]).cells.length,
  ).toBe(0);
});

test("a tight cluster among far points keeps buckets small", () => {
  const points = upTo(20_000).map((i) =>
    [Math.cos(i * 2.4), Math.sin(i * 2.4)].map((value) => value * Math.sqrt(i) * (i % 100 ? 1e-3 : 1)),
  );
  const { nodes, entries, cells } = scatter(points);
  const sizes = upTo(nodes.length / 4 - 12)
    .map((node) => nodes[4 * (node + 12) + 1])
    .sort((a, b) => a - b);
  expect(sizes[Math.floor(0.99 * sizes.length)]).toBeLessThan(20);
  expect(entries.length).toBeLessThan(20 * cells.length);
});

/** Between the corners of a triangle, by these weights. */
function placeIn(mesh, cell, weights) {
  const corners = [...mesh.corners.subarray(4 * cell, 4 * cell + 3)];
  const total = weights[0] + weights[1] + weights[2];
  const mixed = upTo(3).map((k) =>
    corners.reduce((sum, corner, i) => sum + (weights[i] / total) * mesh.vertices[4 * corner + k], 0),
  );
  return { corners, place: vertexPosition({ ...mesh, vertices: mixed }, 0) };
}

test.each([false, true])("every triangle is found, also near its corners (on a sphere: %s)", (sphere) => {
  const points = fc.array(fc.tuple(share, share), { minLength: 20, maxLength: 300, size: "max" });
  const spread = (list, power) => list.map(([s, t]) => [360 * s ** power, 180 * t - 90]);
  fc.assert(
    fc.property(points, fc.constantFrom(1, 2), fc.shuffledSubarray([1, 1, 20], { minLength: 3 }), (list, power, by) => {
      const mesh = scatter(spread(list, power), { sphere });
      for (const cell of mesh.cells) {
        const { corners, place } = placeIn(mesh, cell, by);
        expect(sharesInTriangle(mesh, ...place)?.map(([vertex]) => vertex)).toEqual(corners);
      }
    }),
    { numRuns: 25 },
  );
});

test.each([false, true])("many points, which are sorted, each keep their vertex (on a sphere: %s)", (sphere) => {
  const distinct = upTo(40_000).map((i) => [
    (i * 137.508) % 360,
    (Math.asin((2 * i + 1) / 40_000 - 1) * 180) / Math.PI,
  ]);
  const points = [[Number.NaN, 0], ...distinct, ...distinct.slice(0, 100)];
  const mesh = scatter(points, { sphere });
  expect([mesh.vertices.length / 4, mesh.vertexOf[0]]).toEqual([40_000, -1]);
  const isMisplaced = (point, i) =>
    i > 0 &&
    meshPoint(mesh, ...point).some((value, k) => !(Math.abs(value - mesh.vertices[4 * mesh.vertexOf[i] + k]) < 1e-7));
  expect(points.filter(isMisplaced)).toEqual([]);
  for (let i = 50; i < 40_000; i += 997) expect(nearestVertex(mesh, ...points[i])).toBe(mesh.vertexOf[i]);
});
