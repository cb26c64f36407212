import { geoAzimuthalEqualAreaRaw } from "d3-geo";
import type { ProjectionKind } from "./projection.ts";

export const lambertAzimuthal: ProjectionKind = {
  title: "Lambert azimuthal",
  raw: () => geoAzimuthalEqualAreaRaw,
  reach: 179.99,
};
