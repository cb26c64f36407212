import { geoHammerRaw } from "d3-geo-projection";
import type { ProjectionKind } from "./projection.ts";

export const hammer: ProjectionKind = { title: "Hammer", raw: () => geoHammerRaw(2, 2) };
