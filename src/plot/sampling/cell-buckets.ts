// Lists the faces that can be seen, in the form that shaders/sampling/cells.glsl searches.
import { BUCKET, endOf, grown, type Raster } from "./cell-rasters.ts";

/** Float32 counts exactly up to here. */
const MAX_ITEMS = 2 ** 24;
/** Only faces that hide one another are more, and to search them all could hang the GPU. */
const MAX_SEARCHED = 128;
/** In buckets: the GPU's rounding must not take a pixel of a face to a bucket without it. */
const SLACK = 0.01;

export interface Buckets {
  rasters: Raster[];
  /** For each bucket: its first entry, their number, and 1 if it or one beside it has any. */
  buckets: Float32Array;
  /** The face's first record, its number of corners, and its place in `faces`. */
  entries: Float32Array;
  /** A face's centre and then its corners, each as x, y and a depth that divides them. */
  records: Float32Array;
  faces: Int32Array;
  /** The node of each record; -1 for a centre. */
  nodes: Int32Array;
}

/** Keeps the part of a polygon where `factor × point[axis] + offset × depth` is positive. */
function clipped(points: number[], axis: number, factor: number, offset: number): number[] {
  const kept: number[] = [];
  for (let from = points.length - 3, to = 0; to < points.length; from = to, to += 3) {
    const before = factor * points[from + axis] + offset * points[from + 2];
    const here = factor * points[to + axis] + offset * points[to + 2];
    if (before > 0 !== here > 0)
      for (let k = 0; k < 3; k++) kept.push((points[from + k] * here - points[to + k] * before) / (here - before));
    if (here > 0) kept.push(points[to], points[to + 1], points[to + 2]);
  }
  return kept;
}

export class BucketWriter {
  private records = new Float32Array(4096);
  private nodes = new Int32Array(1024);
  private faces = new Int32Array(1024);
  private firsts = new Int32Array(1024);
  /** A face's place in `faces`, its first bucket in a row and the one past its last. */
  private spans = new Int32Array(1024);
  private recordCount = 0;
  private faceCount = 0;
  private spanEnd = 0;
  private entryCount = 0;

  constructor(private readonly rasters: Raster[]) {}

  get overflows(): boolean {
    return Math.max(this.recordCount, this.entryCount) >= MAX_ITEMS;
  }

  /** `points` has three numbers for the centre and for each corner, whose nodes are from `corners[first]` on. */
  add(chart: number, face: number, points: Float64Array, count: number, corners: Int32Array, first: number): void {
    const before = this.spanEnd;
    if (!this.coverIfSmall(this.rasters[chart], points, count)) this.cover(this.rasters[chart], points, count);
    if (this.spanEnd === before) return;
    const start = this.recordCount;
    this.recordCount += count + 1;
    if (this.recordCount > this.nodes.length) {
      this.nodes = grown(this.nodes, this.recordCount);
      this.records = grown(this.records, 4 * this.nodes.length);
    }
    if (this.faceCount === this.faces.length)
      [this.faces, this.firsts] = [this.faces, this.firsts].map((list) => grown(list, this.faceCount + 1));
    const { records, nodes } = this;
    for (let k = 0, at = 4 * start; k <= count; k++, at += 4) {
      records[at] = points[3 * k];
      records[at + 1] = points[3 * k + 1];
      records[at + 2] = points[3 * k + 2];
      nodes[start + k] = k ? corners[first + k - 1] : -1;
    }
    this.firsts[this.faceCount] = start;
    this.faces[this.faceCount++] = face;
  }

  finish(): Buckets | undefined {
    const { rasters, spans, spanEnd, firsts, faceCount, recordCount } = this;
    if (!faceCount) return undefined;
    const buckets = new Float32Array(4 * endOf(rasters));
    for (let at = 0; at < spanEnd; at += 3)
      for (let bucket = spans[at + 1]; bucket < spans[at + 2]; bucket++) buckets[4 * bucket + 1]++;
    for (let at = 0, end = 0; at < buckets.length; at += 4) buckets[at] = end += buckets[at + 1];
    const entries = new Float32Array(4 * this.entryCount);
    // Each bucket is filled from its end, so that the last of overlapping faces is found first.
    for (let at = 0; at < spanEnd; at += 3) {
      const listed = spans[at];
      const count = (listed + 1 < faceCount ? firsts[listed + 1] : recordCount) - firsts[listed] - 1;
      for (let bucket = spans[at + 1]; bucket < spans[at + 2]; bucket++) {
        const entry = 4 * (--buckets[4 * bucket] | 0);
        entries[entry] = firsts[listed];
        entries[entry + 1] = count;
        entries[entry + 2] = listed;
      }
    }
    for (let at = 1; at < buckets.length; at += 4) buckets[at] = Math.min(buckets[at], MAX_SEARCHED);
    for (const raster of rasters) markSurroundings(buckets, raster);
    const [faces, nodes] = [this.faces.subarray(0, faceCount), this.nodes.subarray(0, recordCount)];
    return { rasters, buckets, entries, records: this.records.subarray(0, 4 * recordCount), faces, nodes };
  }

  private addSpan({ start, columns }: Raster, row: number, low: number, high: number): void {
    const first = Math.max(0, Math.floor(low - SLACK));
    const end = Math.min(columns, Math.floor(high + SLACK) + 1);
    if (!(first < end)) return;
    if (this.spanEnd + 3 > this.spans.length) this.spans = grown(this.spans, this.spanEnd + 3);
    this.spans[this.spanEnd++] = this.faceCount;
    this.spans[this.spanEnd++] = start + row * columns + first;
    this.spans[this.spanEnd++] = start + row * columns + end;
    this.entryCount += end - first;
  }

  /** A face of a few buckets takes all within its box. */
  private coverIfSmall(raster: Raster, points: Float64Array, count: number): boolean {
    let left = Number.POSITIVE_INFINITY;
    let bottom = left;
    let right = -left;
    let top = -left;
    for (let at = 3; at <= 3 * count; at += 3) {
      if (!(points[at + 2] > 0.1)) return false;
      const factor = 1 / (BUCKET * points[at + 2]);
      const x = points[at] * factor - raster.left;
      const y = points[at + 1] * factor - raster.bottom;
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < bottom) bottom = y;
      if (y > top) top = y;
    }
    if (right - left > 3 && top - bottom > 3) return false;
    const last = Math.min(raster.rows - 1, top + SLACK);
    for (let row = Math.max(0, Math.floor(bottom - SLACK)); row <= last; row++) this.addSpan(raster, row, left, right);
    return true;
  }

  /** Row by row. A face may reach round to the back of the sphere, so it is first cut to the chart. */
  private cover(raster: Raster, points: Float64Array, count: number): void {
    const { left, bottom, columns, rows } = raster;
    let outline: number[] = [];
    let inside = true;
    for (let at = 3; at <= 3 * count; at += 3) {
      const depth = points[at + 2];
      const x = points[at] / BUCKET - left * depth;
      const y = points[at + 1] / BUCKET - bottom * depth;
      outline.push(x, y, depth);
      inside &&= x > 0 && y > 0 && x < columns * depth && y < rows * depth;
    }
    for (let axis = 0; axis < 2 && !inside; axis++)
      outline = clipped(clipped(outline, axis, 1, 0), axis, -1, axis ? rows : columns);
    let lowest = Number.POSITIVE_INFINITY;
    let highest = -lowest;
    for (let at = 0; at < outline.length; at += 3) {
      outline[at] /= outline[at + 2];
      outline[at + 1] /= outline[at + 2];
      lowest = Math.min(lowest, outline[at + 1]);
      highest = Math.max(highest, outline[at + 1]);
    }
    for (let row = Math.max(0, Math.floor(lowest - SLACK)); row < rows && row <= highest + SLACK; row++) {
      let low = Number.POSITIVE_INFINITY;
      let high = -low;
      for (let from = outline.length - 3, to = 0; to < outline.length; from = to, to += 3) {
        const y0 = outline[from + 1];
        const y1 = outline[to + 1];
        if (Math.max(y0, y1) < row - SLACK || Math.min(y0, y1) > row + 1 + SLACK) continue;
        const run = outline[to] - outline[from];
        const enters = y0 === y1 ? 0 : Math.max(0, Math.min(1, (row - SLACK - y0) / (y1 - y0)));
        const leaves = y0 === y1 ? 1 : Math.max(0, Math.min(1, (row + 1 + SLACK - y0) / (y1 - y0)));
        low = Math.min(low, outline[from] + run * enters, outline[from] + run * leaves);
        high = Math.max(high, outline[from] + run * enters, outline[from] + run * leaves);
      }
      this.addSpan(raster, row, low, high);
    }
  }
}

function markSurroundings(buckets: Float32Array, { start, columns, rows }: Raster): void {
  for (let row = 0, bucket = start; row < rows; row++)
    for (let column = 0; column < columns; column++, bucket++) {
      if (!buckets[4 * bucket + 1]) continue;
      const first = bucket - (column ? 1 : 0);
      const last = bucket + (column + 1 < columns ? 1 : 0);
      for (let shift = row ? -columns : 0; shift <= (row + 1 < rows ? columns : 0); shift += columns)
        buckets[4 * (first + shift) + 2] = buckets[4 * (bucket + shift) + 2] = buckets[4 * (last + shift) + 2] = 1;
    }
}
