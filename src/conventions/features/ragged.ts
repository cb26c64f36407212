// A ragged array as the table that its features would fill.

import { max } from "d3-array";
import { DataError } from "../../model/errors.ts";
import { type FeatureDims, type FeatureType, hasProfiles, hasStations } from "../../model/features.ts";
import { type Coordinate, coordinatesOf, type Dimension, ownersBy } from "../../model/field.ts";
import { flatMapInTurn, mapInTurn } from "../../model/in-turn.ts";
import { reason } from "../../model/note.ts";
import type { RaggedLink, Recipe } from "../../model/recipe.ts";
import { slabsWithin, whole } from "../../model/selection.ts";
import type { Dataset } from "../../model/source.ts";
import { asDraft, type Draft, type Finding, withFindings } from "../core/findings.ts";
import { linkNote } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { chainOf, sizeOfDimension, type Tie } from "../core/ragged-ties.ts";
import { axisFindings, timeOf } from "./arrangement.ts";
import { idsOf } from "./feature-type.ts";
import { type Grouping, groupingOf } from "./grouping.ts";

/** So many of the values beyond the counts are looked at. */
const CHECKED_LEFTOVERS = 2 ** 16;

const raggedBy = (links: RaggedLink[], to: "table" | "samples" | "times", shape: number[]): Recipe => ({
  by: "ragged",
  links,
  to,
  shape,
});

/** Tools leave out a dimension that no dataset runs along, and then only the indices say how many features there are. */
async function countIndexed({ open }: Neighbours, { path }: Dataset): Promise<number> {
  return 1 + (max(await (await open({ path })).numbers()) ?? 0);
}

async function linkOf(neighbours: Neighbours, { dataset, by, members, instances }: Tie): Promise<RaggedLink> {
  const [own, other] = [dataset.shape?.[0] ?? 0, by === "counts" ? members : instances];
  const size =
    sizeOfDimension(neighbours, other) ??
    (by === "indices" ? Math.floor(await countIndexed(neighbours, dataset)) : undefined);
  if (size === undefined) throw new DataError(`${dataset.path} names the dimension ${other}, which is not in the file`);
  return { path: dataset.path, by, members: by === "counts" ? size : own, instances: by === "counts" ? own : size };
}

/** Storage beyond the counts is only held in reserve, so values there show that the counts are wrong. */
async function checkLeftovers(
  { path, shape }: Draft,
  { open }: Neighbours,
  link: RaggedLink,
  counted: number,
): Promise<void> {
  if (link.by !== "counts" || counted === shape[0]) return;
  const beyond = [{ start: counted, count: shape[0] - counted, step: 1 }, ...shape.slice(1).map(whole)];
  const [first] = slabsWithin(beyond, CHECKED_LEFTOVERS);
  const values = await (await open({ path })).numbers(first);
  if (values.some((value) => !Number.isNaN(value)))
    throw new DataError(`${link.path} counts ${counted} samples, but ${path} has values for more, of ${shape[0]}`);
}

/** A coordinate along the samples (tier 0), along their features (1), or along the features of those (2). */
interface Tiered {
  coordinate: Coordinate;
  tier: number;
  /** For one whose samples are counted apart from the field's, as the World Ocean Database's depths are. */
  link?: RaggedLink;
}

async function tieredAmong(
  neighbours: Neighbours,
  ties: Tie[],
  links: RaggedLink[],
  others: Dataset[],
): Promise<Tiered[]> {
  return flatMapInTurn(others, async (other): Promise<Tiered[]> => {
    const tier = 1 + ties.findIndex(({ instances }) => instances === other.dims[0]?.name);
    const [tie] = chainOf(neighbours, other);
    const isApart =
      !tier && tie?.instances === ties[0].instances && tie !== undefined && tie.members !== ties[0].members;
    const coordinate = (tier || isApart) && (await neighbours.around(other, other.shape ?? []).exactly(other, [0]));
    if (!coordinate || !isApart) return coordinate ? [{ coordinate, tier }] : [];
    const link = await linkOf(neighbours, tie);
    const [ours, theirs] = await mapInTurn([links[0], link], (one) => groupingOf(neighbours, one));
    const countIn = ({ starts }: Grouping, at: number): number => starts[at + 1] - starts[at];
    const unlike = ours.starts.findIndex((_, at) => countIn(ours, at) > 0 && countIn(ours, at) !== countIn(theirs, at));
    if (unlike >= 0) throw new DataError(`${links[0].path} and ${link.path} count unlike samples at index ${unlike}`);
    return [{ coordinate, tier, link }];
  });
}

function inTable({ coordinate, tier, link }: Tiered, links: RaggedLink[], shape: number[]): Coordinate {
  const above = link ? links.with(0, link) : links.slice(tier);
  if (!above.length) return coordinate;
  const sizes = shape.slice(0, above.length + 1);
  return {
    ...coordinate,
    bounds: undefined,
    shape: sizes,
    dims: [...sizes.keys()],
    recipe: raggedBy(above, "table", sizes),
  };
}

function tableDims(type: FeatureType, depth: number, isOfLevels: boolean): FeatureDims {
  if (depth === 2) return { feature: 0, step: 1, level: 2 };
  return hasProfiles(type) && isOfLevels ? { step: 0, level: 1 } : { feature: 0, step: 1 };
}

/** Stations that share their times get a column for each, so that one column is one date. */
function withSharedTimes(links: RaggedLink[], tiered: Tiered[], field: Draft, neighbours: Neighbours): RaggedLink[] {
  const auxiliary = tiered.filter(({ tier, link }) => tier === links.length - 1 && !link).map((one) => one.coordinate);
  const time = timeOf(asDraft({ ...field, dims: [], auxiliary }), neighbours);
  return time && !time.recipe ? links.with(-1, { ...links[links.length - 1], time: time.path }) : links;
}

/** `others` are the datasets that may be its coordinates. Counts or indices that contradict it are a `DataError`. */
export async function raggedFindings(
  field: Draft,
  neighbours: Neighbours,
  type: FeatureType,
  ties: Tie[],
  others: Dataset[],
): Promise<Finding[]> {
  const plain = await mapInTurn(ties, (tie) => linkOf(neighbours, tie));
  const ofSamples = coordinatesOf(field).filter(({ dims, recipe }) => String(dims) === "0" && !recipe);
  const ofFeatures = await tieredAmong(neighbours, ties, plain, others);
  const tiered = [...ofFeatures, ...ofSamples.map((coordinate) => ({ coordinate, tier: 0 }))];
  const isOfLevels = ties[0].by === "counts" || type === "profile" || ties.length === 2;
  const dims = tableDims(type, ties.length, isOfLevels);
  const links = hasStations(type) && dims.feature === 0 ? withSharedTimes(plain, tiered, field, neighbours) : plain;
  const groupings = await mapInTurn(links, (link) => groupingOf(neighbours, link));
  await checkLeftovers(field, neighbours, links[0], groupings[0].order.length);

  const depth = links.length;
  const shape = [links[depth - 1].instances, ...groupings.map(({ width }) => width).reverse(), ...field.shape.slice(1)];
  const names = [ties[depth - 1].instances, ...ties.map(({ members }) => members).reverse()];
  const shifted = (coordinate: Coordinate): Coordinate => ({
    ...coordinate,
    dims: coordinate.dims.map((dim) => dim + depth),
  });
  const further = field.dims.slice(1).map(
    ({ coordinate, ...dimension }): Dimension => ({
      ...dimension,
      coordinate: coordinate?.dims.includes(0) ? undefined : coordinate && shifted(coordinate),
    }),
  );
  const ids = idsOf(neighbours);
  const labels = [ids.feature, ids.step, ...others.filter(({ type }) => ["char", "string"].includes(type.class))].find(
    (other) => other?.dims[0]?.name === names[0],
  )?.path;
  const table = asDraft({
    ...field,
    shape,
    dims: [...names.map((name, dim) => ({ name, size: shape[dim], labels: dim ? undefined : labels })), ...further],
    auxiliary: [
      ...tiered.map((one) => inTable(one, links, shape)),
      ...field.auxiliary.filter((other) => !other.dims.includes(0)).map(shifted),
    ],
    chunks: undefined,
    errors: undefined,
    recipe: raggedBy(links, "table", shape),
  });
  const arranged = withFindings(table, axisFindings(table, neighbours, type, dims));
  const times = groupings[depth - 1].shared && arranged.dims[1].coordinate;
  const regrouped = withFindings(arranged, [
    { facts: { features: { type, ...dims, times } } },
    ...(times
      ? [
          {
            dim: 1,
            name: times.name,
            coordinate: {
              ...times,
              dims: [1],
              shape: [shape[1]],
              recipe: raggedBy(links.slice(-1), "times", [shape[1]]),
            },
          },
        ]
      : []),
  ]);
  const spread = ofFeatures
    .filter(({ tier }) => tier > 0)
    .map(({ coordinate, tier }) => {
      const recipe = raggedBy(links.slice(0, tier), "samples", [field.shape[0]]);
      return { auxiliary: { ...coordinate, shape: [field.shape[0]], recipe } };
    });
  return [
    { facts: { regrouped, features: { type, step: 0, owners: ownersBy(links.slice(0, 1)) } } },
    ...spread,
    ...ties.map(({ dataset, by, members, instances }) =>
      reason(`features: ${members} is parted among ${instances} by the ${by} in ${dataset.path}`),
    ),
    ...ofFeatures.map(({ coordinate }) => linkNote("coordinate", coordinate.path, "the features that it describes")),
  ];
}
