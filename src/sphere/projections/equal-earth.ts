import { geoEqualEarthRaw } from "d3-geo";
import type { ProjectionKind } from "./projection.ts";

export const equalEarth: ProjectionKind = { title: "Equal Earth", raw: () => geoEqualEarthRaw };
