import { geoEquirectangularRaw } from "d3-geo";
import type { ProjectionKind } from "./projection.ts";

export const equirectangular: ProjectionKind = { title: "Equirectangular", raw: () => geoEquirectangularRaw };
