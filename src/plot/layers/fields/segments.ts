// A mesh's edges: in the colours of their values, or as a wireframe.

import { median } from "d3-array";
import type { FloatArray } from "../../../model/values.ts";
import type { Mark, Point, Rect } from "../../drawing/marks.ts";
import type { Theme } from "../../drawing/theme.ts";
import type { Site } from "../../figure/layout.ts";
import type { SegmentLayer } from "../../figure/picture.ts";
import type { Paint } from "../../paint/paint.ts";
import { type Edges, pointAlong, runsInView, spacesFor } from "../../sampling/edges.ts";
import { evenKnots, pathOfRuns, traceCurve } from "../../spaces/trace-curve.ts";

const WIRE_WIDTH = 0.7;
/** In pixels. Shorter edges would hide the field. */
const FADING: [number, number] = [1, 6];
const WIDTHS = { thinnest: 1.2, widest: 3.5, perLength: 1 / 6 };
const TOO_FINE = "the mesh's edges are left out where they are finer than the pixels; zoom in to see them";

/** `alone` says that no colours lie under it. */
export function wireframe(
  theme: Theme,
  { space, frame }: Site,
  edges: Edges,
  alone: boolean,
  notes: Set<string>,
): SegmentLayer[] {
  const style = { color: alone ? theme.muted : theme.isoline, fading: FADING };
  return spacesFor(edges, space).map((space) => {
    const seen = runsInView(edges, space, frame);
    const runs = seen.filter(({ longest }) => longest > 1.5 * FADING[0]);
    if (runs.length < seen.length) notes.add(TOO_FINE);
    return { kind: "segments", space, edges, runs, width: WIRE_WIDTH, style };
  });
}

export function coloredEdges(
  { space, frame }: Site,
  edges: Edges,
  style: { values: FloatArray; paint: Paint; nearest: boolean },
  askedWidth: number | undefined,
  network: boolean,
): SegmentLayer[] {
  const { thinnest, widest, perLength } = WIDTHS;
  return spacesFor(edges, space).map((space) => {
    const runs = runsInView(edges, space, frame);
    // A network's edges may be short and yet have room beside them.
    const roomy = Math.max(network ? 2.5 * thinnest : thinnest, (median(runs, ({ mean }) => mean) ?? 0) * perLength);
    return { kind: "segments", space, edges, runs, width: askedWidth ?? Math.min(widest, roomy), style };
  });
}

/** A wireframe as a path. */
export function wireframeMark({ space, edges, runs, width }: SegmentLayer, color: string, frame: Rect): Mark {
  const paths = runs.flatMap(({ first, count, pieces }) =>
    Array.from({ length: count }, (_, i) => {
      const at = (share: number): Point | undefined => space.toPage(pointAlong(edges, first + i, share));
      const traced = traceCurve(at, evenKnots(0, 1, Math.ceil(pieces / 16)), frame);
      return pathOfRuns(traced.filter(({ points }) => reaches(points, frame)));
    }),
  );
  return { kind: "path", d: paths.join(""), stroke: color, width };
}

function reaches(points: Point[], { x, y, width, height }: Rect): boolean {
  const spans = (axis: number, low: number, high: number): boolean =>
    points.some((point) => point[axis] >= low) && points.some((point) => point[axis] <= high);
  return spans(0, x, x + width) && spans(1, y, y + height);
}
