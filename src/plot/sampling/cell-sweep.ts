// Goes through a mesh's faces on one chart, and gives each to the buckets or to the bins.
//
// Numbers pass between the methods in arrays or as small integers, as the engine would allocate for any other.
import { faceBounds, visitRuns } from "../../mesh/cell-bounds.ts";
import { STEPS } from "../../mesh/cell-frame.ts";
import { centreOfFace } from "../../mesh/cell-locate.ts";
import type { CellMesh } from "../../mesh/cell-mesh.ts";
import { shortWay } from "../../mesh/mesh.ts";
import { scaled } from "../../sphere/vector.ts";
import { type BinWriter, FRACTIONS } from "./cell-bins.ts";
import type { BucketWriter } from "./cell-buckets.ts";
import { axesOfChart, type Box, type Charts, curvatureOf } from "./cell-charts.ts";
import { grown } from "./cell-rasters.ts";

/** A face whose area is less than its radius times this may lie between the pixels' centres. In texels. */
const THIN = 1.8;
const MAX_THIN_SAMPLES = 2 ** 24;
/** In texels: faces this far beyond a chart still reach its bins. */
const FRINGE = 8;
/** A bound reaches further across a chart's side than its radius, as the cube's slope by up to 45 degrees. */
const SLOPE = 1.5;

/** What all charts of a view are written to. */
export interface Output {
  buckets: BucketWriter;
  bins: BinWriter;
  /** For values on nodes: the last sweep that binned each. */
  binnedBy: Uint8Array;
  /** Values vary along an edge. */
  blends: boolean;
  thinSamples: number;
}

export const overflows = ({ buckets, thinSamples }: Output): boolean =>
  buckets.overflows || thinSamples > MAX_THIN_SAMPLES;

/** Where x is a longitude, there is a sweep for each turn that the chart may touch. */
export class Sweep {
  /** By rows, from steps to x, y and depth. The fourth column is added. */
  private readonly matrix: Float64Array;
  /** Left, right, bottom and top; the texels in a step along x and y; and the curvature. */
  private readonly limits: Float64Array;
  private readonly bounds: Int32Array;
  /** The centre of the face in hand, and then its corners. */
  private points = new Float64Array(48);
  /** Its radius in texels. */
  private readonly radius = new Float64Array(1);
  /** How far along a line of it the next sample lies. */
  private readonly share = new Float64Array(1);

  constructor(
    private readonly mesh: CellMesh,
    charts: Charts,
    private readonly output: Output,
    private readonly chart: number,
    private readonly turns: number,
  ) {
    const { cube, texel, middle, boxes } = charts;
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
      curvatureOf(charts),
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

  /** It leaves the bound's centre and radius in hand. */
  private touches(bounds: Int32Array, at: number): boolean {
    const { points, limits, matrix } = this;
    const { sphere } = this.mesh;
    const a = bounds[at];
    const b = bounds[at + 1];
    const c = bounds[at + 2];
    const across = bounds[at + 3] * limits[4];
    const up = sphere ? across : c * limits[5];
    const x = matrix[0] * a + matrix[1] * b + matrix[2] * c + matrix[3];
    const y = matrix[4] * a + matrix[5] * b + matrix[6] * c + matrix[7];
    const depth = matrix[8] * a + matrix[9] * b + matrix[10] * c + matrix[11];
    points[0] = x;
    points[1] = y;
    points[2] = depth;
    this.radius[0] = sphere ? across : Math.sqrt(across * across + up * up);
    return (
      across >= 0 &&
      x + SLOPE * across >= limits[0] * depth &&
      x - SLOPE * across <= limits[1] * depth &&
      y + SLOPE * up >= limits[2] * depth &&
      y - SLOPE * up <= limits[3] * depth
    );
  }

  private sort(first: number, end: number): void {
    const { bounds, radius } = this;
    const { bins } = this.output;
    const onFaces = this.mesh.location === "face";
    for (let face = first; face < end; face++) {
      if (!this.touches(bounds, 4 * face)) continue;
      const { points } = this;
      const factor = (2 * FRACTIONS) / (1 + points[2]);
      const reach = radius[0] * factor;
      if (!(reach <= FRACTIONS)) this.sortLarge(face);
      else if (onFaces)
        bins.add(face, Math.floor(points[0] * factor) | 0, Math.floor(points[1] * factor) | 0, reach | 0);
      else this.binNodes(face, reach > FRACTIONS / 2);
    }
  }

  private projectNode(node: number, face: number, at: number): void {
    const { points, matrix } = this;
    const { nodes, period } = this.mesh;
    // Whole turns leave a node exactly where the face beside this one has it.
    const a = period
      ? this.bounds[4 * face] + shortWay(nodes[3 * node] - this.bounds[4 * face], period)
      : nodes[3 * node];
    const b = nodes[3 * node + 1];
    const c = nodes[3 * node + 2];
    points[at] = matrix[0] * a + matrix[1] * b + matrix[2] * c + matrix[3];
    points[at + 1] = matrix[4] * a + matrix[5] * b + matrix[6] * c + matrix[7];
    points[at + 2] = matrix[8] * a + matrix[9] * b + matrix[10] * c + matrix[11];
  }

  /** Each once, or again for a face that reaches further. */
  private binNodes(face: number, wide: boolean): void {
    const { starts, corners } = this.mesh;
    const { bins, binnedBy } = this.output;
    const { points } = this;
    const sweep = 2 * (3 * this.chart + this.turns + 2) + Number(wide);
    for (let at = starts[face]; at < starts[face + 1]; at++) {
      const node = corners[at];
      if (binnedBy[node] >= sweep) continue;
      binnedBy[node] = sweep;
      this.projectNode(node, face, 3);
      const factor = (2 * FRACTIONS) / (1 + points[5]);
      bins.add(node, Math.floor(points[3] * factor) | 0, Math.floor(points[4] * factor) | 0, wide ? FRACTIONS : 0);
    }
  }

  private sortLarge(face: number): void {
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
    const radius = this.radius[0];
    if (unsigned >= THIN * radius) {
      if (unsigned > Math.abs(area) * (1 + 1e-9)) this.moveCentreInside(face);
      output.buckets.add(this.chart, face, points, count, mesh.corners, first);
    } else if (radius < 2) this.binSpokes(face, count);
    else if (unsigned > 0) this.binOutline(face, count);
  }

  /** A thin face counts wherever it goes, by a sample to each texel of its outline. */
  private binOutline(face: number, count: number): void {
    for (let from = count, to = 1; to <= count; from = to++) this.binEdge(face, from, to);
    if (!this.output.blends) return;
    // A blend cannot be a peak, so the file's own values get samples too.
    const { starts, corners, location } = this.mesh;
    if (location === "face") this.binBetween(face, 0, 0);
    else for (let k = 1; k <= count; k++) this.binBetween(corners[starts[face] + k - 1], k, k);
  }

  private moveCentreInside(face: number): void {
    const { matrix, points } = this;
    const [a, b, c] = centreOfFace(this.mesh, face);
    for (let k = 0; k < 3; k++)
      points[k] = matrix[4 * k] * a + matrix[4 * k + 1] * b + matrix[4 * k + 2] * c + matrix[4 * k + 3];
  }

  /** Bins the point that lies `share` of the way between two of the face's. */
  private binBetween(source: number, from: number, to: number): void {
    const { points, limits } = this;
    const share = this.share[0];
    const x = points[3 * from] + share * (points[3 * to] - points[3 * from]);
    const y = points[3 * from + 1] + share * (points[3 * to + 1] - points[3 * from + 1]);
    const depth = points[3 * from + 2] + share * (points[3 * to + 2] - points[3 * from + 2]);
    const factor = (2 * FRACTIONS) / (depth + Math.sqrt(depth * depth + (x * x + y * y) * limits[6] * limits[6]));
    this.output.bins.add(source, Math.floor(x * factor) | 0, Math.floor(y * factor) | 0, FRACTIONS);
  }

  /** A face that is too large for one sample has one half way to each corner. */
  private binSpokes(face: number, count: number): void {
    const { starts, corners, location } = this.mesh;
    this.share[0] = 0.5;
    for (let k = 0; k < count; k++) this.binBetween(location === "face" ? face : corners[starts[face] + k], 0, k + 1);
  }

  private binEdge(face: number, from: number, to: number): void {
    const { points, limits, mesh, output, share } = this;
    let enters = 0;
    let leaves = 1;
    for (let side = 0; side < 4; side++) {
      const sign = side & 1 ? -1 : 1;
      const before = sign * (points[3 * from + (side >> 1)] - limits[side] * points[3 * from + 2]);
      const after = sign * (points[3 * to + (side >> 1)] - limits[side] * points[3 * to + 2]);
      if (before < 0 && after < 0) return;
      if (before < 0) enters = Math.max(enters, before / (before - after));
      if (after < 0) leaves = Math.min(leaves, before / (before - after));
    }
    const dx = points[3 * to] - points[3 * from];
    const dy = points[3 * to + 1] - points[3 * from + 1];
    const dz = limits[6] && (points[3 * to + 2] - points[3 * from + 2]) / limits[6];
    const samples = Math.max(0, Math.ceil((leaves - enters) * Math.sqrt(dx * dx + dy * dy + dz * dz)));
    const start = mesh.corners[mesh.starts[face] + from - 1];
    const end = mesh.corners[mesh.starts[face] + to - 1];
    const onFaces = mesh.location === "face";
    for (let i = 0; i < samples; i++) {
      share[0] = enters + ((leaves - enters) * (i + 0.5)) / samples;
      const nearer = share[0] < 0.5 ? start : end;
      this.binBetween(
        output.blends ? output.bins.blend(face, start, end, share[0]) : onFaces ? face : nearer,
        from,
        to,
      );
    }
    output.thinSamples += samples;
  }
}
