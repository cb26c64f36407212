import type { FrameName } from "../../model/field.ts";
import { type Note, reason, warning } from "../../model/note.ts";

/** By the names of FITS, HEALPix and astropy. FK5 at J2000 is within 0.03 arcseconds of ICRS. */
export function frameNamed(name = ""): FrameName | undefined {
  if (/^g(al|alactic)?$/i.test(name)) return "galactic";
  if (/^e(cl)?$|ecliptic/i.test(name)) return "ecliptic";
  return /^([cq]|cel|celestial|equ|equatorial|icrs|fk5|j2000)$/i.test(name) ? "equatorial" : undefined;
}

/** Where no frame is named, the sky view says what it assumes. */
export function frameNotes(keyword: string, name: string | undefined): Note[] {
  if (!name) return [];
  const frame = frameNamed(name);
  return [frame ? reason(`frame: ${frame}, by ${keyword}`) : warning(`${keyword} is ${name}, which is no known frame`)];
}
