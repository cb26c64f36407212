import type { DataType } from "./data-type.ts";
import { float } from "./data-type.ts";
import type { FeatureDims, FeatureType } from "./features.ts";
import type { Noted } from "./note.ts";
import type { Period, RaggedLink, Recipe } from "./recipe.ts";
import type { Range } from "./selection.ts";
import type { TimeEncoding } from "./time.ts";
import type { Topology } from "./topology.ts";

export type Role = "longitude" | "latitude" | "x" | "y" | "vertical" | "time";

export const FRAME_NAMES = ["equatorial", "equatorial-of-date", "ecliptic", "galactic", "horizon"] as const;
export type FrameName = (typeof FRAME_NAMES)[number];

/** Names for values: for whole values, or for bits under a mask. */
export interface Category {
  value: number;
  label: string;
  mask?: number;
}

/** What a dataset's numbers mean. */
export interface Quantity extends Noted {
  /** A dataset's path, followed by `.part` for a member of a compound or a part of a complex number. */
  path: string;
  /** For a coordinate that is a slice of its dataset; `shape` is then the slice's. */
  index?: string;
  name: string;
  title: string;
  units?: string;
  shape: number[];
  type: DataType;
  numeric: boolean;
  /** The last dimension holds the letters of a text, so each row of it shows as one string. */
  spellsText: boolean;
  role?: Role;
  /** The positions, or those of the field, are on the sky. */
  frame?: FrameName;
  time?: TimeEncoding;
  categories?: Category[];
  /** The attributes whose limits make the values beyond them missing, such as "valid_min and valid_max". */
  limitedBy?: string;
  /** The file asks for a logarithmic scale. */
  log?: boolean;
  /** Values grow downwards, as depth and pressure do. */
  down?: boolean;
  /** The values are computed, not read. */
  recipe?: Recipe;
  /** The values are one thing less another, so 0 is their middle and the few large ones matter most. */
  isDifference?: boolean;
  /** The letters of a formula that are sliders. */
  sliders?: string[];
}

/** Datasets that give how far below and above each value its uncertainty, or its cell, reaches. */
export interface Deltas {
  minus: string;
  plus: string;
}

export interface Coordinate extends Quantity {
  /** For each of its dimensions, the field's dimension that it runs along. */
  dims: number[];
  /** It holds the cells' edges, so it is one longer than its dimension. */
  edges?: boolean;
  /** A dataset with each cell's two edges. */
  bounds?: string;
  /** As `bounds`, for times that each stand for the same part of many years or days, and so are no cells. */
  climatology?: string;
  deltas?: Deltas;
}

export interface Dimension {
  name: string;
  size: number;
  /** Numbers along this dimension. It may vary along another too, as a spectrogram's energies do by record. */
  coordinate?: Coordinate;
  /** A dataset with a name for each index. */
  labels?: string;
  /** It has been reduced to one value. The words say how, such as "mean of 2001-01 to 2001-12". */
  reduced?: string;
  /** It stands in place of the times of the dimension `from`, with an entry for each month, season, hour or year. */
  grouped?: { from: string; period: Period };
}

interface Image {
  /** Red, green and blue, 0 to 255, for each stored value. */
  palette?: number[][];
  /** The dimension that holds red, green and blue. */
  channelDim?: number;
  topDown: boolean;
  rightToLeft?: boolean;
}

/** A dimension that runs through the pixels of a HEALPix map. */
export interface Healpix {
  dim: number;
  nside: number;
  nested: boolean;
  /** The file says so; it is not only the dimension's size that fits. */
  stated: boolean;
  /** For a partial map, the dataset with each entry's pixel. */
  indices?: string;
  /** It is a map of the Earth, not of the sky. */
  ofEarth?: boolean;
}

/** Where a radar stood, in degrees and in metres above the sea, and what else puts its gates on the ground. */
export interface Site {
  longitude: number;
  latitude: number;
  height: number;
  /** Of the beam, where the file gives it. */
  elevation?: number;
  /** In one unit of the range. */
  metres: number;
  /** What states the place. */
  by: string;
}

/** The rays of one turn, or one tilt, of a radar. They run along the first dimension, and the range along the second. */
export interface Sweep {
  rays: Range;
  label: string;
  angle: Coordinate;
  /** The angle is an azimuth, not an elevation. */
  compass: boolean;
  /** Where its gates lie otherwise than the field's own range says. */
  range?: Coordinate;
  site?: Site;
  /** Why it has no site, in a phrase that can follow "since". */
  siteless?: string;
}

/** Some sweep of it can be drawn on a map. */
export const hasSite = ({ sweeps, unfolded }: { sweeps?: Sweep[]; unfolded?: { sweeps?: Sweep[] } }): boolean =>
  Boolean((unfolded?.sweeps ?? sweeps)?.some(({ site }) => site));

export type Positions = [x: Coordinate, y: Coordinate];

/** How a field's samples lie. It is settled once, after the conventions and before any view. */
export interface Geometry {
  /** A rectilinear field may have only indices along its axes; a track is a line of points in time. */
  kind: "rectilinear" | "curvilinear" | "points" | "track" | "healpix" | "sweep" | "mesh";
  /** What the field belongs on, even where it cannot be placed there. */
  surface: "plane" | "earth" | "sky";
  /** Where the file names one. */
  frame?: FrameName;
  /** Longitude and latitude, else an x and a y that are no dimension's own. */
  positions?: Positions;
  /** The dimensions that the positions run along. */
  dims: number[];
  /** The positions are a longitude and a latitude. */
  geographic: boolean;
  /** Each cell's longitude and latitude, where `positions` are nominal axes, which serve only for a section. */
  cellPositions?: Positions;
}

/** Says that a field holds points, stations, tracks or profiles. */
export interface Features extends FeatureDims {
  type: FeatureType;
  /** Each sample's feature, where those of several lie along one dimension. */
  owners?: Coordinate;
  /** Each sample's time, where `step` runs through the times of all stations together. */
  times?: Coordinate;
  /** For a file of one feature, the dataset with its name. */
  name?: string;
  /** Why the samples cannot be parted among their features. */
  fault?: string;
}

/** A dataset with all that the file's conventions say of it. */
export interface Field extends Quantity {
  /** The dataset itself, without a part. */
  dataset: string;
  dims: Dimension[];
  geometry: Geometry;
  chunks?: number[];
  /** Other coordinates: 2-D longitudes, station positions, scalars. */
  auxiliary: Coordinate[];
  errors?: Deltas;
  /** The picture that the file asks for. */
  display?: "series" | "spectrogram";
  image?: Image;
  healpix?: Healpix;
  topology?: Topology;
  /** The name of the grid file that places it. */
  gridFile?: string;
  /** Another file may hold its grid. Where that is likely, `text` is the warning that says so. */
  lacksGrid?: { text?: string };
  sweeps?: Sweep[];
  features?: Features;
  /** For a ragged array of features, the same values in a table with a row for each, as pictures take them; for gathered points, the same over their grid. */
  regrouped?: Field;
  /** For a dimension of model levels: their height or pressure, which sections and profiles take, or why there is none. */
  trueLevels?: { dim: number; coordinate?: Coordinate; ground?: Coordinate; fault?: string };
  /** When the values were taken, where only attributes say so: an instant in ISO 8601, or the two ends of a period. */
  period?: string[];
  /** For rays that are stored end to end, the same values over ray and gate. */
  unfolded?: Field;
  /** Why the place on the sphere that the file states cannot be used. */
  unplaced?: string;
  /** The parts of the dataset's elements that can be plotted. */
  parts: string[];
}

export type Coordinated = Pick<Field, "dims" | "auxiliary">;

export const coordinatesOf = ({ dims, auxiliary }: Coordinated): Coordinate[] => [
  ...dims.flatMap(({ coordinate }) => coordinate ?? []),
  ...auxiliary,
];

/** The datasets that describe a field's dimensions and positions. */
export function coordinatePaths(field: Field): string[] {
  const paths = [
    ...field.dims.flatMap(({ coordinate, labels }) => [coordinate?.path, labels]),
    ...field.auxiliary.map(({ path }) => path),
  ];
  const computed = coordinatesOf(field).flatMap(({ path, recipe }) => (recipe ? [path] : []));
  return [...new Set(paths.filter((path) => path !== undefined))].filter((path) => !computed.includes(path));
}

/** Evenly spaced numbers along one dimension of a field. */
export function spanCoordinate(
  name: string,
  dim: number,
  size: number,
  [from, to]: number[],
  units?: string,
): Coordinate {
  return {
    path: name,
    name,
    title: name,
    units,
    shape: [size],
    type: float(8),
    numeric: true,
    spellsText: false,
    dims: [dim],
    recipe: { by: "span", from, to, size },
  };
}

/** Each sample's feature, counted from 0, at the end of some links from the samples outwards. */
export function ownersBy(links: RaggedLink[]): Coordinate {
  const { instances, path } = links[links.length - 1];
  const shape = [links[0].members];
  const indices = spanCoordinate("feature", 0, instances, [0, instances - 1]);
  return { ...indices, path, shape, recipe: { by: "ragged", links, to: "samples", shape, of: indices.recipe } };
}

/** Its coordinate numbers things, such as stations, that have nothing between them. */
export const listsThings = ({ name }: Dimension): boolean => /station|member|realization|ensemble/i.test(name);

const DEGREES_PER_UNIT: [RegExp, number][] = [
  [/^rad(ian)?s?$/i, 180 / Math.PI],
  [/^(h|hours?|hourangle)$/i, 15],
  [/^arcmin/i, 1 / 60],
  [/^arcsec/i, 1 / 3600],
  [/^(deg|°)/i, 1],
];

export const degreesPer = (units = ""): number | undefined =>
  DEGREES_PER_UNIT.find(([pattern]) => pattern.test(units))?.[1];

export function inDegrees(coordinate: Coordinate, factor = degreesPer(coordinate.units) ?? 1): Coordinate {
  if (factor === 1) return coordinate;
  const { recipe } = coordinate;
  return {
    ...coordinate,
    units: "degrees",
    bounds: undefined,
    deltas: undefined,
    recipe:
      recipe?.by === "span"
        ? { ...recipe, from: recipe.from * factor, to: recipe.to * factor }
        : { by: "scaled", factor, of: recipe },
  };
}

export function labelOf({ title, units, time }: Pick<Quantity, "title" | "units" | "time">): string {
  const stated = title.endsWith(`[${units}]`) || title.endsWith(`(${units})`);
  return units && !time && !stated ? `${title} [${units}]` : title;
}

/** The names that apply to a value, if any. */
export function meaningOf(categories: Category[] | undefined, value: number): string | undefined {
  if (!categories || !Number.isInteger(value)) return undefined;
  const applies = (category: Category): boolean =>
    category.mask === undefined
      ? category.value === value
      : (BigInt(value) & BigInt(category.mask)) === BigInt(category.value);
  return (
    categories
      .filter(applies)
      .map(({ label }) => label)
      .join(", ") || undefined
  );
}
