import { DataError } from "../../model/errors.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import type { WcsHeader } from "./wcs-header.ts";
import { formOf } from "./wcs-matrix.ts";

type Point = [number, number];
/** A coefficient, and the powers of x, y and the radius. */
type Term = [coefficient: number, x: number, y: number, radius: number];

interface Distortion {
  apply(x: number, y: number): Point;
  notes: Note[];
}

/** Corrections to a WCS that is nearly right without them, as in images of the HST and the DSS. */
const CORRECTIONS: [keyword: RegExp, kind: string][] = [
  [/^(C[PQ]DIS\d|D2IM(DIS\d|EXT)|AXISCORR)$/, "distortion"],
  [/^AMDX1$/, "plate solution"],
];
const TPV_DEGREE = 7;
/** Beyond the standard's own PVi_0 to PVi_4 of a longitude axis. */
const FIRST_TPV_ONLY = 5;

/** By degree, with falling powers of x. An odd degree ends with that power of the radius. */
const TPV_POWERS = Array.from({ length: TPV_DEGREE + 1 }, (_, degree) => [
  ...Array.from({ length: degree + 1 }, (_, power) => [degree - power, power, 0]),
  ...(degree % 2 ? [[0, 0, degree]] : []),
]).flat();

function sumOf(terms: Term[], x: number, y: number): number {
  const radius = Math.sqrt(x * x + y * y);
  let sum = 0;
  for (const [coefficient, p, q, r] of terms) sum += coefficient * x ** p * y ** q * radius ** r;
  return sum;
}

export function unappliedDistortions(header: WcsHeader): Note[] {
  return CORRECTIONS.flatMap(([keyword, kind]) => {
    const [name] = header.names(keyword);
    return name ? [warning(`the ${kind} of ${name} is not applied, so positions are approximate`, "grid-mapping")] : [];
  });
}

function sipTerms(header: WcsHeader, letter: string): Term[] {
  const order = header.number(`${letter}_ORDER`) ?? Number.POSITIVE_INFINITY;
  return header.names(new RegExp(`^${letter}_\\d_\\d$`)).flatMap((name): Term[] => {
    const [p, q] = name.split("_").slice(1).map(Number);
    return p + q <= order ? [[header.number(name) ?? 0, p, q, 0]] : [];
  });
}

/** Moves the offsets from the reference pixel along axes 1 and 2. */
export function sipDistortion(header: WcsHeader, declared: boolean): Distortion | undefined {
  const [a, b] = ["A", "B"].map((letter) => sipTerms(header, letter));
  const stated = header.text("A_ORDER") || header.text("B_ORDER");
  if (declared && !stated && !a.length && !b.length) throw new DataError("CTYPE says SIP, but there is no A_ORDER");
  if (!declared && !(stated && a.length + b.length)) return undefined;
  const note = declared
    ? reason("distortion: SIP, by A_p_q and B_p_q")
    : warning("the SIP distortion of A_p_q and B_p_q is applied, though CTYPE does not end in -SIP", "grid-mapping");
  return { apply: (u, v) => [u + sumOf(a, u, v), v + sumOf(b, u, v)], notes: [note] };
}

const parametersOf = (header: WcsHeader, axis: number): number[] =>
  header
    .names(new RegExp(`^PV${axis}_\\d+$`))
    .filter((name) => header.number(name))
    .map((name) => Number(name.split("_")[1]));

/** SCAMP writes TPV's terms under the name TAN, which itself has no parameters on its latitude axis. */
export const hasTpvTerms = (header: WcsHeader, [longitude, latitude]: number[]): boolean =>
  parametersOf(header, latitude).length > 0 || parametersOf(header, longitude).some((m) => m >= FIRST_TPV_ONLY);

/** Moves a point of the projection's plane, in degrees. */
export function tpvDistortion(header: WcsHeader, axes: number[], declared: boolean): Distortion {
  const given = axes.flatMap((axis) => parametersOf(header, axis));
  if (given.some((m) => m >= TPV_POWERS.length))
    throw new DataError(`the TPV distortion has ${TPV_POWERS.length} terms, but PV gives more`);
  const [across, up] = axes.map((axis) =>
    TPV_POWERS.map((powers, m) => [header.number(`PV${axis}_${m}`) ?? Number(m === 1), ...powers] as Term).filter(
      ([coefficient]) => coefficient,
    ),
  );
  const guessed = !declared && given.every((m) => m < FIRST_TPV_ONLY);
  // TPV is defined with a CD matrix and the longitude first. Elsewhere WCSLIB reads its terms otherwise.
  const rescaled = formOf(header, axes) !== "CD" && axes.some((axis) => (header.number(`CDELT${axis}`) ?? 1) !== 1);
  const notes = [reason("distortion: TPV, by PVi_m")];
  if (guessed)
    notes.push(warning("PVi_m under TAN are taken for a TPV distortion, as SCAMP writes it", "grid-mapping"));
  else if (given.length && (rescaled || axes[0] > axes[1]))
    notes.push(
      warning("TPV's terms are taken to act on degrees; with CDELT or swapped axes, readers differ", "grid-mapping"),
    );
  return { apply: (x, y) => [sumOf(across, x, y), sumOf(up, y, x)], notes };
}
