export const FEATURE_TYPES = [
  "point",
  "timeSeries",
  "trajectory",
  "profile",
  "timeSeriesProfile",
  "trajectoryProfile",
] as const;
/** CF's discrete sampling geometries. */
export type FeatureType = (typeof FEATURE_TYPES)[number];

/** Which of a field's dimensions count what. A file of a single feature lacks some. */
export interface FeatureDims {
  /** The stations, or the tracks. */
  feature?: number;
  /** The times of a station or of a track; the profiles; the points. */
  step?: number;
  /** The samples of a profile. */
  level?: number;
}

export const hasProfiles = (type: FeatureType): boolean => /profile$/i.test(type);
export const hasStations = (type: FeatureType): boolean => type.startsWith("timeSeries");
export const hasTracks = (type: FeatureType): boolean => type.startsWith("trajectory");
