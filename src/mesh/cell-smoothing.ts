// Values on the outlines of faces, from those of the faces around. Away from coasts they give a plane exactly, and for
// regular hexagons they are those of the triangles between the centres.
import type { FloatArray } from "../model/values.ts";
import { faceBounds } from "./cell-bounds.ts";
import { type CellMesh, faceCount, nodeCount } from "./cell-mesh.ts";
import { shortWay } from "./mesh.ts";

/** Centres that lie on one line say nothing of the slope across it. */
const DAMPING = 1e-9;

/** Node n belongs to the faces from `faces[starts[n]]` up to `faces[starts[n + 1]]`. */
interface Incidence {
  starts: Int32Array;
  faces: Int32Array;
}

const incidences = new WeakMap<CellMesh, Incidence>();

function incidenceOf(mesh: CellMesh): Incidence {
  const known = incidences.get(mesh);
  if (known) return known;
  const { corners } = mesh;
  const starts = new Int32Array(nodeCount(mesh) + 1);
  const faces = new Int32Array(corners.length);
  for (let at = 0; at < corners.length; at++) starts[corners[at]]++;
  for (let node = 1; node < starts.length; node++) starts[node] += starts[node - 1];
  for (let face = 0, count = faceCount(mesh); face < count; face++)
    for (let at = mesh.starts[face]; at < mesh.starts[face + 1]; at++) faces[--starts[corners[at]]] = face;
  incidences.set(mesh, { starts, faces });
  return { starts, faces };
}

/** `values` has one for each face. Those that are missing have no part in any result. */
export class Smoothing {
  private readonly incidence: Incidence;
  private readonly bounds: Int32Array;
  /** A node, and the x and y of the plane that touches the mesh there. */
  private readonly frame = new Float64Array([0, 0, 0, 1, 0, 0, 0, 1, 0]);
  private readonly offset = new Float64Array(2);
  private readonly fitted: Float64Array;
  private readonly known: Uint8Array;

  constructor(
    private readonly mesh: CellMesh,
    private readonly values: FloatArray,
    remembers = false,
  ) {
    this.incidence = incidenceOf(mesh);
    this.bounds = faceBounds(mesh);
    this.fitted = new Float64Array(remembers ? nodeCount(mesh) : 0);
    this.known = new Uint8Array(this.fitted.length);
  }

  atNode(node: number): number {
    if (!this.known.length) return this.fit(node);
    if (!this.known[node]) this.fitted[node] = this.fit(node);
    this.known[node] = 1;
    return this.fitted[node];
  }

  /** The value at a node of the plane that best fits the centres around it, kept within their values. */
  private fit(node: number): number {
    const { values, offset } = this;
    const { starts, faces } = this.incidence;
    this.lookFrom(node);
    let [base, low, high] = [Number.NaN, 0, 0];
    let [total, x, y, v, xx, xy, yy, xv, yv] = [0, 0, 0, 0, 0, 0, 0, 0, 0];
    for (let at = starts[node], end = starts[node + 1]; at < end; at++) {
      const value = values[faces[at]];
      if (value - value !== 0) continue;
      if (!total) base = value;
      const rise = value - base;
      this.measure(this.bounds, 4 * faces[at]);
      const dx = offset[0];
      const dy = offset[1];
      const weight = 1 / Math.sqrt(dx * dx + dy * dy + 1);
      total += weight;
      x += weight * dx;
      y += weight * dy;
      v += weight * rise;
      xx += weight * dx * dx;
      xy += weight * dx * dy;
      yy += weight * dy * dy;
      xv += weight * dx * rise;
      yv += weight * dy * rise;
      low = Math.min(low, rise);
      high = Math.max(high, rise);
    }
    if (low === high) return base;
    const damping = DAMPING * (xx + yy);
    xx += damping - (x * x) / total;
    yy += damping - (y * y) / total;
    xy -= (x * y) / total;
    xv -= (x * v) / total;
    yv -= (y * v) / total;
    const tilt = ((xv * yy - yv * xy) * x + (yv * xx - xv * xy) * y) / (xx * yy - xy * xy) || 0;
    return base + Math.max(low, Math.min(high, (v - tilt) / total));
  }

  /**
   * The middle of an edge, whose ends have these values, follows the line between the two centres where that crosses it.
   * NaN where it is the mean of the ends, as on a coast.
   */
  atMiddle(from: number, to: number, atFrom: number, atTo: number): number {
    const { values, offset } = this;
    const { starts, faces } = this.incidence;
    let one = -1;
    let other = -1;
    for (let at = starts[from]; at < starts[from + 1]; at++)
      for (let beside = starts[to]; beside < starts[to + 1]; beside++) {
        if (faces[at] !== faces[beside]) continue;
        other = one;
        one = faces[at];
      }
    if (other < 0) return Number.NaN;
    // Both faces must get the same answer.
    if (from > to) return this.atMiddle(to, from, atTo, atFrom);
    this.lookFrom(from);
    this.measure(this.mesh.nodes, 3 * to);
    const ex = offset[0];
    const ey = offset[1];
    this.measure(this.bounds, 4 * one);
    const x = offset[0];
    const y = offset[1];
    this.measure(this.bounds, 4 * other);
    const dx = offset[0] - x;
    const dy = offset[1] - y;
    const alongEdge = (x * dy - y * dx) / (ex * dy - ey * dx);
    const alongLine = (x * ey - y * ex) / (ex * dy - ey * dx);
    if (!(alongEdge > 0 && alongEdge < 1 && alongLine > 0 && alongLine < 1)) return Number.NaN;
    const bulge = values[one] + alongLine * (values[other] - values[one]) - atFrom - alongEdge * (atTo - atFrom);
    const middle = (atFrom + atTo) / 2 + 4 * alongEdge * (1 - alongEdge) * bulge;
    const low = Math.min(atFrom, atTo, values[one], values[other]);
    const high = Math.max(atFrom, atTo, values[one], values[other]);
    return Number.isFinite(bulge) ? Math.max(low, Math.min(high, middle)) : Number.NaN;
  }

  private lookFrom(node: number): void {
    const { frame } = this;
    const { nodes, sphere } = this.mesh;
    for (let k = 0; k < 3; k++) frame[k] = nodes[3 * node + k];
    if (!sphere) return;
    const across = Math.sqrt(frame[0] * frame[0] + frame[1] * frame[1]);
    const radius = Math.sqrt(across * across + frame[2] * frame[2]);
    const cos = across ? frame[0] / across : 1;
    const sin = across ? frame[1] / across : 0;
    frame[3] = -sin;
    frame[4] = cos;
    frame[6] = (-cos * frame[2]) / radius;
    frame[7] = (-sin * frame[2]) / radius;
    frame[8] = across / radius;
  }

  private measure(places: Int32Array, at: number): void {
    const { frame, offset } = this;
    const dx = shortWay(places[at] - frame[0], this.mesh.period);
    const dy = places[at + 1] - frame[1];
    offset[0] = frame[3] * dx + frame[4] * dy;
    offset[1] = frame[6] * dx + frame[7] * dy + frame[8] * (places[at + 2] - frame[2]);
  }
}
