// Where a radar stood while it made a sweep.

import { quantile } from "d3-array";
import { numberOf, textOf } from "../../model/attributes.ts";
import type { Coordinate, Site, Sweep } from "../../model/field.ts";
import { type Note, reason } from "../../model/note.ts";
import { product, type Range, whole } from "../../model/selection.ts";
import { RADIANS, separation, unitVector } from "../../sphere/vector.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { metresPer } from "../crs/named.ts";
import { odimOf } from "./odim.ts";

/** Metres. A ship goes about this far in one turn, which is less than most gates are long. */
const MAX_DRIFT = 250;
const EARTH_RADIUS = 6_371_000;
/** Degrees. */
const MAX_WOBBLE = 2;
/** Longitude, latitude and height as attributes: of a converted ODIM product, of WDSS-II, and of NEXRAD's decoders. */
const ATTRIBUTES = [
  ["where_lon", "where_lat", "where_height"],
  ["Longitude", "Latitude", "Height"],
  ["StationLongitude", "StationLatitude", "StationElevationInMeters"],
];

interface Standing {
  longitudes: number[];
  latitudes: number[];
  height?: number;
  by: string;
}

/** The known values of a dataset that has one number, or one for each ray. */
export async function ofRays(neighbours: Neighbours, rays: Range, ...names: string[]): Promise<number[]> {
  const dataset = names.map((name) => neighbours.find(name)).find(Boolean);
  if (!dataset?.shape) return [];
  const isOne = product(dataset.shape) === 1;
  const variable = await neighbours.open({ path: dataset.path });
  if (!variable.quantity.numeric || !(isOne || String(dataset.shape) === String(neighbours.shape[0]))) return [];
  return Array.from(await variable.numbers(isOne ? dataset.shape.map(whole) : [rays])).filter(Number.isFinite);
}

async function standingOf(neighbours: Neighbours, rays: Range): Promise<Standing | undefined> {
  const where = odimOf(neighbours.source, neighbours.dataset)?.where;
  const stored = (name: string): Promise<number[]> => ofRays(neighbours, rays, `georeference/${name}`, name);
  const [longitudes, latitudes] = where ? [[], []] : [await stored("longitude"), await stored("latitude")];
  if (longitudes.length && latitudes.length)
    return { longitudes, latitudes, height: (await stored("altitude"))[0], by: "longitude and latitude" };
  for (const names of where ? [["lon", "lat", "height"]] : ATTRIBUTES) {
    const [longitude, latitude, height] = names.map((name) => numberOf(where ?? neighbours.inherited(), name));
    const by = where ? "where/lon and lat" : `the attributes ${names[0]} and ${names[1]}`;
    if (longitude !== undefined && latitude !== undefined)
      return { longitudes: [longitude], latitudes: [latitude], height, by };
  }
  return undefined;
}

/** On a ship or an aircraft, CfRadial's azimuths count from the bow until they have been corrected. */
async function countsFromBow(neighbours: Neighbours, rays: Range): Promise<boolean> {
  if (!/^true$/i.test(textOf(neighbours.inherited(), "platform_is_mobile") ?? "")) return false;
  const applied = await ofRays(neighbours, rays, "georeference/georefs_applied", "georefs_applied");
  if (applied.length && applied.every(Boolean)) return false;
  return (await ofRays(neighbours, rays, "georeference/heading", "heading")).some(Boolean);
}

async function siteOf(
  neighbours: Neighbours,
  { rays, compass }: Sweep,
  range: Coordinate | undefined,
  elevations: number[],
): Promise<Site | string> {
  if (!compass) return "it is a vertical section";
  const standing = await standingOf(neighbours, rays);
  if (!standing) return "the file does not say where the radar stood";
  const { longitudes, latitudes, height, by } = standing;
  const middle = Math.min(longitudes.length, latitudes.length) >> 1;
  const [longitude, latitude] = [longitudes[middle], latitudes[middle]];
  if (!(Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90) || (!longitude && !latitude))
    return `${by} are ${longitude} and ${latitude}, which is no site`;
  const here = unitVector(longitude, latitude);
  const gapAt = (ray: number): number => separation(here, unitVector(longitudes[ray], latitudes[ray])) * RADIANS;
  if (longitudes.some((_, ray) => gapAt(ray) * EARTH_RADIUS > MAX_DRIFT))
    return `the radar moved by more than ${MAX_DRIFT} m during it`;
  if (await countsFromBow(neighbours, rays)) return "the platform's heading has not been applied to its azimuths";
  const metres = metresPer(range?.units);
  if (!metres) return "its range is in no known unit of length";
  // The antenna is still on its way to the sweep's angle in the first rays.
  const [low = 0, elevation, high = 0] = [0.1, 0.5, 0.9].map((share) => quantile(elevations, share));
  if (high - low > MAX_WOBBLE) return "its elevation changes from ray to ray";
  return { longitude, latitude, height: height && Math.abs(height) < 1e5 ? height : 0, elevation, metres, by };
}

/** The sweep with its site, or with the reason why it has none. `elevations` are those of its rays, or its one. */
export async function sited(
  neighbours: Neighbours,
  sweep: Sweep,
  range: Coordinate | undefined,
  elevations: number[],
): Promise<Sweep> {
  const site = await siteOf(neighbours, sweep, sweep.range ?? range, elevations);
  return typeof site === "string" ? { ...sweep, siteless: site } : { ...sweep, site };
}

export function siteNotes(sweeps: Sweep[]): Note[] {
  const site = sweeps.find((sweep) => sweep.site)?.site;
  if (!site) return [reason(`site: none for a map, since ${sweeps[0].siteless}`)];
  const [longitude, latitude] = [site.longitude, site.latitude].map((angle) => Number(angle.toFixed(5)));
  return [reason(`site: longitude ${longitude}°, latitude ${latitude}°, by ${site.by}`)];
}
