import type { FloatArray } from "../../../model/values.ts";
import { partPath } from "../subject/opened-field.ts";
import type { Subject } from "../subject/subject.ts";

export const readsBothParts = ({ complex, needs, geometry }: Subject): boolean =>
  Boolean(complex && needs.bothParts) && geometry === "grid";

/** Domain colouring interpolates the real and the imaginary part, which unlike the phase have no cut. */
export function partsToRead(subject: Subject): Subject[] {
  const { field, complex } = subject;
  if (!complex || !readsBothParts(subject)) return [subject];
  return ["real", "imag"].map((part) => ({ ...subject, field: { ...field, path: partPath(complex, part) } }));
}

/** The subject as domain colouring takes it, if it stands for a complex grid by its modulus. */
export const withBothParts = (subject: Subject): Subject | undefined =>
  subject.complex && subject.geometry === "grid" && !readsBothParts(subject)
    ? { ...subject, needs: { ...subject.needs, bothParts: true } }
    : undefined;

export const modulusOfParts = ([real, imaginary]: FloatArray[]): FloatArray =>
  real.map((part, i) => Math.hypot(part, imaginary[i]));
