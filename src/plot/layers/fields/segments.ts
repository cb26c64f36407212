// A mesh's edges, in the colours of their values.

import { median } from "d3-array";
import type { Site } from "../../figure/layout.ts";
import type { SegmentLayer } from "../../figure/picture.ts";
import { type Edges, runsInView, spacesFor } from "../../sampling/edges.ts";

const WIDTHS = { thinnest: 1.2, widest: 3.5, perLength: 1 / 6 };

export function coloredEdges(
  { space, frame }: Site,
  edges: Edges,
  style: SegmentLayer["style"],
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
