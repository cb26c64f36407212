// From pixels to intermediate world coordinates (Greisen and Calabretta 2002).
import { DataError } from "../../model/errors.ts";
import { degreesPer } from "../../model/field.ts";
import { type Note, warning } from "../../model/note.ts";
import { unitVector } from "../../sphere/vector.ts";
import type { WcsHeader } from "./wcs-header.ts";

/** How much a world axis changes with a pixel along each of the header's axes. */
type Row = number[];

const SMALL_ANGLES: Record<string, number> = { mas: 1 / 3.6e6, uas: 1 / 3.6e9 };
/** Relative. Headers round a matrix that they give in two forms. */
const MATRIX_TOLERANCE = 1e-4;

export function degreesPerUnit(header: WcsHeader, axis: number): number {
  const unit = header.text(`CUNIT${axis}`) ?? "deg";
  const degrees = degreesPer(unit) ?? SMALL_ANGLES[unit.toLowerCase()];
  if (!degrees) throw new DataError(`CUNIT${axis} is ${unit}, which is no unit of angle`);
  return degrees;
}

const gives = (header: WcsHeader, form: string, axes: number[]): boolean =>
  axes.some((i) => header.axes.some((j) => header.text(`${form}${i}_${j}`)));

/** PC wins over CD, as in WCSLIB. */
export const formOf = (header: WcsHeader, axes: number[]): string =>
  ["PC", "CD"].find((form) => gives(header, form, axes)) ?? "CDELT";

export function rowOf(header: WcsHeader, i: number, form: string): Row {
  if (form === "CD") return header.axes.map((j) => header.number(`CD${i}_${j}`) ?? 0);
  const step = header.number(`CDELT${i}`) ?? 1;
  return header.axes.map((j) => step * (header.number(`PC${i}_${j}`) ?? Number(i === j)));
}

/** AIPS's CROTA turns the picture after it is scaled. */
function turnedRows([across, up]: Row[], degrees: number): Row[] {
  const [cos, sin] = unitVector(degrees, 0);
  return [across.map((entry, j) => cos * entry - sin * up[j]), across.map((entry, j) => sin * entry + cos * up[j])];
}

function differ(a: Row[], b: Row[]): boolean {
  const [first, second] = [a.flat(), b.flat()];
  return Math.hypot(...first.map((entry, i) => entry - second[i])) > MATRIX_TOLERANCE * Math.hypot(...first);
}

/** The rows of the longitude and the latitude axis, in degrees. */
export function celestialMatrix(header: WcsHeader, axes: number[]): { rows: Row[]; by: string; doubts: Note[] } {
  const inDegrees = (form: string): Row[] =>
    axes.map((i) => rowOf(header, i, form).map((entry) => entry * degreesPerUnit(header, i)));
  const form = formOf(header, axes);
  const [idle, roll] = axes.map((axis) => header.number(`CROTA${axis}`));
  const rows = form === "CDELT" ? turnedRows(inDegrees(form), roll ?? 0) : inDegrees(form);
  const [[a, b], [c, d]] = rows.map((row) => axes.map((j) => row[j - 1]));
  if (a * d === b * c) throw new DataError(`the WCS has a singular ${form} matrix, so its pixels have no area`);

  const doubts: string[] = [];
  if (form === "PC" && gives(header, "CD", axes) && differ(rows, inDegrees("CD")))
    doubts.push("the PC and CD matrices disagree; PC with CDELT is used");
  if (form !== "CDELT" && roll && roll % 180 && !b && !c)
    doubts.push(`CROTA${axes[1]} is not applied, since there is a ${form} matrix`);
  if (form === "CDELT" && idle && idle !== roll)
    doubts.push(`CROTA${axes[0]} is not applied; only the latitude's CROTA${axes[1]} turns an image`);
  // Without CDELT, a PC matrix holds the scale itself.
  const needed = ["CRVAL", "CRPIX", ...(form === "CDELT" ? ["CDELT"] : [])];
  const absent = needed.flatMap((name) => axes.map((axis) => name + axis)).filter((name) => !header.text(name));
  if (absent.length) doubts.push(`the WCS lacks ${absent.join(", ")}; the defaults of FITS are assumed`);
  const by = { PC: "PC and CDELT", CD: "CD" }[form] ?? (roll ? "CDELT and CROTA" : "CDELT");
  return { rows, by, doubts: doubts.map((text) => warning(text, "grid-mapping")) };
}
