// The pixelisation of Górski et al. (2005). The twin of shaders/sampling/healpix.frag.glsl.

import type { Vector } from "./vector.ts";
import { RADIANS, unitVector } from "./vector.ts";

/** A pixel's column and row in one of the twelve faces. */
export type FacePixel = [x: number, y: number, face: number];

export interface Pixelisation {
  nside: number;
  nested: boolean;
}

/** The side of a pixel of NSIDE 1, in degrees. */
export const BASE_PIXEL = 58.6;

export function facePixelAt(nside: number, [x, y, z]: Vector): FacePixel {
  const quarters = (Math.atan2(y, x) / (Math.PI / 2) + 4) % 4;
  if (Math.abs(z) <= 2 / 3) {
    const [rising, falling] = [-1, 1].map((side) => Math.floor(nside * (0.5 + quarters + side * 0.75 * z)));
    const [a, b] = [Math.floor(rising / nside), Math.floor(falling / nside)];
    return [falling % nside, nside - 1 - (rising % nside), a === b ? (a & 3) + 4 : a < b ? a & 3 : (b & 3) + 8];
  }
  const fromPole = nside * Math.hypot(x, y) * Math.sqrt(3 / (1 + Math.abs(z)));
  const [rising, falling] = [quarters % 1, 1 - (quarters % 1)].map((share) =>
    Math.min(nside - 1, Math.floor(share * fromPole)),
  );
  const quarter = Math.floor(quarters);
  return z > 0 ? [nside - 1 - falling, nside - 1 - rising, quarter] : [rising, falling, quarter + 8];
}

export function spreadBits(value: number): number {
  let bits = (value | (value << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

/** A pixel's ring from the north, the pixels in a quarter of that ring, and its longitude in half pixels. */
function ringPlace(nside: number, [x, y, face]: FacePixel): [ring: number, quarter: number, halves: number] {
  const row = face >> 2;
  const ring = (row + 2) * nside - x - y - 1;
  const quarter = Math.min(ring, 4 * nside - ring, nside);
  return [ring, quarter, (2 * (face & 3) + Number(row !== 1) + 8) * quarter + x - y];
}

/** The first pixel of a ring, which is counted from 1. */
export function ringStart(nside: number, ring: number): number {
  if (ring < nside) return 2 * ring * (ring - 1);
  if (ring <= 3 * nside) return 2 * nside * (nside - 1) + 4 * nside * (ring - nside);
  return 12 * nside ** 2 - 2 * (4 * nside - ring) * (4 * nside - ring + 1);
}

export function pixelIndex({ nside, nested }: Pixelisation, pixel: FacePixel): number {
  if (nested) return pixel[2] * nside * nside + spreadBits(pixel[0]) + 2 * spreadBits(pixel[1]);
  const [ring, quarter, halves] = ringPlace(nside, pixel);
  return ringStart(nside, ring) + (Math.floor(halves / 2) % (4 * quarter));
}

function gatherBits(value: number): number {
  let bits = value & 0x55555555;
  bits = (bits | (bits >> 1)) & 0x33333333;
  bits = (bits | (bits >> 2)) & 0x0f0f0f0f;
  bits = (bits | (bits >> 4)) & 0x00ff00ff;
  return (bits | (bits >> 8)) & 0x0000ffff;
}

/** The inverse of `pixelIndex`. */
export function facePixelOf({ nside, nested }: Pixelisation, index: number): FacePixel {
  const inFace = index % nside ** 2;
  if (nested) return [gatherBits(inFace), gatherBits(inFace >>> 1), Math.floor(index / nside ** 2)];
  let [ring, beyond] = [1, 4 * nside];
  while (beyond - ring > 1) {
    const middle = (ring + beyond) >> 1;
    if (ringStart(nside, middle) <= index) ring = middle;
    else beyond = middle;
  }
  const quarter = Math.min(ring, 4 * nside - ring, nside);
  const shift = quarter < nside || (ring - nside) % 2 === 0 ? 0.5 : 0;
  const longitude = (90 * (index - ringStart(nside, ring) + shift)) / quarter;
  return facePixelAt(nside, unitVector(longitude, ringLatitude(nside, ring, quarter)));
}

function ringLatitude(nside: number, ring: number, quarter: number): number {
  const z =
    quarter < nside
      ? Math.sign(2 * nside - ring) * (1 - quarter ** 2 / (3 * nside ** 2))
      : (4 * nside - 2 * ring) / (3 * nside);
  return Math.asin(z) / RADIANS;
}

/** Longitude and latitude in degrees. */
export function pixelCentre(nside: number, pixel: FacePixel): [number, number] {
  const [ring, quarter, halves] = ringPlace(nside, pixel);
  return [((45 * halves) / quarter) % 360, ringLatitude(nside, ring, quarter)];
}

const UNSEEN = -1.6375e30;

/** HEALPix's mark for a missing pixel, which writers round in several ways. */
export const isUnseen = (value: number): boolean => Math.abs(value / UNSEEN - 1) < 1e-5;

/** Changes the array that it is given. */
export function withoutUnseen<Values extends Float32Array | Float64Array>(values: Values): Values {
  for (let i = 0; i < values.length; i++) if (values[i] < UNSEEN / 2 && isUnseen(values[i])) values[i] = Number.NaN;
  return values;
}
