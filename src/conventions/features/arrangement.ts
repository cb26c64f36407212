// Features in arrays of several dimensions: which dimension counts what, and what runs along each.

import { textOf } from "../../model/attributes.ts";
import { type FeatureDims, type FeatureType, hasProfiles, hasStations, hasTracks } from "../../model/features.ts";
import { type Coordinate, coordinatesOf, type Role } from "../../model/field.ts";
import { findDataset } from "../../model/source.ts";
import { rankOf } from "../cf/auxiliary-axes.ts";
import type { Draft, Finding } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { isPosition } from "../variable/roles.ts";

const withRole = (field: Draft, wanted: Role): Coordinate[] =>
  coordinatesOf(field).filter(({ role }) => role === wanted);

/** The one that dates the values best, and of those the one over the fewest dimensions. */
export function timeOf(field: Draft, neighbours: Neighbours): Coordinate | undefined {
  const times = coordinatesOf(field).filter(({ time, role, dims }) => (time || role === "time") && dims.length);
  return times.toSorted((a, b) => rankOf(neighbours, b) - rankOf(neighbours, a) || a.dims.length - b.dims.length)[0];
}

/** The likeliest first: Argo's TEMP_ADJUSTED goes with PRES_ADJUSTED, and else the one that is marked as the axis. */
export function verticalsOf(field: Draft, { source }: Neighbours): Coordinate[] {
  const isAdjusted = (name: string): boolean => /_ADJUSTED/i.test(name);
  const rank = ({ path, name }: Coordinate): number =>
    2 * Number(isAdjusted(name) === isAdjusted(field.name)) +
    Number(textOf(findDataset(source, path) ?? { attributes: [] }, "axis") === "Z");
  return withRole(field, "vertical").toSorted((a, b) => rank(b) - rank(a));
}

/** `named` has the dimensions that the features' names run along. */
export function dimsOf(field: Draft, neighbours: Neighbours, type: FeatureType, named: FeatureDims): FeatureDims {
  const placings = [...withRole(field, "longitude"), ...withRole(field, "x")].map(({ dims }) => dims);
  const [placed = []] = placings.toSorted((a, b) => a.length - b.length);
  const timed = timeOf(field, neighbours)?.dims ?? [];
  const identified = [named.feature, named.step];
  const upright = hasProfiles(type) ? verticalsOf(field, neighbours).map(({ dims }) => dims) : [];
  const isApart = (dim: number): boolean => ![...placed, ...timed, ...identified].includes(dim);
  const apart = upright.flat().find(isApart);
  // A profile may have a time and a position for each sample.
  const drifting = upright.find(
    (dims) => dims.length > 1 || (type === "profile" && dims.length === field.shape.length),
  );
  const unnamed =
    hasProfiles(type) && field.role === "vertical" && field.shape.length > 1 ? [...field.shape.keys()] : [];
  const level = apart ?? drifting?.findLast((dim) => !identified.includes(dim)) ?? unnamed.find(isApart);
  const [across, along] = [placed, timed].map((dims) => dims.filter((dim) => dim !== level));
  const untimed = across.find((dim) => String(along) !== String(dim));
  const isFeature = hasStations(type) || (hasTracks(type) && across.length > 1);
  const feature = named.feature ?? (isFeature ? untimed : undefined);
  const step = [named.step, ...along, ...across].find((dim) => dim !== undefined && dim !== feature && dim !== level);
  return { feature, step, level };
}

/** A mooring may list where it drifted beside its nominal position, which is the one that counts. */
function withoutDrift(field: Draft): Finding[] {
  const positions = field.auxiliary.filter(isPosition);
  const drifts = ({ role, dims }: Coordinate): boolean =>
    positions.some((other) => other.role === role && other.dims.length < dims.length);
  return positions.filter(drifts).map((drift) => ({ replace: drift, by: { ...drift, role: undefined } }));
}

/** Gives the steps their times, and the levels their pressure or depth, though those may differ from feature to feature. */
export function axisFindings(field: Draft, neighbours: Neighbours, type: FeatureType, dims: FeatureDims): Finding[] {
  const { step, level } = dims;
  const serving = (dim: number | undefined, coordinate: Coordinate | undefined, role: Role): Finding[] => {
    if (dim === undefined || !coordinate?.dims.includes(dim) || !field.auxiliary.some((other) => other === coordinate))
      return [];
    const present = field.dims[dim].coordinate;
    if (present?.role === role && present.units) return [];
    return [
      { replace: coordinate, by: undefined },
      { dim, coordinate: { ...coordinate, role } },
      ...(present ? [{ auxiliary: { ...present, role: undefined } }] : []),
    ];
  };
  const time = timeOf(field, neighbours);
  const vertical = verticalsOf(field, neighbours).find((one) => one.dims.includes(level ?? -1));
  return [
    ...(hasTracks(type) ? [] : withoutDrift(field)),
    ...serving(step, time?.dims.includes(level ?? -1) ? undefined : time, "time"),
    ...serving(level, vertical, "vertical"),
  ];
}
