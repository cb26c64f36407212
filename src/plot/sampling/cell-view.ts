// Sorts the faces in view into those that can be seen and those that are merged. So the GPU holds about as many faces as
// there are pixels, whatever the mesh's size, and holds them relative to the view, where float32 is enough.
import { faceBounds, visitRuns } from "../../mesh/cell-bounds.ts";
import { STEPS } from "../../mesh/cell-frame.ts";
import { centreOfFace } from "../../mesh/cell-locate.ts";
import { type CellMesh, faceCount, nodeCount } from "../../mesh/cell-mesh.ts";
import { shortWay } from "../../mesh/mesh.ts";
import { scaled } from "../../sphere/vector.ts";
import { type Bins, BinWriter } from "./cell-bins.ts";
import { type Buckets, BucketWriter } from "./cell-buckets.ts";
import { axesOfChart, type Box, type CellSight, type Charts, cellSightOf, chartsFor, covers } from "./cell-charts.ts";
import { binRasters, bucketRasters, grown } from "./cell-rasters.ts";
import type { Viewing } from "./fineness.ts";
import type { Interpolation } from "./sampler.ts";

/** A face whose area is less than its radius times this may lie between the pixels' centres. In texels. */
const THIN = 1.8;
/** A thin face of a greater radius cannot be merged where the value varies along it. */
const SHORT = 4;
const MAX_THIN_RADIUS = 10_000;
const MAX_THIN_SAMPLES = 2 ** 24;
/** In texels: faces this far beyond a chart still reach its bins. */
const FRINGE = 8;
/** For the panels of one picture, and a zoom to and fro. */
const KEPT_VIEWS = 3;
const KEPT_SAMPLES = 2 ** 24;

export interface CellView {
  charts: Charts;
  /** A texel's angle; 0 on a plane. */
  curvature: number;
  buckets?: Buckets;
  bins?: Bins;
  /** How many faces are thinner than a pixel, and are not merged. */
  unmerged: number;
}

/** What all charts of a view are written to. */
interface Output {
  buckets: BucketWriter;
  bins: BinWriter;
  /** For values on nodes: the last sweep that binned each. */
  binnedBy: Uint8Array;
  thinSamples: number;
  unmerged: number;
}

const overflows = ({ buckets, thinSamples }: Output): boolean => buckets.overflows || thinSamples > MAX_THIN_SAMPLES;

/** Goes through the faces on one chart. Where x is a longitude, there is a sweep for each turn that the chart touches. */
class Sweep {
  /** By rows, from steps to x, y and depth. The fourth column is added. */
  private readonly matrix: Float64Array;
  private readonly limits: Float64Array;
  private readonly bounds: Int32Array;
  /** The centre of the face in hand, and then its corners. */
  private points = new Float64Array(48);
  /** Its reach along x and y, in texels. */
  private readonly reach = new Float64Array(2);

  constructor(
    private readonly mesh: CellMesh,
    private readonly view: Pick<CellView, "charts" | "curvature">,
    private readonly flat: boolean,
    private readonly output: Output,
    private readonly chart: number,
    private readonly turns: number,
  ) {
    const { cube, texel, middle, boxes } = view.charts;
    const [normal, ...axes] = axesOfChart(cube, chart);
    const shift = [turns * mesh.period - middle[0], -middle[1]];
    this.matrix = Float64Array.from(
      mesh.sphere
        ? [...axes.flatMap((axis) => [...scaled(axis, 1 / texel[0]), 0]), ...scaled(normal, 1 / STEPS), 0]
        : [1 / texel[0], 0, 0, shift[0] / texel[0], 0, 1 / texel[1], 0, shift[1] / texel[1], 0, 0, 0, 1],
    );
    this.limits = Float64Array.from([
      ...(boxes[chart] as Box).flatMap(([low, high]) => [low - FRINGE, high + FRINGE]),
      ...texel.map((size) => 1 / size),
    ]);
    this.bounds = faceBounds(mesh);
  }

  run(): void {
    visitRuns(
      this.mesh,
      (bounds, at) => !overflows(this.output) && this.touches(bounds, at),
      (first, end) => this.sort(first, end),
    );
  }

  private project(x: number, y: number, z: number, at: number): void {
    const { matrix, points } = this;
    points[at] = matrix[0] * x + matrix[1] * y + matrix[2] * z + matrix[3];
    points[at + 1] = matrix[4] * x + matrix[5] * y + matrix[6] * z + matrix[7];
    points[at + 2] = matrix[8] * x + matrix[9] * y + matrix[10] * z + matrix[11];
  }

  /** It leaves the bound's centre and reach in hand. */
  private touches(bounds: Int32Array, at: number): boolean {
    const { points, limits, reach } = this;
    this.project(bounds[at], bounds[at + 1], bounds[at + 2], 0);
    reach[0] = bounds[at + 3] * limits[4];
    reach[1] = bounds[this.mesh.sphere ? at + 3 : at + 2] * limits[5];
    // The sides of a cube's chart slope by up to 45 degrees.
    const across = 1.5 * reach[0];
    const up = 1.5 * reach[1];
    const depth = points[2];
    return (
      points[0] + across >= limits[0] * depth &&
      points[0] - across <= limits[1] * depth &&
      points[1] + up >= limits[2] * depth &&
      points[1] - up <= limits[3] * depth
    );
  }

  private sort(first: number, end: number): void {
    const { bounds, reach, mesh } = this;
    const { bins } = this.output;
    const onFaces = mesh.location === "face";
    for (let face = first; face < end; face++) {
      if (bounds[4 * face + 3] < 0 || !this.touches(bounds, 4 * face)) continue;
      const { points } = this;
      const factor = 2 / (1 + points[2]);
      const radius = mesh.sphere ? reach[0] : Math.sqrt(reach[0] * reach[0] + reach[1] * reach[1]);
      if (radius * factor > 1) this.sortLarge(face, radius);
      else if (onFaces) bins.add(face, points[0] * factor, points[1] * factor, radius * factor);
      else this.binNodes(face, radius * factor);
    }
  }

  private projectNode(node: number, face: number, at: number): void {
    const { nodes, period } = this.mesh;
    const centre = this.bounds[4 * face];
    // Whole turns leave a node exactly where the face beside this one has it.
    this.project(centre + shortWay(nodes[3 * node] - centre, period), nodes[3 * node + 1], nodes[3 * node + 2], at);
  }

  private binNodes(face: number, radius: number): void {
    const { starts, corners } = this.mesh;
    const { bins, binnedBy } = this.output;
    const { points } = this;
    const sweep = 3 * this.chart + this.turns + 2;
    for (let at = starts[face]; at < starts[face + 1]; at++) {
      const node = corners[at];
      if (binnedBy[node] === sweep) continue;
      binnedBy[node] = sweep;
      this.projectNode(node, face, 3);
      const factor = 2 / (1 + points[5]);
      // The node stands for its other faces too, which may be larger.
      bins.add(node, points[3] * factor, points[4] * factor, Math.min(1, 2 * radius));
    }
  }

  private sortLarge(face: number, radius: number): void {
    const { mesh, output } = this;
    const first = mesh.starts[face];
    const count = mesh.starts[face + 1] - first;
    if (3 * count + 3 > this.points.length) this.points = grown(this.points, 3 * count + 3);
    const { points } = this;
    for (let k = 0; k < count; k++) this.projectNode(mesh.corners[first + k], face, 3 * k + 3);
    let area = 0;
    let unsigned = 0;
    for (let from = 3 * count, to = 3; to <= 3 * count; from = to, to += 3) {
      const part =
        points[0] * (points[from + 1] * points[to + 2] - points[from + 2] * points[to + 1]) +
        points[1] * (points[from + 2] * points[to] - points[from] * points[to + 2]) +
        points[2] * (points[from] * points[to + 1] - points[from + 1] * points[to]);
      area += part / 2;
      unsigned += Math.abs(part) / 2;
    }
    const thin = Math.abs(area) < THIN * radius && unsigned > 0;
    if (thin && radius < (this.flat ? MAX_THIN_RADIUS : SHORT)) {
      if (radius < 2 && mesh.location === "face") this.binSpokes(face, count);
      else this.binEdges(face, first, count);
      return;
    }
    if (thin) output.unmerged++;
    if (unsigned > Math.abs(area) * (1 + 1e-9)) this.project(...centreOfFace(mesh, face), 0);
    output.buckets.add(this.chart, face, points, count, mesh.corners, first);
  }

  private binPoint(source: number, x: number, y: number, depth: number): void {
    const { curvature } = this.view;
    const factor = 2 / (depth + Math.sqrt(depth * depth + (x * x + y * y) * curvature * curvature));
    this.output.bins.add(source, x * factor, y * factor, 1);
  }

  /** A face that is too large for one sample has one half way to each corner. */
  private binSpokes(face: number, count: number): void {
    const { points } = this;
    for (let at = 3; at <= 3 * count; at += 3)
      this.binPoint(face, points[0] + points[at], points[1] + points[at + 1], points[2] + points[at + 2]);
  }

  /** A thin face counts wherever it goes, by a sample to each texel of its outline. */
  private binEdges(face: number, first: number, count: number): void {
    const { points, mesh, output } = this;
    const { curvature } = this.view;
    const onFaces = mesh.location === "face";
    for (let from = count, to = 1; to <= count; from = to++) {
      const dx = points[3 * to] - points[3 * from];
      const dy = points[3 * to + 1] - points[3 * from + 1];
      const dz = points[3 * to + 2] - points[3 * from + 2];
      const samples = Math.ceil(Math.sqrt(dx * dx + dy * dy + (curvature && (dz / curvature) ** 2)));
      const before = output.bins.count;
      for (let i = 0; i < samples; i++) {
        const share = (i + 0.5) / samples;
        const x = points[3 * from] + share * dx;
        const y = points[3 * from + 1] + share * dy;
        const depth = points[3 * from + 2] + share * dz;
        this.binPoint(onFaces ? face : mesh.corners[first + (share < 0.5 ? from : to) - 1], x, y, depth);
      }
      output.thinSamples += output.bins.count - before;
    }
  }
}

function build(mesh: CellMesh, sight: CellSight, flat: boolean, coarseness = 1): CellView {
  const charts = chartsFor(mesh, sight, coarseness);
  const view = { charts, curvature: mesh.sphere ? charts.texel[0] / STEPS : 0 };
  const output: Output = {
    buckets: new BucketWriter(bucketRasters(charts.boxes)),
    bins: new BinWriter(binRasters(charts.boxes, view.curvature)),
    binnedBy: new Uint8Array(mesh.location === "node" ? nodeCount(mesh) : 0),
    thinSamples: 0,
    unmerged: 0,
  };
  output.bins.reserve(Math.ceil(1.25 * faceCount(mesh)));
  for (const [chart, box] of charts.boxes.entries()) {
    output.bins.nextChart();
    for (const turns of mesh.period ? [-1, 0, 1] : [0])
      if (box) new Sweep(mesh, view, flat, output, chart, turns).run();
  }
  if (overflows(output)) return build(mesh, sight, flat, 2 * coarseness);
  return { ...view, buckets: output.buckets.finish(), bins: output.bins.finish(), unmerged: output.unmerged };
}

const views = new WeakMap<CellMesh, { key: string; view: CellView }[]>();

/** The same one while the scale holds and a pan stays near. Undefined where nothing is in view. */
export function cellViewOf(mesh: CellMesh, interpolation: Interpolation, viewing: Viewing): CellView | undefined {
  const sight = mesh.location === "edge" ? undefined : cellSightOf(mesh, viewing);
  if (!sight) return undefined;
  const flat = interpolation === "nearest" && mesh.location === "face";
  const key = `${sight.texel} ${flat}`;
  const kept = views.get(mesh) ?? [];
  const found = kept.find((other) => other.key === key && covers(other.view.charts, sight)) ?? {
    key,
    view: build(mesh, sight, flat),
  };
  const others = kept.filter((other) => other !== found && (other.view.bins?.sources.length ?? 0) < KEPT_SAMPLES);
  views.set(mesh, [found, ...others].slice(0, KEPT_VIEWS));
  return found.view;
}
