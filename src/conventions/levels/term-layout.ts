// How a term of a parametric level lies over a field's dimensions.

import { DataError } from "../../model/errors.ts";
import type { LevelTerm } from "../../model/recipe.ts";
import type { Dataset } from "../../model/source.ts";
import { formatShape } from "../../model/text.ts";
import type { Draft } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { storedNumbers } from "../variable/remembered.ts";

const MAX_LEVELS = 2 ** 12;
const ROMS_DIMENSION = /^(xi|eta)_(rho|u|v|psi)$/;
const BETWEEN_CENTRES = /^(xi_u|eta_v)$|_psi$/;

type Layout = Pick<LevelTerm, "dims" | "rows" | "corners">;

/** ROMS gives its terms at the cells' centres, and its velocities between those. */
function staggeredDim({ dims }: Draft, name: string, size: number): number {
  const [, axis, points] = ROMS_DIMENSION.exec(name) ?? [];
  if (points !== "rho") return -1;
  return dims.findIndex(
    (ours) =>
      ROMS_DIMENSION.exec(ours.name)?.[1] === axis && ours.size === size - Number(BETWEEN_CENTRES.test(ours.name)),
  );
}

/** CDO keeps its whole table of coefficients along a dimension of its own, and the levels' numbers pick from it. */
async function rowsOfTable({ source }: Neighbours, levels: Dataset, size: number): Promise<number[] | undefined> {
  const numbers = levels.shape?.length === 1 ? await storedNumbers(source, levels, MAX_LEVELS) : undefined;
  if (numbers?.every((number) => Number.isInteger(number) && number >= 1 && number <= size))
    return numbers.map((number) => number - 1);
  return numbers?.length === size ? [...numbers.keys()] : undefined;
}

/** FVCOM gives its terms at the nodes, and its velocities on the triangles that `nv` lists. */
function overTriangles(field: Draft, neighbours: Neighbours, term: Dataset, dims: number[]): Layout | undefined {
  const corners = neighbours.find("nv");
  const dim = field.dims.findIndex(({ name }) => name === corners?.dims[1]?.name);
  if (corners?.shape?.[0] !== 3 || dim < 0 || term.dims.at(-1)?.name !== "node" || dims.at(-1) !== -1) return undefined;
  return { dims: dims.with(-1, dim), corners: corners.path };
}

/** `levels` is the dataset that names the terms, and `levelDim` the field's dimension that it runs along. */
export async function layoutOf(
  field: Draft,
  neighbours: Neighbours,
  term: Dataset,
  levels: Dataset,
  levelDim: number,
): Promise<Layout> {
  const shape = term.shape ?? [];
  const plain = neighbours.match(shape, term.dims);
  if (plain) return { dims: plain };
  const dims = shape.map((size, at) => {
    const [shared] = neighbours.match([size], [term.dims[at]]) ?? [];
    return shared ?? staggeredDim(field, term.dims[at]?.name ?? "", size);
  });
  const layout = overTriangles(field, neighbours, term, dims) ?? { dims };
  if (layout.dims.every((dim, at) => dim >= 0 || shape[at] === 1)) return layout;
  const isTable = shape.length === 1 && /^nhy[mi]/.test(term.dims[0].name ?? "");
  const rows = isTable && (await rowsOfTable(neighbours, levels, shape[0]));
  if (rows) return { dims: [levelDim], rows };
  throw new DataError(`${term.path} (${formatShape(shape)}) does not fit ${field.path} (${formatShape(field.shape)})`);
}
