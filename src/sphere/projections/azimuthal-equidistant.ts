import { geoAzimuthalEquidistantRaw } from "d3-geo";
import type { ProjectionKind } from "./projection.ts";

export const azimuthalEquidistant: ProjectionKind = {
  title: "Azimuthal equidistant",
  raw: () => geoAzimuthalEquidistantRaw,
  reach: 179.99,
};
