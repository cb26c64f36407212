// Whether a field's positions are those of several patches, by a few of their values.

import type { Positions } from "../../model/field.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { product, type Range, rowMajorStrides, type Selection, single, whole } from "../../model/selection.ts";
import { plus, separation, unitVector, type Vector } from "../../sphere/vector.ts";
import type { Draft } from "../core/findings.ts";
import type { MeshGroup } from "./mesh-group.ts";
import { type Patches, packedPatches } from "./patches.ts";

export const TILE_NAME = /^(n_?|num_?)?(f|faces?|tiles?|panels?|patch(es)?|facets?|cube_?faces?)$/i;
const ELEMENT_NAME = /^(n_?|num_?)?el(e|em|ems|ement|ements)?$/i;
const CUBE_FACES = 6;
const SAMPLED_PATCHES = 64;
const MAX_ELEMENT_SIDE = 32;

export interface FoundPatches {
  patches: Patches;
  /** Neighbours have the same points on their rims, so the values are at nodes. */
  shareRims: boolean;
  /** Which of the positions' dimensions counts the patches, where one does nothing else. */
  patchDim?: number;
}

/** Unit vectors, in stored order. */
type Sampler = (selection: Selection) => Promise<Vector[]>;

export function samplerOf(group: MeshGroup, positions: Positions, factor: number): Sampler {
  return async (selection) => {
    const [x, y] = await mapInTurn(positions, async ({ path }) => (await group.open({ path })).numbers(selection));
    return Array.from(x, (longitude, i) => unitVector(longitude * factor, y[i] * factor));
  };
}

const endsOf = (size: number): Range => ({ start: 0, count: 2, step: size - 1 });
const firstOf = (size: number): Range => whole(Math.min(size, SAMPLED_PATCHES));

const middleOf = (corners: Vector[]): Vector => corners.reduce((sum, corner) => plus(sum, corner));

/** From each patch's corners. Undefined unless the patches lie apart, as those of a moving grid or of levels do not. */
function rimsShared(corners: Vector[][]): boolean | undefined {
  // Zeros stand for missing positions too.
  const known = corners.filter((four) => four.every(([x, y, z]) => !Number.isNaN(x + z) && (y || z)));
  const middles = known.map(middleOf);
  const sizes = known.map((four, i) => Math.min(...four.map((corner) => separation(corner, middles[i]))));
  let shared = false;
  for (const [i, four] of known.entries())
    for (let j = 0; j < i; j++) {
      const size = Math.min(sizes[i], sizes[j]);
      if (separation(middles[i], middles[j]) < size / 4) return undefined;
      shared ||= four.some((corner) => known[j].some((other) => separation(corner, other) < 1e-5 * size));
    }
  return known.length > 1 ? shared : undefined;
}

/** Each has one opposite and four at right angles. */
const faceAllWays = (middles: Vector[]): boolean =>
  middles.every((middle) => middles.filter((other) => Math.abs(separation(middle, other) - 90) < 25).length === 4);

async function alongOwnDimension(field: Draft, dims: number[], sample: Sampler): Promise<FoundPatches | undefined> {
  const shape = dims.map((dim) => field.shape[dim]);
  const names = dims.map((dim) => field.dims[dim].name);
  const named = names.findIndex((name) => TILE_NAME.test(name) || ELEMENT_NAME.test(name));
  const patchDim = Math.max(0, named);
  const role = field.dims[dims[patchDim]].coordinate?.role;
  const [rowDim, columnDim] = [0, 1, 2].filter((dim) => dim !== patchDim);
  const [count, rows, columns] = [patchDim, rowDim, columnDim].map((dim) => shape[dim]);
  if (role === "time" || role === "vertical" || /time/i.test(names[patchDim]) || Math.min(count, rows, columns) < 2)
    return undefined;
  const mayBeElements = rows === columns && rows <= MAX_ELEMENT_SIDE;
  if (named < 0 && count !== CUBE_FACES && !mayBeElements) return undefined;
  const selection = shape.map(endsOf).with(patchDim, firstOf(count));
  const sampled = await sample(selection);
  const strides = rowMajorStrides(selection.map((range) => range.count));
  const corners = Array.from({ length: selection[patchDim].count }, (_, patch) =>
    [0, 1, 2, 3].map(
      (corner) =>
        sampled[patch * strides[patchDim] + (corner >> 1) * strides[rowDim] + (corner & 1) * strides[columnDim]],
    ),
  );
  const shareRims = rimsShared(corners);
  if (shareRims === undefined) return undefined;
  const middles = corners.map(middleOf);
  if (named < 0 && !shareRims && !(count === CUBE_FACES && faceAllWays(middles))) return undefined;
  const steps = rowMajorStrides(shape);
  return {
    patches: { count, rows, columns, steps: [steps[patchDim], steps[rowDim], steps[columnDim]] },
    shareRims,
    patchDim,
  };
}

/** Each row is a square of points, whose lines start back beside the one before. */
async function foldedInRows([count, length]: number[], sample: Sampler): Promise<FoundPatches | undefined> {
  const side = Math.sqrt(length);
  if (!Number.isInteger(side) || side < 3 || side > MAX_ELEMENT_SIDE || count < 2) return undefined;
  const foldsBack = (points: Vector[], first: number): boolean =>
    Array.from({ length: side - 1 }, (_, line) => first + (line + 1) * side).every(
      (start) => separation(points[start], points[start - side]) < separation(points[start], points[start - 1]),
    );
  if (!foldsBack(await sample([single(0), whole(length)]), 0)) return undefined;
  const points = await sample([firstOf(count), whole(length)]);
  const firsts = Array.from({ length: points.length / length }, (_, element) => element * length);
  if (!firsts.every((first) => foldsBack(points, first))) return undefined;
  const shareRims = rimsShared(
    firsts.map((first) => [0, side - 1, length - side, length - 1].map((at) => points[first + at])),
  );
  return shareRims === undefined ? undefined : { patches: packedPatches(count, side, side), shareRims };
}

/** Six squares in a line, which face all ways. */
async function stacked(shape: number[], sample: Sampler): Promise<FoundPatches | undefined> {
  const side = Math.min(...shape);
  const long = shape.indexOf(CUBE_FACES * side);
  if (long < 0 || side < 2) return undefined;
  const middle = Math.floor(side / 2);
  const selection = [single(middle), single(middle)].with(long, { start: middle, count: CUBE_FACES, step: side });
  if (!faceAllWays(await sample(selection))) return undefined;
  const steps: Patches["steps"] = long ? [side, shape[1], 1] : [side * side, side, 1];
  return { patches: { count: CUBE_FACES, rows: side, columns: side, steps }, shareRims: false };
}

export async function findPatches(field: Draft, dims: number[], sample: Sampler): Promise<FoundPatches | undefined> {
  const shape = dims.map((dim) => field.shape[dim]);
  if (!product(shape)) return undefined;
  if (dims.length === 3) return alongOwnDimension(field, dims, sample);
  const isDated = dims.some((dim) => field.dims[dim].coordinate?.role === "time");
  return dims.length === 2 && !isDated ? ((await stacked(shape, sample)) ?? foldedInRows(shape, sample)) : undefined;
}
