import { geoRobinsonRaw } from "d3-geo-projection";
import type { ProjectionKind } from "./projection.ts";

export const robinson: ProjectionKind = { title: "Robinson", raw: () => geoRobinsonRaw };
