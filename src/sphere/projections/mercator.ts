import { geoMercatorRaw } from "d3-geo";
import type { ProjectionKind } from "./projection.ts";

/** Cut at this latitude, the map is a square. */
const SQUARE = 85.0511287798;

export const mercator: ProjectionKind = {
  title: "Mercator",
  raw: () => geoMercatorRaw,
  latitudes: () => [-SQUARE, SQUARE],
};
