// Positions at a coarser step than the data, outside HDF-EOS: by CF's, MODIS' and Sentinel-3's attributes, or by the sizes.

import { type Attributed, attribute, numberOf, numbersIn, textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import { coordinatesOf } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { warning } from "../../model/note.ts";
import { ancestorsOf, baseName, parentPath } from "../../model/path.ts";
import { type Dataset, findDataset } from "../../model/source.ts";
import type { Convention } from "../core/convention.ts";
import type { Draft, Finding } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { placeOrWarn } from "../core/placing.ts";
import { remembered, storedNumbers } from "../variable/remembered.ts";
import { isPosition, roleByName, roleOf } from "../variable/roles.ts";
import { type TiedDimension, tiedPositions } from "./tied-positions.ts";

const MAX_INDICES = 2 ** 16;
const POSITION_GROUP = /geolocation|navigation|tie_?point|^geo/i;
const TIE_AFFIX = /^(tp|tie(_?points?)?)_|_(tp|tie|tx)$/i;
const SAMPLINGS = ["Cell_Along_Swath_Sampling", "Cell_Across_Swath_Sampling"];
const FACTORS = ["al_subsampling_factor", "ac_subsampling_factor"];
/** MODIS' scans have this many lines of 1 km. */
const MODIS_SCAN = 10;
/** Among fewer tie points, sizes fit by chance. */
const MIN_GUESSED_TIES = 3;

/** "a: b: x c: y z" as [[a, b], [x]] and [[c], [y, z]]. */
const clausesOf = (text = ""): string[][][] =>
  Array.from(text.matchAll(/((?:[^\s:]+:\s*)+)((?:[^\s:]+(?:\s+|$))+)/g), (clause) =>
    clause.slice(1).map((words) => words.split(/[\s:]+/).filter(Boolean)),
  );

/** CF's lossy compression by coordinate subsampling. */
async function subsampled(field: Draft, neighbours: Neighbours): Promise<Finding[] | undefined> {
  const { dataset, source } = neighbours;
  for (const [names, [method]] of clausesOf(textOf(dataset, "coordinate_interpolation"))) {
    const named = names.flatMap((name) => neighbours.find(name) ?? []);
    const pair = ["longitude", "latitude"].flatMap(
      (role) => named.find((one) => roleOf(one, one.name, textOf(one, "units")) === role) ?? [],
    );
    if (pair.length < 2) continue;
    const rule = neighbours.find(method);
    if (!rule) throw new DataError(`coordinate_interpolation names ${method}, which is not in the file`);
    const mappings = clausesOf(textOf(rule, "tie_point_mapping"));
    const tied = await mapInTurn(pair[0].dims, async ({ name }): Promise<TiedDimension> => {
      const [[full], [list]] = mappings.find(([, words]) => words[1] === name) ?? [[name], []];
      const dim = dataset.dims.findIndex((one) => one.name === full);
      const listed = neighbours.find(list);
      const indices = listed && (await storedNumbers(source, listed, MAX_INDICES));
      if (dim < 0 || (list && !indices))
        throw new DataError(`tie_point_mapping of ${rule.path} does not place ${name}`);
      return { dim, first: 0, step: 1, indices };
    });
    const kind = textOf(rule, "interpolation_name") ?? "not named";
    const isLinear = /^(bi_)?linear$/.test(kind);
    const findings = await tiedPositions(field, neighbours, pair, tied, `coordinate_interpolation`, isLinear);
    const doubt = `the interpolation of ${rule.path} is ${kind}, but positions between its tie points are taken along great circles`;
    return isLinear ? findings : [...findings, warning(doubt)];
  }
  return undefined;
}

/** The nearest pair of 2-D longitudes and latitudes, in the dataset's group, in one for positions, or above. */
function tiePointsAround(neighbours: Neighbours): Dataset[] | undefined {
  const { source, dataset } = neighbours;
  const pairIn = (group: string): Dataset[] | undefined => {
    const paths = [...neighbours.members(group), ...(group === neighbours.group ? [dataset.path] : [])];
    const pair = ["longitude", "latitude"].flatMap((role) =>
      paths
        .filter((path) => roleByName(baseName(path).replace(TIE_AFFIX, "")) === role)
        .flatMap((path) => findDataset(source, path) ?? []),
    );
    const isPair = pair.length === 2 && pair[0].shape?.length === 2 && String(pair[0].shape) === String(pair[1].shape);
    return isPair && !pair.some((one) => /^rad/i.test(textOf(one, "units") ?? "")) ? pair : undefined;
  };
  const holdsPositions = (path: string): boolean =>
    POSITION_GROUP.test(baseName(path)) && source.entry(path)?.kind === "group";
  return remembered(source, `tie points for ${parentPath(dataset.path)}`, () =>
    ancestorsOf(dataset.path)
      .toReversed()
      .flatMap((group) => [group, ...neighbours.members(group).filter(holdsPositions)])
      .map(pairIn)
      .find(Boolean),
  );
}

/** Each array states the first and last of the 1 km cells that it samples, and its step. */
function bySampling({ shape, dims: named }: Draft, data: Attributed, ties: Attributed): TiedDimension[] | undefined {
  const [ours, theirs] = [data, ties].map((node) =>
    SAMPLINGS.map((name) => numbersIn(attribute(node, name)).map(Number)),
  );
  if (![...ours, ...theirs].every((sampling) => sampling.length === 3 && sampling[2] > 0)) return undefined;
  const counts = ours.map(([first, last, step]) => Math.floor((last - first) / step) + 1);
  const bySize = shape.findIndex((_, dim) => String(shape.slice(dim, dim + 2)) === String(counts));
  const along = bySize < 0 ? named.findIndex(({ name }) => /along/i.test(name)) : bySize;
  if (along < 0 || along + 1 >= shape.length)
    throw new DataError(`${SAMPLINGS.join(" and ")} count ${counts.join(" by ")} cells, which the array does not have`);
  return ours.map(([first, , step], axis) => {
    const [firstTie, , tieStep] = theirs[axis];
    const inScan = axis === 0 && MODIS_SCAN % tieStep === 0 && tieStep < MODIS_SCAN ? MODIS_SCAN / tieStep : undefined;
    return { dim: along + axis, first: (firstTie - first) / step, step: tieStep / step, inScan };
  });
}

function byFactors({ dims }: Draft, neighbours: Neighbours): TiedDimension[] | undefined {
  const along = ["rows", "columns"].map((name) => dims.findIndex((dimension) => dimension.name === name));
  const steps = along.includes(-1) ? [] : FACTORS.flatMap((name) => numberOf(neighbours.inherited(), name) ?? []);
  return steps.length === 2 ? steps.map((step, axis) => ({ dim: along[axis], first: 0, step })) : undefined;
}

/** Tie points at both ends, or in the middles of blocks. Along one of the two dimensions each sample may have its own. */
function bySizes({ shape }: Draft, ties: number[]): { tied: TiedDimension[]; where: string } | undefined {
  const dims = [shape.length - 2, shape.length - 1];
  const atEnds = dims.map((dim, axis) => ({ dim, first: 0, step: (shape[dim] - 1) / (ties[axis] - 1) }));
  const steps = dims.map((dim, axis) => shape[dim] / ties[axis]);
  // A few columns may be left over beyond the last block.
  if (Math.floor(shape[dims[1]] / steps[0]) === ties[1] && steps[0] > 1) steps[1] = steps[0];
  const inBlocks = dims.map((dim, axis) => ({ dim, first: (steps[axis] - 1) / 2, step: steps[axis] }));
  const readings = [
    { tied: atEnds, where: "from the first to the last" },
    { tied: inBlocks, where: "in the middles of blocks" },
  ].filter(({ tied }) => tied.every(({ step }) => Number.isInteger(step) && step >= 1));
  if (Math.min(...ties) < MIN_GUESSED_TIES) return undefined;
  return readings.find(({ tied }) => tied[0].step === tied[1].step) ?? readings[0];
}

async function besideData(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  const { dataset, source } = neighbours;
  const pair = tiePointsAround(neighbours);
  const ties = pair?.[0].shape;
  if (!pair || !ties || neighbours.match(ties, [])) return [];
  const sampled = bySampling(field, dataset, pair[1]);
  if (sampled) return tiedPositions(field, neighbours, pair, sampled, SAMPLINGS.join(" and "));
  const factored = byFactors(field, neighbours);
  if (factored) return tiedPositions(field, neighbours, pair, factored, FACTORS.join(" and "));
  const isPlacedOtherwise = attribute(dataset, "grid_mapping", "mesh", "DimensionNames") || field.image || field.sweeps;
  const guess = isPlacedOtherwise || ignores(source, "guesses") ? undefined : bySizes(field, ties);
  if (!guess || guess.tied.some(({ dim, step }) => step > 1 && field.dims[dim].coordinate?.units)) return [];
  const steps = guess.tied.map(({ step }) => step).join(" by ");
  return [
    ...(await tiedPositions(field, neighbours, pair, guess.tied, "their sizes")),
    warning(`${pair[0].path} and ${pair[1].path} are taken to lie ${steps} samples apart, ${guess.where}`, "guesses"),
  ];
}

export const tiePoints: Convention = {
  describe(field, neighbours) {
    const isSettled = field.unplaced || field.topology || isPosition(field) || coordinatesOf(field).some(isPosition);
    if (isSettled || !field.numeric || field.shape.includes(0)) return [];
    return placeOrWarn(
      async () =>
        (await subsampled(field, neighbours)) ?? (field.shape.length < 2 ? [] : besideData(field, neighbours)),
    );
  },
};
