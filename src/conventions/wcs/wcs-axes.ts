// The axes of a FITS WCS that are not on the sky, such as a cube's frequency.

import { DataError, unlessFaulty } from "../../model/errors.ts";
import { type Coordinate, spanCoordinate } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import type { Convention } from "../core/convention.ts";
import type { Draft, Finding } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { leftAsStored } from "../variable/packing.ts";
import { isCelestialType } from "./wcs.ts";
import { WcsHeader } from "./wcs-header.ts";
import { formOf, rowOf } from "./wcs-matrix.ts";

/** Four letters, then the code of an algorithm. AIPS put a rest frame there, which leaves the axis linear. */
const NONLINEAR_TYPE = /^.{4}-(?!LSR|HEL|OBS)[A-Z\d]{3}|^FELO/i;
/** What the standard assumes without a CUNIT. */
const DEFAULT_UNITS: [RegExp, string][] = [
  [/^FREQ/i, "Hz"],
  [/^(VRAD|VOPT|VELO)/i, "m/s"],
  [/^(WAVE|AWAV)\b/i, "m"],
];

/** CROTA turns the first two axes, as those of a solar image, unless the sky lies along others. */
function isTurned(header: WcsHeader, axis: number): boolean {
  const hasSky = header.axes.some((other) => isCelestialType(header.text(`CTYPE${other}`) ?? ""));
  return axis <= 2 && !hasSky && ["CROTA2", "CROTA1", "CROTA"].some((name) => header.number(name));
}

function linearAxis(header: WcsHeader, axis: number, type: string, dim: number): Coordinate {
  if (NONLINEAR_TYPE.test(type)) throw new DataError("it is not linear");
  if (header.number("DC-FLAG") === 1 && axis === (header.number("DISPAXIS") ?? 1))
    throw new DataError("it is logarithmic, by IRAF's DC-FLAG");
  const form = formOf(header, [axis]);
  if (form === "CDELT" && isTurned(header, axis)) throw new DataError("CROTA turns it");
  const row = rowOf(header, axis, form);
  const needed = [`CRVAL${axis}`, `CRPIX${axis}`, ...(form === "CDELT" ? [`CDELT${axis}`] : [])];
  const absent = needed.filter((name) => !header.text(name));
  if (absent.length) throw new DataError(`it lacks ${absent.join(" and ")}`);
  const terms = header.axes.filter((j) => row[j - 1]);
  const coupled = terms.find((j) => j !== axis && header.sizeOf(j) > 1);
  if (coupled) throw new DataError(`it changes along axis ${coupled} too`);
  const [size, step] = [header.sizeOf(axis), row[axis - 1]];
  if (!step && size > 1) throw new DataError("its step is 0");
  const first = terms.reduce((sum, j) => sum + row[j - 1] * header.firstOffset(j), header.number(`CRVAL${axis}`) ?? 0);
  const units = header.text(`CUNIT${axis}`) ?? DEFAULT_UNITS.find(([pattern]) => pattern.test(type))?.[1];
  return spanCoordinate(type, dim, size, [first, first + step * (size - 1)], units);
}

/** A group's header is not about those of its arrays that have other sizes, or too few dimensions to tell. */
function describes(header: WcsHeader, { shape }: Neighbours): boolean {
  if (header.isOnDataset) return true;
  return header.text("NAXIS1") ? !header.misfit(header.axes) : header.axes.length === shape.length;
}

/** FITS scales signed integers and bytes. Some tools do that as they copy an image, and leave the keywords. */
function scalingDoubts({ type, path }: Draft, header: WcsHeader): Note[] {
  const isStored = type.class === "integer" && (type.signed || type.bytes === 1);
  const idle = { BSCALE: 1, BZERO: 0, BLANK: Number.NaN };
  const stated = Object.entries(idle).filter(
    ([name, value]) => header.text(name) && Number(header.text(name)) !== value,
  );
  const names = stated.map(([name]) => name).join(" and ");
  return isStored && names ? [leftAsStored(path, `a copy from FITS may have ${names} applied already`)] : [];
}

function axisFindings(field: Draft, neighbours: Neighbours, header: WcsHeader, axis: number): Finding[] {
  const [type, dim] = [header.text(`CTYPE${axis}`), header.dimOf(axis)];
  if (!type || isCelestialType(type) || dim === undefined || field.dims[dim].coordinate) return [];
  try {
    if (!describes(header, neighbours)) return [];
    const coordinate = linearAxis(header, axis, type, dim);
    return [{ dim, coordinate }, reason(`axis: ${type}, by CRVAL${axis}, CRPIX${axis} and ${formOf(header, [axis])}`)];
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    return header.sizeOf(axis) > 1 ? [warning(`the WCS axis ${type} shows indices: ${error.message}`)] : [];
  }
}

export const wcsAxes: Convention = {
  describe(field, neighbours) {
    if (ignores(neighbours.source, "grid-mapping")) return [];
    const header = new WcsHeader(neighbours);
    const isFromFits = header.text("CTYPE1") && unlessFaulty(() => describes(header, neighbours));
    const doubts = isFromFits ? scalingDoubts(field, header) : [];
    return [...doubts, ...header.axes.flatMap((axis) => axisFindings(field, neighbours, header, axis))];
  },
};
