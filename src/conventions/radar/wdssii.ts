// The NetCDF files of WDSS-II and of EEC's EDGE, which keep their facts in the root's attributes.

import { type Attributed, numberAttribute, numberOf, textOf } from "../../model/attributes.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
import { type Coordinate, spanCoordinate } from "../../model/field.ts";
import { reason } from "../../model/note.ts";
import { ROOT } from "../../model/path.ts";
import { whole } from "../../model/selection.ts";
import type { Source } from "../../model/source.ts";
import { wrapDegrees } from "../../sphere/vector.ts";
import type { Draft, Finding } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { metresPer } from "../crs/named.ts";
import { remembered } from "../variable/remembered.ts";
import { type Restated, standingFor, withAttributes } from "../variable/restated.ts";
import { cellCentres, sweepLabel } from "./radar-axes.ts";
import { ofRays, sited, siteNotes } from "./site.ts";

const MARKERS = ["MissingData", "RangeFolded"];
/** The widths of the rays, from the best. */
export const RAY_WIDTHS = ["AzimuthalSpacing", "BeamWidth", "Beamwidth"];
/** The share by which gates may differ and be the same. */
const GATE_TOLERANCE = 1e-4;

/** Undefined for a file of another kind. */
const headerOf = (source: Source): Attributed | undefined =>
  remembered(source, "WDSS-II header", () => {
    const root = unlessFaulty(() => source.describe(ROOT));
    return root && textOf(root, "TypeName") && textOf(root, "DataType") ? root : undefined;
  });

export function withWdssiiMarkers(dataset: Restated, source: Source): Restated {
  const header = dataset.type.class === "float" && dataset.shape?.length === 2 ? headerOf(source) : undefined;
  const stated = MARKERS.filter((name) => header && numberOf(header, name) !== undefined);
  if (!header || !stated.length || numberOf(dataset, "missing_value") !== undefined) return dataset;
  const markers = numberAttribute("missing_value", ...stated.flatMap((name) => numberOf(header, name) ?? []));
  const note = reason("values: WDSS-II marks the missing ones in the root's attributes");
  return withAttributes(dataset, [standingFor(stated.join(" and "), markers)], note);
}

export const isRadialSet = ({ dims }: Draft, { source }: Neighbours): boolean =>
  dims.length === 2 &&
  dims[0].coordinate?.name === "Azimuth" &&
  textOf(headerOf(source) ?? { attributes: [] }, "DataType") === "RadialSet";

async function rangeOf(
  { shape: [rays, gates] }: Draft,
  neighbours: Neighbours,
  header: Attributed,
): Promise<Coordinate> {
  const widths = await ofRays(neighbours, whole(rays), "GateWidth");
  const [width] = widths;
  const units = textOf(neighbours.find("GateWidth") ?? header, "Units") ?? "m";
  const [metres, startMetres] = [units, textOf(header, "RangeToFirstGateUnits") ?? "m"].map(metresPer);
  if (!(width > 0 && metres && startMetres) || widths.some((other) => Math.abs(other / width - 1) > GATE_TOLERANCE))
    throw new DataError("GateWidth does not give one length for the gates of all rays");
  const start = (numberOf(header, "RangeToFirstGate") ?? 0) * startMetres;
  return spanCoordinate("range", 1, gates, cellCentres(start, width * metres, gates), "m");
}

/** `Azimuth` is where each ray begins. */
async function middlesOf({ shape: [rays] }: Draft, neighbours: Neighbours, stored: Coordinate): Promise<Coordinate> {
  const starts = await (await neighbours.open({ path: stored.path })).numbers();
  const widths = await ofRays(neighbours, whole(rays), ...RAY_WIDTHS);
  const values = Array.from(starts, (start, ray) => wrapDegrees(start + (widths[ray] ?? widths[0]) / 2));
  if (!values.every(Number.isFinite)) return { ...stored, units: stored.units ?? "degrees" };
  return { ...spanCoordinate("azimuth", 0, rays, [], "degrees"), recipe: { by: "listed", values } };
}

export async function radialSetFindings(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  const header = headerOf(neighbours.source) ?? { attributes: [] };
  const range = field.dims[1].coordinate ?? (await rangeOf(field, neighbours, header));
  const angle = await middlesOf(field, neighbours, field.dims[0].coordinate as Coordinate);
  const elevation = numberOf(header, "Elevation");
  const sweep = { rays: whole(field.shape[0]), label: sweepLabel(true, elevation, 0), angle, compass: true };
  const sweeps = [await sited(neighbours, sweep, range, elevation === undefined ? [] : [elevation])];
  const time = new Date(1000 * (numberOf(header, "Time") ?? Number.NaN));
  return [
    { dim: 1, coordinate: range },
    { facts: { sweeps, period: time.getTime() ? [time.toISOString().replace(".000", "")] : undefined } },
    reason(`sweep: a RadialSet, whose rays ${angle.recipe ? "begin" : "lie"} at Azimuth`),
    ...(range.recipe ? [reason("range: by GateWidth, from RangeToFirstGate or else from the radar")] : []),
    ...siteNotes(sweeps),
  ];
}
