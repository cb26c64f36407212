import { geoConicEqualAreaRaw } from "d3-geo";
import type { ProjectionKind } from "./projection.ts";

export const albers: ProjectionKind = {
  title: "Albers",
  raw: geoConicEqualAreaRaw,
  cone(first, second) {
    const n = (Math.sin(first) + Math.sin(second)) / 2;
    return [n, Math.sqrt(1 + Math.sin(first) * Math.sin(second)) / n];
  },
};
