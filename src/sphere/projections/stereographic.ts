import { geoStereographicRaw } from "d3-geo";
import type { ProjectionKind } from "./projection.ts";

export const stereographic: ProjectionKind = { title: "Stereographic", raw: () => geoStereographicRaw, reach: 90 };
