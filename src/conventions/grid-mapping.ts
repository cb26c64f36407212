// CF's grid mappings (its appendix F), as PROJ definitions.

import proj4 from "proj4";
import { attribute, numberOf, numbersIn, textOf } from "../model/attributes.ts";
import { DataError } from "../model/errors.ts";
import type { Coordinate, Field } from "../model/field.ts";
import type { Dataset } from "../model/source.ts";
import { anglesOf, centringOn, inverseOf, rotate, scaled, unitVector } from "../sphere/vector.ts";
import type { Locator } from "./located.ts";
import type { Neighbours } from "./neighbours.ts";
import { Variable } from "./variable.ts";

type Locate = (x: number, y: number) => [number, number];

const PROJ_NAMES: Record<string, string> = {
  lambert_conformal_conic: "lcc",
  albers_conical_equal_area: "aea",
  polar_stereographic: "stere",
  stereographic: "stere",
  lambert_azimuthal_equal_area: "laea",
  azimuthal_equidistant: "aeqd",
  transverse_mercator: "tmerc",
  mercator: "merc",
  sinusoidal: "sinu",
  orthographic: "ortho",
  lambert_cylindrical_equal_area: "cea",
};
const WGS84 = { major: 6_378_137, minor: 6_356_752.314245 };
const METRES: [RegExp, number][] = [
  [/^(km|kilomet)/i, 1000],
  [/^(m|met(er|re)s?)$/i, 1],
];

function required(mapping: Dataset, name: string): number {
  const value = numberOf(mapping, name);
  if (value === undefined) throw new DataError(`the grid mapping ${mapping.name} lacks ${name}`);
  return value;
}

function axesOf(mapping: Dataset): [major: number, minor: number] {
  const major = numberOf(mapping, "semi_major_axis", "earth_radius");
  const inverseFlattening = numberOf(mapping, "inverse_flattening");
  if (!major) return [WGS84.major, WGS84.minor];
  return [
    major,
    numberOf(mapping, "semi_minor_axis") ?? (inverseFlattening ? major * (1 - 1 / inverseFlattening) : major),
  ];
}

function rotatedPole(mapping: Dataset): Locate {
  const [pole, east, north] = centringOn(
    required(mapping, "grid_north_pole_longitude"),
    required(mapping, "grid_north_pole_latitude"),
  );
  const toEarth = inverseOf([north, scaled(east, -1), pole]);
  const shift = numberOf(mapping, "north_pole_grid_longitude") ?? 0;
  return (x, y) => anglesOf(rotate(toEarth, unitVector(x - shift, y)));
}

/** Where the satellite's line of sight first meets the ellipsoid. x and y are its scan angles. */
function geostationary(mapping: Dataset): Locate {
  const [major, minor] = axesOf(mapping);
  const distance = 1 + required(mapping, "perspective_point_height") / major;
  const longitude = required(mapping, "longitude_of_projection_origin");
  const sweepsX = textOf(mapping, "sweep_angle_axis") === "x" || textOf(mapping, "fixed_angle_axis") === "y";
  const squash = (major / minor) ** 2;
  return (x, y) => {
    const [across, up] = [Math.tan(x), Math.tan(y)];
    const [east, north] = sweepsX ? [across * Math.hypot(1, up), up] : [across, up * Math.hypot(1, across)];
    const square = 1 + east ** 2 + squash * north ** 2;
    const reach = (distance - Math.sqrt(distance ** 2 - square * (distance ** 2 - 1))) / square;
    const [lon, lat] = anglesOf([distance - reach, reach * east, reach * north * squash]);
    return [longitude + lon, lat];
  };
}

function projected(mapping: Dataset, name: string): Locate {
  const [a, b] = axesOf(mapping);
  const parallels = numbersIn(attribute(mapping, "standard_parallel")).map(Number);
  const conic = name === "lcc" || name === "aea";
  if (conic) required(mapping, "standard_parallel");
  const terms = {
    proj: name,
    a,
    b,
    lon_0:
      numberOf(
        mapping,
        "longitude_of_central_meridian",
        "straight_vertical_longitude_from_pole",
        "longitude_of_projection_origin",
      ) ?? 0,
    lat_0: numberOf(mapping, "latitude_of_projection_origin") ?? 0,
    ...(conic
      ? { lat_1: parallels[0], lat_2: parallels[1] ?? parallels[0] }
      : parallels.length && { lat_ts: parallels[0] }),
    k_0: numberOf(mapping, "scale_factor_at_central_meridian", "scale_factor_at_projection_origin") ?? 1,
    x_0: 0,
    y_0: 0,
  };
  const { inverse } = proj4(
    `+proj=longlat +a=${a} +b=${b}`,
    Object.entries(terms)
      .map(([term, value]) => `+${term}=${value}`)
      .join(" "),
  );
  return (x, y) =>
    (Number.isFinite(x + y) ? (inverse([x, y]) ?? [Number.NaN, Number.NaN]) : [Number.NaN, Number.NaN]) as [
      number,
      number,
    ];
}

/** What a projection coordinate must be multiplied by to give metres, or for a satellite radians. */
function unitFactor({ name, units = "m" }: Coordinate, height: number | undefined): number {
  if (height && /rad/i.test(units)) return /^micro/i.test(units) ? 1e-6 : 1;
  const metres = METRES.find(([pattern]) => pattern.test(units))?.[1];
  if (!metres) throw new DataError(`the projection coordinate ${name} is in ${units}, not metres or kilometres`);
  return metres / (height ?? 1);
}

export function gridMappingLocator(field: Field, neighbours: Neighbours): Locator | undefined {
  const mapping = neighbours.find(textOf(neighbours.dataset, "grid_mapping")?.split(/[\s:]/)[0]);
  const kind = mapping && textOf(mapping, "grid_mapping_name");
  const own = field.dims.flatMap(({ coordinate }) => (coordinate?.dims.length === 1 ? [coordinate] : []));
  const [x, y] = ["x", "y"].map(
    (role, axis) => own.find((coordinate) => coordinate.role === role) ?? own.at(-1 - axis),
  );
  if (!mapping || !kind || kind === "latitude_longitude" || !x || !y || x.time || y.time) return undefined;
  const [rotated, satellite] = [kind === "rotated_latitude_longitude", kind === "geostationary"];
  if (!rotated && !satellite && !Object.hasOwn(PROJ_NAMES, kind))
    throw new DataError(`the grid mapping ${kind} is not supported`);
  const locate = rotated
    ? rotatedPole(mapping)
    : satellite
      ? geostationary(mapping)
      : projected(mapping, PROJ_NAMES[kind]);
  const height = satellite ? required(mapping, "perspective_point_height") : undefined;
  const [xs, ys] = [x, y].map((coordinate, axis) => {
    const factor = rotated ? 1 : unitFactor(coordinate, height);
    const offset = rotated ? 0 : (numberOf(mapping, axis ? "false_northing" : "false_easting") ?? 0);
    return Float64Array.from(
      new Variable(neighbours.source, { path: coordinate.path }).numbers(),
      (value) => (value - offset) * factor,
    );
  });
  return { dims: [x.dims[0], y.dims[0]], locate: (column, row) => locate(xs[column], ys[row]) };
}
