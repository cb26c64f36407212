import { geoMollweideRaw } from "d3-geo-projection";
import type { ProjectionKind } from "./projection.ts";

export const mollweide: ProjectionKind = { title: "Mollweide", raw: () => geoMollweideRaw };
