import { geoSinusoidalRaw } from "d3-geo-projection";
import type { ProjectionKind } from "./projection.ts";

export const sinusoidal: ProjectionKind = { title: "Sinusoidal", raw: () => geoSinusoidalRaw };
