import { aitoff } from "./aitoff.ts";
import { albers } from "./albers.ts";
import { azimuthalEquidistant } from "./azimuthal-equidistant.ts";
import { equalEarth } from "./equal-earth.ts";
import { equirectangular } from "./equirectangular.ts";
import { gnomonic } from "./gnomonic.ts";
import { hammer } from "./hammer.ts";
import { lambertAzimuthal } from "./lambert-azimuthal.ts";
import { lambertConformal } from "./lambert-conformal.ts";
import { mercator } from "./mercator.ts";
import { mollweide } from "./mollweide.ts";
import { orthographic } from "./orthographic.ts";
import { robinson } from "./robinson.ts";
import { sinusoidal } from "./sinusoidal.ts";
import { stereographic } from "./stereographic.ts";
import { winkelTripel } from "./winkel-tripel.ts";
/** Each has a twin of the same name under shaders/projections. */
export const PROJECTIONS = {
  mollweide,
  hammer,
  aitoff,
  equirectangular,
  mercator,
  sinusoidal,
  robinson,
  "equal-earth": equalEarth,
  "winkel-tripel": winkelTripel,
  orthographic,
  stereographic,
  gnomonic,
  "lambert-azimuthal": lambertAzimuthal,
  "azimuthal-equidistant": azimuthalEquidistant,
  "lambert-conformal": lambertConformal,
  albers,
};
export type ProjectionName = keyof typeof PROJECTIONS;
export const PROJECTION_NAMES = Object.keys(PROJECTIONS) as [ProjectionName];
