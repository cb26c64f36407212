// The projections and the spherical rotation of Calabretta and Greisen (2002).
import { DataError } from "../../model/errors.ts";
import type { Rotation, Vector } from "../../sphere/vector.ts";
import {
  anglesOf,
  centringOn,
  inTurn,
  inverseOf,
  RADIANS,
  rotate,
  scaled,
  unitVector,
  wrapDegrees,
} from "../../sphere/vector.ts";

type Angles = [longitude: number, latitude: number];

interface NativeProjection {
  /** From the plane, in radians, to a direction in the native frame; NaN beyond the projection's rim. */
  toNative(x: number, y: number): Vector;
  /** The native latitude of the plane's origin. */
  originLatitude: number;
}

/** `parameter` gives the latitude axis' PVi_m, and `latitude` is that of the reference point. */
type Definition = (parameter: (m: number) => number | undefined, latitude: number) => NativeProjection;

const NOWHERE: Vector = [Number.NaN, Number.NaN, Number.NaN];
const ROUNDING = 1e-9;
const ZPN_TERMS = 30;
/** Both in radians. */
const [ZPN_STEP, ZPN_PRECISION] = [1e-3, 1e-13];

const arcsine = (sine: number): number =>
  Math.asin(Math.abs(sine) < 1 + ROUNDING ? Math.max(-1, Math.min(1, sine)) : sine);

function zenithal(colatitudeAt: (radius: number) => number): NativeProjection {
  return {
    originLatitude: 90,
    toNative(x, y) {
      const radius = Math.hypot(x, y);
      const colatitude = colatitudeAt(radius);
      const share = radius && Math.sin(colatitude) / radius;
      return colatitude <= Math.PI + ROUNDING ? [-y * share, x * share, Math.cos(colatitude)] : NOWHERE;
    },
  };
}

/** Seen along the direction (xi, eta, 1). `depth` is how far the sphere lies under the plane. */
function orthographic(xi: number, eta: number): NativeProjection {
  return {
    originLatitude: 90,
    toNative(x, y) {
      const [a, b, c] = [1 + xi * xi + eta * eta, 1 + xi * x + eta * y, x * x + y * y];
      const depth = c / (b + Math.sqrt(b * b - a * c));
      return depth >= 0 ? [eta * depth - y, x - xi * depth, 1 - depth] : NOWHERE;
    },
  };
}

/** The radius is a polynomial in the colatitude. Only the stretch where it first rises is used. */
function zenithalPolynomial(coefficients: number[]): NativeProjection {
  const terms = coefficients.slice(0, coefficients.findLastIndex(Boolean) + 1);
  const radiusAt = (colatitude: number): number => terms.reduceRight((sum, term) => sum * colatitude + term, 0);
  if (!(terms[1] > 0)) throw new DataError("the ZPN projection needs a PVi_1 above 0");
  let rim = 0;
  while (rim < Math.PI && radiusAt(rim + ZPN_STEP) > radiusAt(rim)) rim += ZPN_STEP;
  return zenithal((radius) => {
    if (radius < terms[0] || radius > radiusAt(rim)) return Number.NaN;
    let [low, high] = [0, rim];
    while (high - low > ZPN_PRECISION) {
      const middle = (low + high) / 2;
      if (radiusAt(middle) < radius) low = middle;
      else high = middle;
    }
    return low;
  });
}

/** `anglesAt` is in radians. A cylinder goes on round the sphere, where other projections end at `rim`. */
function equatorial(anglesAt: (x: number, y: number) => Angles, rim = Math.PI): NativeProjection {
  return {
    originLatitude: 0,
    toNative(x, y) {
      const [longitude, latitude] = anglesAt(x, y);
      const inside = Math.abs(longitude) <= rim + ROUNDING && Math.abs(latitude) <= Math.PI / 2 + ROUNDING;
      return inside ? unitVector(longitude / RADIANS, latitude / RADIANS) : NOWHERE;
    },
  };
}

const cylindrical = (latitudeAt: (y: number) => number): NativeProjection =>
  equatorial((x, y) => [x, latitudeAt(y)], Number.POSITIVE_INFINITY);

const sinusoidal = (originLatitude: number): NativeProjection => ({
  ...equatorial((x, y) => [x / Math.cos(y + originLatitude * RADIANS), y + originLatitude * RADIANS]),
  originLatitude,
});

function hammer(x: number, y: number): Angles {
  const z = Math.sqrt(1 - (x / 4) ** 2 - (y / 2) ** 2);
  return [2 * Math.atan2((z * x) / 2, 2 * z * z - 1), arcsine(y * z)];
}

function mollweide(x: number, y: number): Angles {
  const width = Math.sqrt(2 - y * y);
  return [x && (Math.PI * x) / (2 * width), arcsine((2 * arcsine(y / Math.SQRT2) + y * width) / Math.PI)];
}

const PROJECTIONS: Record<string, Definition> = {
  TAN: () => zenithal(Math.atan),
  TPV: () => zenithal(Math.atan),
  SIN: (parameter) => orthographic(parameter(1) ?? 0, parameter(2) ?? 0),
  NCP(_, latitude) {
    if (!latitude) throw new DataError("the NCP projection has no meaning on the equator");
    return orthographic(0, 1 / Math.tan(latitude * RADIANS));
  },
  ARC: () => zenithal((radius) => radius),
  STG: () => zenithal((radius) => 2 * Math.atan(radius / 2)),
  ZEA: () => zenithal((radius) => 2 * arcsine(radius / 2)),
  ZPN: (parameter) => zenithalPolynomial(Array.from({ length: ZPN_TERMS }, (_, m) => parameter(m) ?? 0)),
  CAR: () => cylindrical((y) => y),
  MER: () => cylindrical((y) => Math.atan(Math.sinh(y))),
  CEA(parameter) {
    const stretch = parameter(1) ?? 1;
    if (!(stretch > 0 && stretch <= 1))
      throw new DataError(`the CEA projection has a parameter of ${stretch}, not in 0 to 1`);
    return cylindrical((y) => arcsine(stretch * y));
  },
  SFL: () => sinusoidal(0),
  // AIPS moved the origin of this one, and never tilted it.
  GLS: (_, latitude) => sinusoidal(latitude),
  AIT: () => equatorial(hammer),
  MOL: () => equatorial(mollweide),
};

export function nativeProjection(code: string, ...given: Parameters<Definition>): NativeProjection {
  if (Object.hasOwn(PROJECTIONS, code)) return PROJECTIONS[code](...given);
  throw new DataError(`the WCS projection ${code} is not supported; ${Object.keys(PROJECTIONS).join(", ")} are`);
}

/** The rotation that takes the native pole to `pole`, with the celestial pole at native longitude `lonpole`. */
function tiltedTo(pole: Angles, lonpole: number): Rotation {
  const [up, east, north] = centringOn(...pole);
  return inTurn(centringOn(lonpole, 0), inverseOf([north, scaled(east, -1), up]));
}

/** Up to two latitudes of the native pole put the fiducial point at `latitude`. LATPOLE chooses between them. */
function poleLatitude(latitude: number, fiducial: Angles, lonpole: number, latpole: number): number {
  const [x, , z] = unitVector(lonpole - fiducial[0], fiducial[1]);
  const [reach, height] = [Math.hypot(x, z), Math.sin(latitude * RADIANS)];
  if (reach < ROUNDING && !latitude) return latpole;
  const [middle, swing] = [Math.atan2(z, x) / RADIANS, 90 - arcsine(height / reach) / RADIANS];
  const [nearest] = [middle - swing, middle + swing]
    .map((angle) => wrapDegrees(angle, -180))
    .filter((angle) => Math.abs(angle) <= 90 + 1e-5)
    .sort((a, b) => Math.abs(a - latpole) - Math.abs(b - latpole));
  if (nearest === undefined)
    throw new DataError(`no rotation has a LONPOLE of ${lonpole} and a latitude of ${latitude}`);
  return nearest;
}

/** The rotation that takes the native point `fiducial` to the celestial point `reference`. */
export function toCelestial(reference: Angles, fiducial: Angles, statedLonpole?: number, latpole = 90): Rotation {
  const lonpole = statedLonpole ?? fiducial[0] + (reference[1] >= fiducial[1] ? 0 : 180);
  if (fiducial[1] === 90) return tiltedTo(reference, lonpole);
  const latitude = poleLatitude(reference[1], fiducial, lonpole, latpole);
  const [reached] = anglesOf(rotate(tiltedTo([0, latitude], lonpole), unitVector(...fiducial)));
  return tiltedTo([reference[0] - (Math.abs(reference[1]) === 90 ? 0 : reached), latitude], lonpole);
}
