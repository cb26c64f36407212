import type { Dataset, Source } from "../../model/source.ts";
import { plottablePartsOf } from "../variable/parts.ts";
import type { Restated } from "../variable/restated.ts";
import type { Variable } from "../variable/variable.ts";
import { asDraft, type Draft, type Findings, withFindings } from "./findings.ts";
import type { Neighbours } from "./neighbours.ts";

/** What one community's rules say of a dataset. Neither hook changes what it is given. */
export interface Convention {
  /** Before values are decoded: the dataset, with its packing, fill values or units under CF's names for them. */
  restate?(dataset: Restated, source: Source): Restated | Promise<Restated>;
  /** What it knows of the field, with its reasons. */
  describe?(field: Draft, neighbours: Neighbours): Findings;
}

export async function restatedBy(conventions: Convention[], source: Source, dataset: Dataset): Promise<Restated> {
  let restated: Restated = dataset;
  for (const { restate } of conventions) if (restate) restated = await restate(restated, source);
  return restated;
}

/** What conventions need of a variable to describe it. */
export type Described = Pick<Variable, "quantity" | "dataset" | "chunks">;

/** Its values over plain indices. */
function bareField({ quantity, dataset, chunks }: Described): Draft {
  const dims = quantity.shape.map((size, dim) => ({ name: dataset.dims[dim]?.name ?? `dim ${dim}`, size }));
  const parts = plottablePartsOf(dataset.type);
  return asDraft({ ...quantity, dataset: dataset.path, dims, auxiliary: [], chunks, parts });
}

export async function describedBy(
  conventions: Convention[],
  variable: Described,
  neighbours: Neighbours,
): Promise<Draft> {
  let field = bareField(variable);
  for (const { describe } of conventions) if (describe) field = withFindings(field, await describe(field, neighbours));
  const names = field.dims.flatMap(({ coordinate }, dim) =>
    coordinate && !variable.dataset.dims[dim]?.name ? [{ dim, name: coordinate.name.trim() }] : [],
  );
  return withFindings(field, names);
}
