// The stars and the outlines of the Earth, which build/steps/atlas.js prepares.
import type { NamedPlace } from "./bodies.ts";

export const ATLAS_LINES = [
  "figures",
  "coasts-110m",
  "coasts-50m",
  "coasts-10m",
  "borders-110m",
  "borders-50m",
  "borders-10m",
] as const;

/** Pieces of lines, each short enough to be skipped as a whole where it is out of view. */
export interface AtlasLines {
  /** Unit vectors. */
  points: Float32Array;
  /** For each piece: its first point, their count, and the centre and the radius in degrees of a circle round them. */
  pieces: Float32Array;
}

export interface SkyAtlas {
  /** Brightest first: right ascension, declination, magnitude, and the colour index B−V. */
  stars: [number, number, number, number][];
  /** Brightest first. */
  starNames: NamedPlace[];
  constellations: NamedPlace[];
  /** Messier objects, by number and by name. */
  others: NamedPlace[];
  /** From 0 to 255, on an even grid of cells over ICRS from longitude -180 and latitude -90. */
  milkyWay: { width: number; height: number; values: Uint8Array };
}

export const namedPlaces = ({ starNames, constellations, others }: SkyAtlas): NamedPlace[] => [
  ...starNames,
  ...constellations,
  ...others,
];
