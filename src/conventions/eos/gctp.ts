// The projections of the USGS' General Cartographic Transformation Package, as an HDF-EOS grid states them.

import { DataError } from "../../model/errors.ts";
import { type Note, warning } from "../../model/note.ts";
import { type Crs, type Figure, type Method, type Terms, utmTerms } from "../crs/crs.ts";
import { WGS84 } from "../crs/named.ts";
import { type OdlNode, odlNumbers, odlText } from "./odl.ts";

const sphere = (radius: number): Figure => [radius, radius];
const NORMAL_SPHERE = sphere(6_370_997);

/** By SphereCode. */
const FIGURES: Figure[] = [
  [6_378_206.4, 6_356_583.8],
  [6_378_249.145, 6_356_514.86955],
  [6_377_397.155, 6_356_078.96284],
  [6_378_157.5, 6_356_772.2],
  [6_378_388, 6_356_911.94613],
  [6_378_135, 6_356_750.519915],
  [6_377_276.3452, 6_356_075.4133],
  [6_378_145, 6_356_759.769356],
  [6_378_137, 6_356_752.31414],
  [6_377_563.396, 6_356_256.91],
  [6_377_304.063, 6_356_103.039],
  [6_377_340.189, 6_356_034.448],
  WGS84,
  [6_378_155, 6_356_773.3205],
  [6_378_160, 6_356_774.719],
  [6_378_245, 6_356_863.0188],
  [6_378_270, 6_356_794.343479],
  [6_378_166, 6_356_784.283666],
  [6_378_150, 6_356_768.337303],
  NORMAL_SPHERE,
  sphere(6_371_228),
  sphere(6_371_007.181),
];

interface Projection {
  method: Method;
  /** What the third to the sixth of ProjParams are. */
  slots: (keyof Terms | undefined)[];
  /** GCTP has it only for a sphere. */
  spherical?: boolean;
}

const CONE: Projection["slots"] = ["parallel", "secondParallel", "longitude", "latitude"];
const CENTRED: Projection["slots"] = [undefined, undefined, "longitude", "latitude"];
const TRUE_AT: Projection["slots"] = [undefined, undefined, "longitude", "parallel"];
const MERIDIAN: Projection["slots"] = [undefined, undefined, "longitude"];

const PROJECTIONS = new Map<string, Projection>(
  Object.entries({
    ALBERS: { method: "aea", slots: CONE },
    LAMCC: { method: "lcc", slots: CONE },
    MERCAT: { method: "merc", slots: TRUE_AT },
    PS: { method: "polar", slots: TRUE_AT },
    POLYC: { method: "poly", slots: CENTRED },
    TM: { method: "tmerc", slots: ["scale", undefined, "longitude", "latitude"] },
    HOM: { method: "omerc", slots: ["scale", "azimuth", "longitude", "latitude"] },
    LAMAZ: { method: "laea", slots: CENTRED },
    SNSOID: { method: "sinu", slots: MERIDIAN },
    CEA: { method: "cea", slots: TRUE_AT },
    BCEA: { method: "cea", slots: TRUE_AT, spherical: true },
    STEREO: { method: "stere", slots: CENTRED, spherical: true },
    AZMEQD: { method: "aeqd", slots: CENTRED, spherical: true },
    GNOMON: { method: "gnom", slots: CENTRED, spherical: true },
    ORTHO: { method: "ortho", slots: CENTRED, spherical: true },
    GVNSP: { method: "nsper", slots: ["height", undefined, "longitude", "latitude"], spherical: true },
    EQRECT: { method: "eqc", slots: TRUE_AT, spherical: true },
    MOLL: { method: "moll", slots: MERIDIAN, spherical: true },
  }),
);

/** Such as "SNSOID". */
export const projectionName = (grid: OdlNode): string | undefined =>
  odlText(grid, "Projection")?.replace(/^(HE5_)?GCTP_/, "");

function sexagesimal(packed: number): [degrees: number, minutes: number, seconds: number] {
  const size = Math.abs(packed);
  return [Math.floor(size / 1e6), Math.floor(size / 1e3) % 1e3, size % 1e3];
}

/** Angles are packed as DDDMMMSSS.ss. Some writers have plain degrees or millionths instead, which shows in the digits. */
export function unpackedAngles(packed: number[], subject: string): { angles: number[]; notes: Note[] } {
  const takenAs = (units: string, divisor: number) => ({
    angles: packed.map((angle) => angle / divisor),
    notes: [warning(`${subject} are no packed degrees, minutes and seconds, so they are taken as ${units}`)],
  });
  if (packed.some(Boolean) && packed.every((angle) => Math.abs(angle) <= 360)) return takenAs("degrees", 1);
  const parts = packed.map(sexagesimal);
  if (parts.some(([, minutes, seconds]) => minutes > 60 || seconds > 60)) return takenAs("millionths of a degree", 1e6);
  const angles = parts.map(
    ([degrees, minutes, seconds], i) => Math.sign(packed[i]) * (degrees + minutes / 60 + seconds / 3600),
  );
  return { angles, notes: [] };
}

/** The second number is the minor axis, the squared eccentricity, or 0 for a sphere. */
function statedFigure([first = 0, second = 0]: number[]): Figure | undefined {
  const [major, minor] = [Math.abs(first), Math.abs(second)];
  return major ? [major, minor > 1 ? minor : major * Math.sqrt(1 - minor)] : undefined;
}

function figureOf(grid: OdlNode, params: number[], spherical = false): Pick<Crs, "figure" | "notes"> {
  const [code] = odlNumbers(grid, "SphereCode");
  const stated = statedFigure(params);
  if (code === undefined && !stated) throw new DataError("neither SphereCode nor ProjParams gives the Earth's size");
  if (code === undefined || code < 0) {
    const figure = stated ?? (params[1] && !spherical ? FIGURES[0] : NORMAL_SPHERE);
    return { figure: spherical ? sphere(figure[0]) : figure, notes: [] };
  }
  if (!FIGURES[code]) throw new DataError(`SphereCode ${code} is not known`);
  const figure = spherical && FIGURES[code][0] !== FIGURES[code][1] ? NORMAL_SPHERE : FIGURES[code];
  const differs = stated && Math.abs(stated[0] - figure[0]) > 1;
  const doubt = `the Earth's radius is ${figure[0]} m by SphereCode ${code}, which is used, but ${stated?.[0]} m by ProjParams`;
  return { figure, notes: differs ? [warning(doubt)] : [] };
}

function utm(grid: OdlNode, params: number[]): Crs {
  const [stated = 0] = odlNumbers(grid, "ZoneCode");
  // Without a zone, the first two parameters are a point in it.
  const [longitude, latitude] = unpackedAngles(params.slice(0, 2), "ProjParams").angles;
  const ofPoint = longitude || latitude ? (Math.floor((longitude + 180) / 6) + 1) * (latitude < 0 ? -1 : 1) : 0;
  const zone = stated || ofPoint;
  if (!Number.isInteger(zone) || !zone || Math.abs(zone) > 60) throw new DataError(`ZoneCode ${zone} is no UTM zone`);
  const earth =
    odlNumbers(grid, "SphereCode")[0] >= 0
      ? figureOf(grid, [])
      : {
          figure: FIGURES[0],
          notes: [warning("no SphereCode names an ellipsoid, so it is Clarke's of 1866, as in GCTP")],
        };
  return { method: "tmerc", title: `UTM zone ${zone}`, terms: utmTerms(Math.abs(zone), zone < 0), ...earth };
}

/** Of any grid but a geographic one. */
export function crsOfGrid(grid: OdlNode): Crs {
  const [name, params] = [projectionName(grid), odlNumbers(grid, "ProjParams")];
  if (name === undefined) throw new DataError("it names no Projection");
  if (name === "UTM") return utm(grid, params);
  const { method, slots = [], spherical } = PROJECTIONS.get(name) ?? {};
  if (!method) throw new DataError(`the projection GCTP_${name} is not supported`);
  if (params.length < 6 || !params.every(Number.isFinite)) throw new DataError(`GCTP_${name} lacks sound ProjParams`);
  if (name === "HOM" && !params[12]) throw new DataError("GCTP_HOM through two points is not supported");
  const isAngle = (slot: number): boolean => ![undefined, "scale", "height"].includes(slots[slot]);
  const given = params.slice(2, 6);
  const { angles, notes } = unpackedAngles(
    given.map((value, slot) => (isAngle(slot) ? value : 0)),
    "the angles in ProjParams",
  );
  const terms: Terms = { easting: params[6], northing: params[7] };
  for (const [slot, term] of slots.entries()) if (term) terms[term] = isAngle(slot) ? angles[slot] : given[slot];
  if (name === "STEREO") terms.scale = 1;
  if (name === "HOM") terms.turn = terms.azimuth;
  const earth = figureOf(grid, params, spherical);
  return { method, title: `GCTP_${name}`, terms, figure: earth.figure, notes: [...notes, ...earth.notes] };
}
