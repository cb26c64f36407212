// The FITS World Coordinate System (Calabretta and Greisen 2002), from attributes on the dataset or above it.
import type { Attributed } from "../model/attributes.ts";
import { numberOf, textOf } from "../model/attributes.ts";
import { DataError } from "../model/errors.ts";
import { degreesPer } from "../model/field.ts";
import type { Rotation, Vector } from "../sphere/vector.ts";
import {
  anglesOf,
  centringOn,
  inTurn,
  inverseOf,
  RADIANS,
  rotate,
  scaled,
  unitOf,
  unitVector,
  wrapDegrees,
} from "../sphere/vector.ts";
import type { Locator } from "./located.ts";
import type { Neighbours } from "./neighbours.ts";

const AXIS_TYPE = /^(RA|DEC|[GE]LON|[GE]LAT)-+(\w{3})(.*)$/;

/** From the plane of the projection, in radians, to a direction in its native frame. */
const NATIVE: Record<string, (x: number, y: number) => Vector> = {
  TAN: (x, y) => unitOf([-y, x, 1]),
  SIN: (x, y) => [-y, x, Math.sqrt(1 - x * x - y * y)],
  CAR: (x, y) => unitVector(x / RADIANS, Math.abs(y) <= Math.PI / 2 + 1e-9 ? y / RADIANS : Number.NaN),
};

/** The rotation that takes the native pole to `pole`, with the celestial pole at native longitude `poleLongitude`. */
function toCelestial([longitude, latitude]: number[], poleLongitude: number): Rotation {
  const [pole, east, north] = centringOn(longitude, latitude);
  return inTurn(centringOn(poleLongitude, 0), inverseOf([north, scaled(east, -1), pole]));
}

/** CAR has its reference point on the native equator, so its native pole lies a quarter turn from there. */
function cylinderRotation([longitude, latitude]: number[], keywords: Attributed): Rotation {
  const usual = latitude >= 0 ? 0 : 180;
  const stated = numberOf(keywords, "LONPOLE") ?? usual;
  if (wrapDegrees(stated) !== usual && latitude !== 0)
    throw new DataError(`a LONPOLE of ${stated} is not supported with CAR`);
  return inverseOf(centringOn(longitude, latitude));
}

/** Rows are the longitude and latitude axes, and columns their pixel axes. */
function pixelMatrix(keywords: Attributed, axes: number[]): number[][] {
  const entries = (prefix: string): (number | undefined)[][] =>
    axes.map((i) => axes.map((j) => numberOf(keywords, `${prefix}${i}_${j}`)));
  const steps = axes.map((i) => numberOf(keywords, `CDELT${i}`) ?? 1);
  const given = (prefix: string): boolean =>
    entries(prefix)
      .flat()
      .some((entry) => entry !== undefined);
  if (given("PC")) return entries("PC").map((row, i) => row.map((entry, j) => steps[i] * (entry ?? Number(i === j))));
  if (given("CD")) return entries("CD").map((row) => row.map((entry) => entry ?? 0));
  const [cos, sin] = unitVector(numberOf(keywords, `CROTA${axes[1]}`) ?? 0, 0);
  return [
    [steps[0] * cos, -steps[1] * sin],
    [steps[0] * sin, steps[1] * cos],
  ];
}

export function wcsLocator(neighbours: Neighbours): Locator | undefined {
  const { shape } = neighbours;
  const keywords = neighbours.inherited();
  const types = shape.map((_, i) => AXIS_TYPE.exec(textOf(keywords, `CTYPE${i + 1}`) ?? ""));
  const axes = [/RA|LON/, /DEC|LAT/].map((pattern) => 1 + types.findIndex((type) => type && pattern.test(type[1])));
  if (axes.includes(0)) return undefined;
  const [type, name, code, distortion] = types[axes[0] - 1] ?? [];
  const native = NATIVE[code ?? ""];
  if (!native || distortion)
    throw new DataError(`the WCS ${type} is not supported; TAN, SIN and CAR are, without distortion`);
  if (code === "SIN" && (numberOf(keywords, `PV${axes[1]}_1`) || numberOf(keywords, `PV${axes[1]}_2`)))
    throw new DataError("a slanted SIN projection is not supported");
  const equinox = numberOf(keywords, "EQUINOX") ?? 2000;
  if (name === "RA" && equinox !== 2000)
    throw new DataError(`the WCS has the equinox ${equinox}; only 2000 is supported`);

  const units = axes.map((i) => degreesPer(textOf(keywords, `CUNIT${i}`)) ?? 1);
  const reference = axes.map((i, k) => units[k] * (numberOf(keywords, `CRVAL${i}`) ?? 0));
  if (Math.abs(reference[1]) > 90) throw new DataError(`CRVAL${axes[1]} is ${reference[1]}, which is no latitude`);
  const [firstX, firstY] = axes.map((i) => 1 - (numberOf(keywords, `CRPIX${i}`) ?? 0));
  const [[a, b], [c, d]] = pixelMatrix(keywords, axes).map((row, k) => row.map((entry) => entry * units[k] * RADIANS));
  const rotation =
    code === "CAR"
      ? cylinderRotation(reference, keywords)
      : toCelestial(reference, numberOf(keywords, "LONPOLE") ?? (reference[1] < 90 ? 180 : 0));
  return {
    // FITS counts its axes from the fastest.
    dims: [shape.length - axes[0], shape.length - axes[1]],
    frame: name === "RA" ? "equatorial" : name === "GLON" ? "galactic" : "ecliptic",
    locate(column, row) {
      const [x, y] = [firstX + column, firstY + row];
      return anglesOf(rotate(rotation, native(a * x + b * y, c * x + d * y)));
    },
  };
}
