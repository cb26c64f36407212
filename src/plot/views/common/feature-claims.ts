// Which picture stations, tracks and profiles open as.

import { hasProfiles } from "../../../model/features.ts";
import { sectionDims } from "../../data/subject/feature-dims.ts";
import type { Offer } from "./view-type.ts";

/** More profiles than this make a section. */
const MAX_PROFILE_LINES = 4;

/** Undefined for a field that is none of those, or where too little of it is left. */
export function featurePicture({ field, dims, sizes }: Offer): "map" | "section" | "profiles" | undefined {
  const { features, geometry } = field;
  if (!features) return undefined;
  const isOpen = (dim: number | undefined): boolean => dims.includes(dim ?? -1);
  const areStations = features.type === "timeSeriesProfile" && isOpen(features.feature);
  const showsLevels = hasProfiles(features.type) && isOpen(features.level);
  if (geometry.geographic && geometry.dims.some(isOpen) && (areStations || !showsLevels)) return "map";
  const [across] = sectionDims(field, dims) ?? [];
  if (across === undefined) return undefined;
  return sizes[dims.indexOf(across)] > MAX_PROFILE_LINES ? "section" : "profiles";
}
