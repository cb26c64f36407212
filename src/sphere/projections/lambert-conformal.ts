import { geoConicConformalRaw } from "d3-geo";
import type { ProjectionKind } from "./projection.ts";

/** The far pole lies at infinity, so the map ends this far beyond the equator. */
const OVERSHOOT = 30;

const stretch = (latitude: number): number => Math.tan(Math.PI / 4 + latitude / 2);

export const lambertConformal: ProjectionKind = {
  title: "Lambert conformal conic",
  raw: geoConicConformalRaw,
  latitudes: (first, second) => (first + second > 0 ? [-OVERSHOOT, 90] : [-90, OVERSHOOT]),
  cone(first, second) {
    const n =
      first === second
        ? Math.sin(first)
        : Math.log(Math.cos(first) / Math.cos(second)) / Math.log(stretch(second) / stretch(first));
    return [n, (Math.cos(first) * stretch(first) ** n) / n];
  },
};
