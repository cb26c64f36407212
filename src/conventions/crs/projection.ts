// proj4 is given only numbers, and only for methods that are tested against PROJ: it misreads some texts in silence.
import proj4 from "proj4";
import type { Note } from "../../model/note.ts";
import { RADIANS, wrapDegrees } from "../../sphere/vector.ts";
import { type CompleteCrs, completed } from "./completed.ts";
import type { Method } from "./crs.ts";
import { obliqueMercator } from "./oblique-mercator.ts";
import { crsOfProjString } from "./proj-string.ts";
import {
  type Formulas,
  geostationary,
  gnomonic,
  type Locate,
  orthographic,
  rotatedPole,
  verticalPerspective,
} from "./views.ts";

/** Between a plane, in metres or for a grid of angles in degrees, and longitudes from Greenwich. */
interface MapProjection extends Formulas {
  notes: Note[];
}

const NOWHERE: [number, number] = [Number.NaN, Number.NaN];

const OWN_FORMULAS: Partial<Record<Method, (crs: CompleteCrs) => Formulas>> = {
  longlat: () => ({ locate: (x, y) => [x, y], project: (longitude, latitude) => [longitude, latitude] }),
  rotated: (crs) => ({ locate: rotatedPole(crs) }),
  geos: (crs) => ({ locate: geostationary(crs) }),
  ortho: (crs) => ({ locate: orthographic(crs) }),
  nsper: (crs) => ({ locate: verticalPerspective(crs) }),
  gnom: gnomonic,
  omerc: obliqueMercator,
  somerc: obliqueMercator,
  hotine: obliqueMercator,
};

/** Their x may run on round the Earth. */
const CYLINDERS: Method[] = ["merc", "webmerc", "cea", "eqc"];

/** The part of the Earth's radius by which a place may miss the point that it came from. */
const ROUND_TRIP = 1e-5;

/** Too little to move a place, but enough for proj4 to tell from nothing. */
const TRACE = 1e-11;

function optionsOf({ method, terms, figure: [a, b] }: CompleteCrs): Record<string, string | number> {
  const { longitude, latitude, parallel, secondParallel, scale } = terms;
  const usual = {
    proj: method,
    a,
    b,
    lon_0: wrapDegrees(longitude, -180),
    lat_0: latitude,
    k_0: scale,
    x_0: 0,
    y_0: 0,
  };
  // proj4 takes a parallel of 0 for none.
  if (method === "lcc" || method === "aea")
    return { ...usual, lat_1: parallel || TRACE, lat_2: secondParallel || TRACE };
  // Its transverse Mercator of a sphere fails in the southern hemisphere.
  if (method === "tmerc") return { ...usual, b: b * (1 - TRACE) };
  if (method === "sterea" && Math.abs(latitude) === 90) return { ...usual, proj: "stere" };
  if (method === "polar" || method === "stere")
    return { ...usual, proj: "stere", ...(parallel !== latitude && { lat_ts: parallel }) };
  if (method === "webmerc") return { ...usual, proj: "merc", b: a };
  if (method === "eqc") return { ...usual, lat_ts: parallel, b: a };
  return CYLINDERS.includes(method) ? { ...usual, lat_ts: parallel } : usual;
}

function formulasOfProj4(crs: CompleteCrs): Formulas {
  const options = Object.entries(optionsOf(crs)).map(([name, value]) => `+${name}=${value}`);
  const formulas = new proj4.Proj(options.join(" "));
  // proj4 leaves the scale out of this one, where it stretches x and shrinks y.
  const stretch = crs.method === "cea" ? crs.terms.scale : 1;
  const project = (longitude: number, latitude: number): [number, number] => {
    const point = formulas.forward({ x: longitude * RADIANS, y: latitude * RADIANS });
    return point ? [point.x * stretch, point.y / stretch] : NOWHERE;
  };
  const locate: Locate = (x, y) => {
    const place = formulas.inverse({ x: x / stretch, y: y * stretch });
    if (typeof place?.y !== "number") return NOWHERE;
    const [longitude, latitude] = [place.x / RADIANS, place.y / RADIANS];
    // Beyond its domain an inverse gives some other point's place.
    const [backX, backY] = project(longitude, latitude);
    const miss = Math.hypot(CYLINDERS.includes(crs.method) ? 0 : backX - x, backY - y);
    return miss < ROUND_TRIP * crs.figure[0] ? [longitude, latitude] : NOWHERE;
  };
  return { locate, project };
}

export function projectionFor(crs: CompleteCrs): MapProjection {
  const { method, meridian = 0, notes, terms } = crs;
  const { locate, project } = (OWN_FORMULAS[method] ?? formulasOfProj4)(crs);
  const sign = crs.reversed ? -1 : 1;
  return {
    notes,
    locate(x, y) {
      if (!Number.isFinite(x + y)) return NOWHERE;
      const [longitude, latitude] = locate(sign * (x - terms.easting), sign * (y - terms.northing));
      const isPlace = Number.isFinite(longitude) && Math.abs(latitude) <= 90 + 1e-9;
      return isPlace ? [wrapDegrees(longitude + meridian, -180), latitude] : NOWHERE;
    },
    project:
      project &&
      ((longitude, latitude) => {
        const [x, y] = project(wrapDegrees(longitude - meridian, -180), latitude);
        return [sign * x + terms.easting, sign * y + terms.northing];
      }),
  };
}

/** From a PROJ string. Whatever its `+units`, x and y are in metres. */
export const projectionOf = (text: string): MapProjection => projectionFor(completed(crsOfProjString(text)));
