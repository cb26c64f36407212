import { geoWinkel3Raw } from "d3-geo-projection";
import type { ProjectionKind } from "./projection.ts";

export const winkelTripel: ProjectionKind = { title: "Winkel tripel", raw: () => geoWinkel3Raw };
