import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cellMesh } from "../../src/mesh/cell-mesh.ts";
import { LINEAR } from "../../src/model/transform.ts";
import { axesOfChart, cellSightOf, chartsFor, onFirstChart, stepsAt } from "../../src/plot/sampling/cell-charts.ts";
import { peakNear, shownCells } from "../../src/plot/sampling/cell-shown.ts";
import { cellViewOf } from "../../src/plot/sampling/cell-view.ts";
import { PlaneSpace } from "../../src/plot/spaces/plane-space.ts";
import { latticeOver } from "../../src/plot/spaces/space.ts";
import { SphereSpace } from "../../src/plot/spaces/sphere-space.ts";
import { PROJECTION_NAMES } from "../../src/sphere/projections/list.ts";
import { Projection } from "../../src/sphere/projections/projection.ts";
import { centringOn, rotate } from "../../src/sphere/vector.ts";
import { cubeGlobe, rectangles, statedMesh } from "../support/cells.js";

const SIDE = 200;
const FRAME = { x: 0, y: 0, width: 40, height: 40 };
const MEAN = { rule: { statistic: "mean" }, peaks: true };

const meshOf = (stated, location = "face") => cellMesh(statedMesh(stated), { location, geographic: false });
const squares = meshOf(rectangles(SIDE, SIDE));
const valuesOf = (valueAt, columns = SIDE, rows = columns) =>
  Float32Array.from({ length: columns * rows }, (_, i) => valueAt(i % columns, Math.floor(i / columns)));

function viewing(xs, ys = xs) {
  const [x, y] = [xs, ys].map((domain) => ({ transform: LINEAR, domain }));
  return { frame: FRAME, space: PlaneSpace.over(FRAME, x, y), pixelRatio: 1 };
}

function merged(mesh, values, merging, interpolation = "nearest") {
  const view = cellViewOf(mesh, interpolation, viewing([0, SIDE]));
  return [...shownCells({ mesh, values, interpolation, merging }, view).merged.values].filter(Number.isFinite);
}

describe("a view of a mesh", () => {
  test("lists the faces near it alone, and lasts through a small pan", () => {
    const view = cellViewOf(squares, "nearest", viewing([50, 55]));
    expect(view.bins).toBeUndefined();
    expect(view.buckets.faces.length).toBeLessThan(100);
    expect(cellViewOf(squares, "nearest", viewing([50.3, 55.3]))).toBe(view);
    expect(cellViewOf(squares, "nearest", viewing([60, 65])).buckets.faces).toContain(62 * SIDE + 62);
  });

  test("shows the commonest of categories", () => {
    const values = valuesOf((x, y) => ((x + 2 * y) % 5 ? 7 : 2));
    const shown = merged(squares, values, { rule: { statistic: "commonest" } });
    expect(new Set(shown)).toContain(7);
    // A bin at a corner may hold a single face.
    expect(shown.filter((value) => value !== 7).length).toBeLessThan(5);
  });

  test("takes the mean of angles round the circle", () => {
    const values = valuesOf((x) => (x % 2 ? 350 : 10));
    const shown = merged(squares, values, { rule: { statistic: "mean", period: 360 }, peaks: true });
    expect(shown.length).toBeGreaterThan(1000);
    expect(shown.filter((angle) => angle > 10.01 && angle < 349.99)).toEqual([]);
  });

  test("leaves missing and infinite values out of a mean", () => {
    const values = valuesOf((x, y) => [4, Number.NaN, Number.POSITIVE_INFINITY][(x + y) % 3]);
    expect(new Set(merged(squares, values, MEAN))).toEqual(new Set([4]));
  });

  test("lets values on nodes vary along faces that are long and thin", () => {
    const mesh = meshOf(
      rectangles(SIDE, 1, (x, y) => [x, SIDE * y]),
      "node",
    );
    const values = valuesOf((_, y) => 10 * y, SIDE + 1, 2);
    expect(new Set(merged(mesh, values, MEAN, "linear").map(Math.round)).size).toBe(11);
  });

  test.each([
    ["face", SIDE],
    ["node", SIDE + 1],
  ])("gives the readout the %s of a peak", (location, side) => {
    const mesh = meshOf(rectangles(SIDE, SIDE), location);
    const values = valuesOf((x, y) => (x === 123 && y === 45 ? 50 : x / SIDE), side);
    const sampler = { mesh, values, interpolation: "nearest", merging: MEAN };
    expect(peakNear(sampler, viewing([0, SIDE]), [127, 41])).toBe(45 * side + 123);
    expect(peakNear(sampler, viewing([0, SIDE]), [20, 20])).toBeUndefined();
  });

  test("keeps a peak on a node of long, thin faces in a smooth picture", () => {
    const mesh = meshOf(
      rectangles(SIDE, 4, (x, y) => [x, (SIDE * y) / 4]),
      "node",
    );
    const values = valuesOf((x, y) => (x === 123 && y === 2 ? 50 : 0), SIDE + 1, 5);
    const sampler = { mesh, values, interpolation: "linear", merging: MEAN };
    expect(peakNear(sampler, viewing([0, SIDE]), [125, 102])).toBe(2 * (SIDE + 1) + 123);
  });

  test("gives the readout a peak in any turn of longitude", () => {
    const stated = statedMesh(rectangles(SIDE, SIDE, (x, y) => [200 + x / 10, y / 10]));
    const mesh = cellMesh(stated, { location: "face", geographic: true });
    const values = valuesOf((x, y) => (x === 123 && y === 45 ? 50 : 0));
    const sampler = { mesh, values, interpolation: "nearest", merging: MEAN };
    for (const west of [-160, 200, 560])
      expect(peakNear(sampler, viewing([west + 20, west], [0, 20]), [west + 12.7, 4.1])).toBe(45 * SIDE + 123);
  });
});

test("the charts hold all that is in view, wherever a map is cut", () => {
  const frame = { x: 0, y: 0, width: 600, height: 400 };
  const projections = PROJECTION_NAMES.map((name) => new Projection(name));
  const share = fc.noBias(fc.integer({ min: 0, max: 1000 })).map((whole) => whole / 1000);
  const pose = fc.tuple(fc.constantFrom(...projections), fc.boolean(), fc.array(share, { minLength: 6, maxLength: 6 }));
  const holdsAll = ([projection, alongGraticule, [east, north, zoom, round, inset, roll]]) => {
    const mesh = cellMesh({ ...statedMesh(cubeGlobe()), alongGraticule }, { location: "face", geographic: true });
    const scale = 100 * 10 ** (4 * zoom * zoom);
    const [x, y] = projection.edgeAt(round).map((at) => at * Math.min(1, 2 * inset) * scale);
    const rotation = centringOn(360 * east, 180 * north - 90, 90 * roll);
    const space = new SphereSpace(projection, rotation, [300 - x, 200 + y], [scale, -scale]);
    const sight = cellSightOf(mesh, { frame, space, pixelRatio: 1 });
    const charts = sight ? chartsFor(mesh, sight) : { boxes: [] };
    const onChart = (at, chart) => {
      if (alongGraticule) return onFirstChart(charts, at);
      const [depth, ...across] = rotate(axesOfChart(charts.cube, chart), at);
      return depth > 0 ? across.map((along) => (along / depth) * (2 ** 30 / charts.texel[0])) : [Number.NaN];
    };
    const inBox = (at) => (box, chart) =>
      box && onChart(at, chart).every((along, axis) => along >= box[axis][0] - 1 && along <= box[axis][1] + 1);
    const seen = latticeOver(frame, 31, 23).map((page) => stepsAt(mesh, space, page));
    return seen.every((at) => !at || charts.boxes.some(inBox(at)));
  };
  fc.assert(fc.property(pose, holdsAll), { numRuns: 100, endOnFailure: true });
});
