import { gridOf } from "../../conventions/grid-file/grid.ts";
import { matchOf, misfitOf } from "../../conventions/grid-file/matching.ts";
import { extentsOf } from "../../conventions/grid-file/position.ts";
import { splitPart } from "../../conventions/variable/parts.ts";
import { DataError } from "../../model/errors.ts";
import type { Files } from "../../model/files.ts";
import { describeDataset } from "../../model/source.ts";
import type { GridFit, Params } from "../protocol.ts";

export async function gridFit({ path }: Params<"gridFit">, { source }: Files): Promise<GridFit> {
  const grid = gridOf(source);
  if (!grid) throw new DataError("the file has no grid file");
  const dataset = describeDataset(source, splitPart(source, path)?.node ?? path);
  const match = await matchOf(source, dataset.path);
  const holdsGrid = grid.sites.length + grid.faults.length > 0;
  if (!match) return { holdsGrid, fault: (await misfitOf(grid, dataset)).message };
  return { holdsGrid, dims: match.dims.map((dim) => extentsOf(dataset)[dim]), fault: match.foreign };
}
