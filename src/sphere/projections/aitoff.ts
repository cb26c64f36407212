import { geoAitoffRaw } from "d3-geo-projection";
import type { ProjectionKind } from "./projection.ts";

/** d3's iteration fails near the poles; this undoes the azimuthal equidistant map of half the longitudes. */
function invert(x: number, y: number): [number, number] {
  const distance = Math.hypot(x / 2, y);
  const shrink = distance ? Math.sin(distance) / distance : 1;
  return [2 * Math.atan2((shrink * x) / 2, Math.cos(distance)), Math.asin(shrink * y)];
}

const forward = geoAitoffRaw as (lambda: number, phi: number) => [number, number];

export const aitoff: ProjectionKind = { title: "Aitoff", raw: () => Object.assign(forward.bind(null), { invert }) };
