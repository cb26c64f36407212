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
