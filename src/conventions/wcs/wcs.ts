// The FITS World Coordinate System (Calabretta and Greisen 2002), from attributes on the dataset or above it.

import { DataError } from "../../model/errors.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { anglesOf, RADIANS, type Rotation, rotate } from "../../sphere/vector.ts";
import type { Locator } from "../core/locator.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { needsPositions, type PlacingRule } from "../core/placing.ts";
import { hasTpvTerms, sipDistortion, tpvDistortion, unappliedDistortions } from "./wcs-distortion.ts";
import { wcsFrame } from "./wcs-frame.ts";
import { WcsHeader } from "./wcs-header.ts";
import { celestialMatrix, degreesPerUnit } from "./wcs-matrix.ts";
import { nativeProjection, toCelestial } from "./wcs-projections.ts";

const CELESTIAL_TYPE = /^(RA|DEC|\wLON|\wLAT|\w\wL[NT])-+(\w{3})-?(.*)$/;
const latitudeFor = (longitude: string): string =>
  longitude.replace(/^RA$/, "DEC").replace(/LON$/, "LAT").replace(/LN$/, "LT");

interface CelestialAxes {
  /** Of the longitude and the latitude. */
  axes: number[];
  longitude: string;
  code: string;
  suffix: string;
}

export const isCelestialType = (type: string): boolean => CELESTIAL_TYPE.test(type.toUpperCase());

function celestialAxes(header: WcsHeader): CelestialAxes | undefined {
  const typed = header.axes.flatMap((axis) => {
    const [type, name, code, suffix] = CELESTIAL_TYPE.exec(header.text(`CTYPE${axis}`)?.toUpperCase() ?? "") ?? [];
    return type ? [{ axis, type, name, code, suffix }] : [];
  });
  if (!typed.length) return undefined;
  const longitude = typed.find(({ name }) => latitudeFor(name) !== name);
  const latitude = typed.find(({ name }) => longitude && name === latitudeFor(longitude.name));
  if (!longitude || !latitude || typed.length > 2 || longitude.code !== latitude.code)
    throw new DataError(
      `CTYPE gives ${typed.map(({ type }) => type).join(" and ")}, not a longitude with its latitude`,
    );
  const { name, code } = longitude;
  return { axes: [longitude.axis, latitude.axis], longitude: name, code, suffix: longitude.suffix || latitude.suffix };
}

/** From pixels along the two axes to the plane of the projection, in degrees. */
function planeOf(header: WcsHeader, { axes, suffix }: CelestialAxes) {
  const { rows, by, doubts } = celestialMatrix(header, axes);
  const coupled = header.axes.filter((j) => !axes.includes(j) && rows.some((row) => row[j - 1]));
  const drifting = coupled.find((j) => header.sizeOf(j) > 1);
  if (drifting) throw new DataError(`the WCS matrix makes the place on the sky change along axis ${drifting}`);
  const [x0, y0] = rows.map((row) => coupled.reduce((sum, j) => sum + row[j - 1] * header.firstOffset(j), 0));
  const sip = sipDistortion(header, suffix === "SIP");
  if (sip && Math.max(...axes) > 2) throw new DataError("SIP distorts axes 1 and 2, but the sky lies along others");

  const swapped = axes[0] > axes[1];
  const inOrder = axes.toSorted((i, j) => i - j);
  const [firstU, firstV] = inOrder.map((axis) => header.firstOffset(axis));
  const [[a, b], [c, d]] = rows.map((row) => inOrder.map((j) => row[j - 1]));
  const toPlane = (column: number, row: number): [number, number] => {
    const offsets: [number, number] = swapped ? [firstU + row, firstV + column] : [firstU + column, firstV + row];
    const [u, v] = sip?.apply(...offsets) ?? offsets;
    return [x0 + a * u + b * v, y0 + c * u + d * v];
  };
  return { toPlane, by, hasSip: Boolean(sip), notes: [...(sip?.notes ?? []), ...doubts] };
}

/** `parameter` gives the longitude axis' PVi_m, which may move the fiducial point and stand in for the poles' keywords. */
function rotationOf(
  header: WcsHeader,
  reference: [number, number],
  originLatitude: number,
  parameter: (m: number) => number | undefined,
): Rotation {
  const fiducial: [number, number] = [parameter(1) ?? 0, parameter(2) ?? originLatitude];
  if (Math.abs(fiducial[1]) > 90) throw new DataError(`PVi_2 is ${fiducial[1]}, which is no latitude`);
  if (parameter(0) && (fiducial[0] || fiducial[1] !== originLatitude))
    throw new DataError("a PVi_0 that moves the origin of the WCS projection is not supported");
  return toCelestial(
    reference,
    fiducial,
    parameter(3) ?? header.number("LONPOLE"),
    parameter(4) ?? header.number("LATPOLE"),
  );
}

/** A group's header may be meant for another of its arrays. The dataset's own is more likely out of date. */
function sizeDoubts(header: WcsHeader, axes: number[]): Note[] {
  const misfit = header.misfit(axes);
  if (misfit && !header.isOnDataset) throw new DataError(`the group's WCS is that of another array: ${misfit}`);
  return misfit ? [warning(`the WCS may be that of another array: ${misfit}`, "grid-mapping")] : [];
}

export function wcsLocator(neighbours: Neighbours): Locator | undefined {
  const header = new WcsHeader(neighbours);
  const celestial = celestialAxes(header);
  if (!celestial && header.text("AMDX1"))
    throw new DataError("the plate solution of AMDX and AMDY is not supported, and there is no CTYPE beside it");
  if (!celestial) return undefined;
  const { axes, code, suffix } = celestial;
  const [columnDim, rowDim] = axes.map((axis) => header.dimOf(axis));
  if (columnDim === undefined || rowDim === undefined)
    throw new DataError(`the WCS has the sky along axes ${axes.join(" and ")}, and the array lacks one of them`);
  const [longitude, latitude] = axes.map((i) => degreesPerUnit(header, i) * (header.number(`CRVAL${i}`) ?? 0));
  if (Math.abs(latitude) > 90) throw new DataError(`CRVAL${axes[1]} is ${latitude}, which is no latitude`);
  const latitudeParameter = (m: number) => header.number(`PV${axes[1]}_${m}`) ?? header.number(`PROJP${m}`);
  const { toNative, originLatitude } = nativeProjection(code, latitudeParameter, latitude);
  if (suffix && suffix !== "SIP") throw new DataError(`the WCS distortion ${suffix} is not supported; SIP and TPV are`);
  const { frame, reframe, notes: frameNotes } = wcsFrame(header, celestial.longitude);
  const { toPlane, by, hasSip, notes: planeNotes } = planeOf(header, celestial);

  const polynomial = code === "TPV" || (code === "TAN" && hasTpvTerms(header, axes));
  // A header with both SIP and TPV gives one distortion twice.
  const tpv = polynomial && !hasSip ? tpvDistortion(header, axes, code === "TPV") : undefined;
  const longitudeParameter = (m: number) => (polynomial ? undefined : header.number(`PV${axes[0]}_${m}`));
  const rotation = rotationOf(header, [longitude, latitude], originLatitude, longitudeParameter);
  return {
    dims: [columnDim, rowDim],
    frame,
    notes: [
      reason(`positions: by the WCS ${header.text(`CTYPE${axes[0]}`)}, with CRVAL, CRPIX, ${by}`),
      ...frameNotes,
      ...planeNotes,
      ...(tpv?.notes ?? []),
      ...(polynomial && hasSip ? [reason("distortion: PVi_m are left aside, as another form of the SIP terms")] : []),
      ...unappliedDistortions(header),
      ...sizeDoubts(header, axes),
    ],
    locate(column, row) {
      const point = toPlane(column, row);
      const [x, y] = tpv?.apply(...point) ?? point;
      const direction = rotate(rotation, toNative(x * RADIANS, y * RADIANS));
      return anglesOf(reframe?.(direction) ?? direction);
    },
  };
}

export const placeByWcs: PlacingRule = (field, neighbours) =>
  needsPositions(field, neighbours) ? { locator: wcsLocator(neighbours) } : {};
