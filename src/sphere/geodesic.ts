// Vincenty's solution of the direct problem on WGS 84, which is good to a millimetre.

import { RADIANS } from "./vector.ts";

const MAJOR = 6_378_137;
const FLATTENING = 1 / 298.257223563;
const MINOR = MAJOR * (1 - FLATTENING);
/** Each gains nearly three digits. */
const PASSES = 4;

/** The place at any number of metres along the geodesic that leaves a point towards `azimuth`. All angles are in degrees. */
export function geodesicFrom(
  longitude: number,
  latitude: number,
  azimuth: number,
): (metres: number) => [longitude: number, latitude: number] {
  const reduced = Math.atan((1 - FLATTENING) * Math.tan(latitude * RADIANS));
  const [sinU, cosU] = [Math.sin(reduced), Math.cos(reduced)];
  const [east, north] = [Math.sin(azimuth * RADIANS), Math.cos(azimuth * RADIANS)];
  const fromEquator = Math.atan2(sinU, cosU * north);
  const sinAlpha = cosU * east;
  const cos2Alpha = 1 - sinAlpha ** 2;
  const root = Math.sqrt(1 + cos2Alpha * ((MAJOR / MINOR) ** 2 - 1));
  const k = (root - 1) / (root + 1);
  const [a, b] = [(1 + k ** 2 / 4) / (1 - k), k * (1 - (3 / 8) * k ** 2)];
  const c = (FLATTENING / 16) * cos2Alpha * (4 + FLATTENING * (4 - 3 * cos2Alpha));
  return (metres) => {
    const rough = metres / (MINOR * a);
    let arc = rough;
    for (let pass = 0; pass < PASSES; pass++) {
      const [sin, middle] = [Math.sin(arc), Math.cos(2 * fromEquator + arc)];
      const third = (b / 6) * middle * (4 * sin ** 2 - 3) * (4 * middle ** 2 - 3);
      arc = rough + b * sin * (middle + (b / 4) * (Math.cos(arc) * (2 * middle ** 2 - 1) - third));
    }
    const [sin, cos, middle] = [Math.sin(arc), Math.cos(arc), Math.cos(2 * fromEquator + arc)];
    const fromAxis = (1 - FLATTENING) * Math.hypot(sinAlpha, sinU * sin - cosU * cos * north);
    const turn = Math.atan2(sin * east, cosU * cos - sinU * sin * north);
    const lag = (1 - c) * FLATTENING * sinAlpha * (arc + c * sin * (middle + c * cos * (2 * middle ** 2 - 1)));
    return [longitude + (turn - lag) / RADIANS, Math.atan2(sinU * cos + cosU * sin * north, fromAxis) / RADIANS];
  };
}
