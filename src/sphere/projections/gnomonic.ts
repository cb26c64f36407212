import { geoGnomonicRaw } from "d3-geo";
import type { ProjectionKind } from "./projection.ts";

export const gnomonic: ProjectionKind = { title: "Gnomonic", raw: () => geoGnomonicRaw, reach: 60 };
