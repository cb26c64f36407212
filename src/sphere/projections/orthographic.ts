import { geoOrthographicRaw } from "d3-geo";
import type { ProjectionKind } from "./projection.ts";

export const orthographic: ProjectionKind = { title: "Orthographic", raw: () => geoOrthographicRaw, reach: 90 };
