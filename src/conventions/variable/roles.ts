import type { Attributed } from "../../model/attributes.ts";
import { textOf } from "../../model/attributes.ts";
import type { FrameName, Role } from "../../model/field.ts";
import { degreesPer } from "../../model/field.ts";
import { positionName } from "./position-names.ts";

const EAST = /^deg(ree)?s?[\s_.-]*(e|east)$/i;
const NORTH = /^deg(ree)?s?[\s_.-]*(n|north)$/i;
const DEGREES = /^(deg(ree)?s?\.?|°)$/i;
const PRESSURE = /^([hk]?pa|(milli|deci|m|d)?bars?|mb|hectopascals?|atm)$/i;

const STANDARD_NAMES = new Map<string, Role>([
  ["longitude", "longitude"],
  ["latitude", "latitude"],
  ["grid_longitude", "x"],
  ["grid_latitude", "y"],
  ["projection_x_coordinate", "x"],
  ["projection_y_coordinate", "y"],
  ["time", "time"],
]);
const AXES = new Map<string, Role>([
  ["X", "x"],
  ["Y", "y"],
  ["Z", "vertical"],
  ["T", "time"],
]);

const SKY_NAMES: [FrameName, longitude: RegExp, latitude: RegExp][] = [
  [
    "equatorial",
    /^(_?ra|right[ _]?ascension)(_?(deg|icrs|j?2000))?$/i,
    /^(_?dec?(?=_?(icrs|j?2000))|dec|declination)(_?(deg|icrs|j?2000))?$/i,
  ],
  ["galactic", /^(glon|gal(actic)?[ _]?(l|lon|longitude))$/i, /^(glat|gal(actic)?[ _]?(b|lat|latitude))$/i],
  ["ecliptic", /^(elon|ecl(iptic)?[ _]?(lon|longitude))$/i, /^(elat|ecl(iptic)?[ _]?(lat|latitude))$/i],
];

export function frameByName(name: string): FrameName | undefined {
  return SKY_NAMES.find(([, ...patterns]) => patterns.some((pattern) => pattern.test(name.trim())))?.[0];
}

export function roleByName(name: string): Role | undefined {
  const plain = name.trim();
  if (frameByName(plain)) return SKY_NAMES.some(([, longitude]) => longitude.test(plain)) ? "longitude" : "latitude";
  return positionName(plain)?.role ?? (/^(time|epoch)$/i.test(plain) ? "time" : undefined);
}

/** What a coordinate's attributes say that it measures, whatever it is called. */
export function statedRole(node: Attributed, units = ""): Role | undefined {
  const standard = STANDARD_NAMES.get(textOf(node, "standard_name")?.toLowerCase() ?? "");
  if (standard) return standard;
  if (EAST.test(units)) return "longitude";
  if (NORTH.test(units)) return "latitude";
  const axis = axisOf(node);
  if (DEGREES.test(units) && (axis === "x" || axis === "y")) return axis === "x" ? "longitude" : "latitude";
  return undefined;
}

const axisOf = (node: Attributed): Role | undefined => AXES.get(textOf(node, "axis")?.toUpperCase() ?? "");

/** What a coordinate measures, from the strongest evidence to the weakest. */
export function roleOf(node: Attributed, name: string, units = ""): Role | undefined {
  const stated = statedRole(node, units);
  if (stated) return stated;
  const named = roleByName(name) ?? roleByName(textOf(node, "long_name") ?? "");
  if (named === "time" || (named && (degreesPer(units) || !units))) return named;
  return axisOf(node) ?? (textOf(node, "positive") || PRESSURE.test(units) ? "vertical" : undefined);
}

export function growsDownwards(node: Attributed, units = ""): boolean {
  const positive = textOf(node, "positive");
  return positive ? positive.toLowerCase() === "down" : PRESSURE.test(units);
}

export const isPosition = ({ role }: { role?: Role }): boolean => role === "longitude" || role === "latitude";
