import type { Point } from "../../drawing/marks.ts";
import type { Raster } from "../../sampling/sampler.ts";

export interface Isoline {
  /** The index of its level. */
  level: number;
  /** In raster pixels. A closed line ends on its first point. */
  points: Point[];
}

interface Segment {
  from: Point;
  to: Point;
  /** The lattice edge that it ends on. */
  exit: number;
}

/** Every `stride`th pixel and the last. */
export function latticeOf(size: number, stride: number): number[] {
  return Array.from({ length: Math.ceil((size - 1) / stride) + 1 }, (_, i) => Math.min(size - 1, i * stride));
}

function stitch(segments: Map<number, Segment>, level: number): Isoline[] {
  const exits = new Set(Array.from(segments.values(), ({ exit }) => exit));
  const openStarts = [...segments.keys()].filter((entry) => !exits.has(entry));
  const lines: Isoline[] = [];
  for (const start of [...openStarts, ...segments.keys()]) {
    const points: Point[] = [];
    for (let edge = start, segment = segments.get(edge); segment; segment = segments.get(edge)) {
      if (!points.length) points.push(segment.from);
      points.push(segment.to);
      segments.delete(edge);
      edge = segment.exit;
    }
    if (points.length) lines.push({ level, points });
  }
  return lines;
}

/** Across a change of branch the field runs on only if the step is like the ones on either side of it. */
function jumps(data: Float32Array, from: number, to: number): boolean {
  if (data[from + 2] === data[to + 2]) return false;
  const [before, step, after] = [
    data[from] - data[2 * from - to],
    data[to] - data[from],
    data[2 * to - from] - data[to],
  ];
  return !(Math.abs(2 * step - before - after) <= Math.abs(before) + Math.abs(after));
}

/** Marching squares, for rising `levels`. A cell with a hole or a jump in it has no line. */
export function traceIsolines({ data, width, height }: Raster, levels: number[], stride: number): Isoline[] {
  const [xs, ys] = [latticeOf(width, stride), latticeOf(height, stride)];
  const segments = levels.map(() => new Map<number, Segment>());
  const bands = new Int16Array(xs.length * ys.length);
  for (let i = 0, band = 0; i < bands.length; i++) {
    const value = data[4 * (ys[Math.floor(i / xs.length)] * width + xs[i % xs.length])];
    while (band < levels.length && value >= levels[band]) band++;
    while (band > 0 && value < levels[band - 1]) band--;
    bands[i] = band;
  }

  const traceCell = (column: number, row: number): void => {
    const node = row * xs.length + column;
    // Corners and edges run anticlockwise from the lower left; edge i leads from corner i to the next.
    const nodes = [node, node + 1, node + 1 + xs.length, node + xs.length];
    const corners = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ].map(([dx, dy]): Point => [xs[column + dx], ys[row + dy]]);
    const texels = corners.map(([x, y]) => 4 * (y * width + x));
    if (texels.some((at, k) => !data[at + 3] || jumps(data, at, texels[(k + 1) % 4]))) return;
    const values = texels.map((at) => data[at]);
    const edges = [2 * nodes[0], 2 * nodes[1] + 1, 2 * nodes[3], 2 * nodes[0] + 1];
    const cornerBands = nodes.map((at) => bands[at]);
    for (let level = Math.min(...cornerBands); level < Math.max(...cornerBands); level++) {
      const high = cornerBands.map((band) => band > level);
      const crossing = (edge: number): Point => {
        const next = (edge + 1) % 4;
        const share = (levels[level] - values[edge]) / (values[next] - values[edge]);
        return corners[edge].map((start, axis) => start + share * (corners[next][axis] - start) + 0.5) as Point;
      };
      // At a saddle, the mean decides whether the two high corners are joined.
      const turn = values.reduce((sum, value) => sum + value / 4, 0) >= levels[level] ? 1 : 3;
      for (let entry = 0; entry < 4; entry++) {
        if (!high[entry] || high[(entry + 1) % 4]) continue;
        let exit = (entry + turn) % 4;
        while (high[exit] || !high[(exit + 1) % 4]) exit = (exit + turn) % 4;
        segments[level].set(edges[entry], { from: crossing(entry), to: crossing(exit), exit: edges[exit] });
      }
    }
  };
  for (let row = 0; row < ys.length - 1; row++)
    for (let column = 0, node = row * xs.length; column < xs.length - 1; column++, node++) {
      const band = bands[node];
      if (band !== bands[node + 1] || band !== bands[node + xs.length] || band !== bands[node + xs.length + 1])
        traceCell(column, row);
    }
  return segments.flatMap(stitch);
}
