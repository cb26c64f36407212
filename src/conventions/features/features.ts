// CF's discrete sampling geometries: points, stations, tracks and profiles.

import { textOf, textsOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import { type FeatureDims, type FeatureType, hasProfiles, hasTracks } from "../../model/features.ts";
import { type Coordinate, coordinatesOf, ownersBy } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { flatMapInTurn } from "../../model/in-turn.ts";
import { reason, warning } from "../../model/note.ts";
import { type Dataset, findDataset } from "../../model/source.ts";
import type { Convention } from "../core/convention.ts";
import { type Draft, type Finding, withFindings } from "../core/findings.ts";
import { labelledBy, linkNote, listsTexts } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { positionsOf } from "../core/positions.ts";
import { chainOf, describesFeatures, sizeOfDimension, tiesBeside } from "../core/ragged-ties.ts";
import { statesDates } from "../variable/dates.ts";
import { roleOf } from "../variable/roles.ts";
import { axisFindings, dimsOf } from "./arrangement.ts";
import { featureTypeOf, idsOf } from "./feature-type.ts";
import { raggedFindings } from "./ragged.ts";

const PLAIN_NAMES = /^(time|lon(gitude)?|lat(itude)?)$/i;
const STATION_NAMES = ["station_name", "station_id", "station", "name", "id"];

const listedBy = (neighbours: Neighbours): Dataset[] =>
  textsOf(neighbours.dataset, "coordinates").flatMap((text) =>
    text.split(/[\s,]+/).flatMap((name) => neighbours.find(name) ?? []),
  );

function statedRoleOf(dataset: Dataset): string | undefined {
  const units = textOf(dataset, "units") ?? "";
  const role = statesDates(units) ? "time" : roleOf(dataset, dataset.name, units);
  // Units of pressure alone do not tell a coordinate from a measurement.
  const isAxis = textOf(dataset, "axis", "positive") || /^(pres(sure)?|dept?h)(_adjusted)?$/i.test(dataset.name);
  return role === "vertical" && !isAxis ? undefined : role;
}

const mayDescribe = (neighbours: Neighbours, other: Dataset): boolean =>
  describesFeatures(neighbours, other) || Boolean(other.shape && neighbours.match(other.shape, other.dims));

/** A drifter's launch and a station's first day have a date and a place too, which are not those of the samples. */
function likelihoodOf(other: Dataset, { dataset }: Neighbours, type: FeatureType): number {
  const role = statedRoleOf(other);
  if (role === "vertical") return 0;
  const isNamed = PLAIN_NAMES.test(other.name) || textOf(other, "standard_name") === role || textOf(other, "axis");
  const shared = other.dims.filter(({ name }) => dataset.dims.some((ours) => ours.name === name)).length;
  const fineness = role === "time" || hasTracks(type) ? shared / (dataset.dims.length + 1) : 0;
  return Number(Boolean(isNamed)) + fineness;
}

/** The datasets that the field lists as its coordinates, and for each role that those leave open, the likeliest beside it. */
function candidatesFor(neighbours: Neighbours, type: FeatureType): Dataset[] {
  const { source, group } = neighbours;
  const listed = listedBy(neighbours);
  const roles = listed.map(statedRoleOf);
  const beside = neighbours.members(group).flatMap((path) => findDataset(source, path) ?? []);
  const isOpen = (role: string | undefined): boolean => role !== undefined && !roles.includes(role);
  const rivals = beside
    .filter((other) => isOpen(statedRoleOf(other)) && mayDescribe(neighbours, other))
    .map((other) => ({ other, role: statedRoleOf(other), likelihood: likelihoodOf(other, neighbours, type) }));
  const best = rivals.filter(
    ({ role, likelihood }) => !rivals.some((rival) => rival.role === role && rival.likelihood > likelihood),
  );
  return [...listed, ...best.map(({ other }) => other)];
}

/** Argo names no coordinates. Positions and a time along one dimension have been sought already. */
async function unlinkedFindings(
  field: Draft,
  neighbours: Neighbours,
  type: FeatureType,
  others: Dataset[],
): Promise<Finding[]> {
  const times = others.filter((other) => statedRoleOf(other) === "time");
  const isOutdone = ({ path, time, dims }: Coordinate): boolean =>
    Boolean(time) &&
    times.every((other) => other.path !== path) &&
    times.some((other) => other.dims.length > dims.length);
  const outdone = coordinatesOf(field).filter(isOutdone);
  const known = coordinatesOf(field).filter((one) => !outdone.includes(one));
  const linked = await flatMapInTurn(others, async (other) => {
    const role = statedRoleOf(other);
    const isWanted = role === "vertical" ? hasProfiles(type) : role === "time" && !known.some(({ time }) => time);
    const auxiliary = isWanted && !known.some(({ path }) => path === other.path) && (await neighbours.shared(other));
    return auxiliary
      ? [{ auxiliary }, linkNote("coordinate", other.path, `its attributes, in a file of ${type} features`)]
      : [];
  });
  return [...outdone.map((replace) => ({ replace, by: undefined })), ...linked];
}

const isText = ({ type }: Dataset): boolean => type.class === "char" || type.class === "string";
const isSingle = ({ shape, type }: Dataset): boolean => (shape?.length ?? 0) <= Number(type.class === "char");

function dimUnder(neighbours: Neighbours, id: Dataset | undefined): number | undefined {
  const isList = id?.shape?.length === (id?.type.class === "char" ? 2 : 1);
  return isList && id?.shape ? neighbours.match([id.shape[0]], id.dims)?.[0] : undefined;
}

async function arrayFindings(
  given: Draft,
  neighbours: Neighbours,
  type: FeatureType,
  others: Dataset[],
): Promise<Finding[]> {
  const unlinked = await unlinkedFindings(given, neighbours, type, others);
  const field = withFindings(given, unlinked);
  const ids = idsOf(neighbours);
  const named: FeatureDims = { feature: dimUnder(neighbours, ids.feature), step: dimUnder(neighbours, ids.step) };
  const labels = (["feature", "step"] as const).flatMap((kind) => {
    const [id, dim] = [ids[kind], named[kind]];
    const serves = id && dim !== undefined && id.path !== field.dataset && (isText(id) || !field.dims[dim].labels);
    return serves ? labelledBy(dim, id, "its cf_role") : [];
  });
  const id = ids.step && hasProfiles(type) ? ids.step : ids.feature;
  const along = id === ids.step ? named.step : named.feature;
  // ERDDAP writes a row for each sample, which repeats the name of its feature.
  const rowRole = hasProfiles(type) ? "vertical" : "time";
  const isFlat =
    field.shape.length === 1 &&
    along === 0 &&
    !ids.step === !hasProfiles(type) &&
    !tiesBeside(neighbours).length &&
    coordinatesOf(field).some(({ role, dims }) => role === rowRole && dims.length);
  if (id && isFlat) {
    const owners = ownersBy([{ path: id.path, by: "names", members: field.shape[0], instances: field.shape[0] }]);
    return [...unlinked, ...labels, { facts: { features: { type, step: 0, owners } } }];
  }
  const dims = dimsOf(field, neighbours, type, named);
  const name = [ids.feature, ids.step].find((one) => one && isSingle(one))?.path;
  return [
    ...unlinked,
    ...labels,
    ...axisFindings(field, neighbours, type, dims),
    { facts: { features: { type, ...dims, name } } },
  ];
}

/** Counts that name no dimension leave the samples that they were meant for without their features. */
function checkCountsApply(neighbours: Neighbours): void {
  const strays = listedBy(neighbours).filter(({ shape, dims }) => shape && !neighbours.match(shape.slice(0, 1), dims));
  for (const { dataset, by, members, instances } of tiesBeside(neighbours))
    if (
      by === "counts" &&
      strays.some(({ dims }) => dims[0]?.name === instances) &&
      sizeOfDimension(neighbours, members) === undefined
    )
      throw new DataError(`${dataset.path} names the dimension ${members}, which is not in the file`);
}

/** Reports that follow no convention still tend to have their stations' names beside them. */
function guessedNames(field: Draft, neighbours: Neighbours): Finding[] {
  const [dim, ...more] = new Set(positionsOf(field)?.flatMap(({ dims }) => dims));
  if (dim === undefined || more.length || field.dims[dim].labels || field.dims[dim].coordinate?.time) return [];
  const names = STATION_NAMES.flatMap((name) => neighbours.find(name) ?? []).find(
    (other) => listsTexts(other, field.shape[dim]) && other.dims[0].name === field.dims[dim].name,
  );
  return names && !ignores(neighbours.source, "guesses") ? labelledBy(dim, names, "its name") : [];
}

function isGridded(field: Draft): boolean {
  const [x, y] = positionsOf(field) ?? [];
  return String(x?.dims) !== String(y?.dims) || Boolean(field.topology ?? field.sweeps);
}

export const features: Convention = {
  async describe(field, neighbours) {
    if (!field.numeric || !field.shape.length || field.shape.includes(0) || isGridded(field)) return [];
    const ties = chainOf(neighbours, neighbours.dataset);
    const unnamed = ties.length
      ? ({ type: ties[1] ? "timeSeriesProfile" : "timeSeries", by: "default" } as const)
      : undefined;
    const stated = featureTypeOf(neighbours);
    const { type, by } = stated ?? unnamed ?? {};
    if (!type) return guessedNames(field, neighbours);
    if (hasProfiles(type) && ignores(neighbours.source, "profiles")) return [];
    const why = stated
      ? reason(`features: ${type}, by ${by}`)
      : warning(`the file has no featureType, and is taken for ${type}`);
    const others = candidatesFor(neighbours, type);
    try {
      checkCountsApply(neighbours);
      if (!ties.length) return [why, ...(await arrayFindings(field, neighbours, type, others))];
      const unlinked = await unlinkedFindings(field, neighbours, type, others);
      return [
        why,
        ...unlinked,
        ...(await raggedFindings(withFindings(field, unlinked), neighbours, type, ties, others)),
      ];
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      return [warning(error.message), { facts: { features: { type, fault: error.message } } }];
    }
  },
};
