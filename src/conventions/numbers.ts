// The values of the recipes that conventions give to fields and coordinates.

import { DataError } from "../model/errors.ts";
import { ignoring } from "../model/ignoring.ts";
import type { Numbers } from "../model/numbers.ts";
import type { Source } from "../model/source.ts";
import { draftField } from "./field.ts";
import { gatheringOf } from "./gathering/gathering.ts";
import { ungatheredNumbers } from "./gathering/ungathered-numbers.ts";
import { neighboursOf, openVariable } from "./open.ts";
import { partedRays } from "./radar/ragged-rays.ts";

export async function locatedNumbers(source: Source, path: string, latitude: boolean): Promise<Numbers> {
  const field = await draftField(ignoring(source, ["positions"]), path);
  const { locator, shape } = field.locator ? field : (field.regrouped ?? field);
  if (!locator) throw new DataError(`${path} has no grid mapping`);
  const locate = (await locator.readAll?.()) ?? locator.locate;
  return {
    shape: [...new Set(locator.dims.toReversed())].map((dim) => shape[dim]),
    // A list of points has one dimension, which serves as both.
    async numbers([rows, columns]) {
      const width = columns?.count ?? 1;
      return Float64Array.from({ length: rows.count * width }, (_, i) => {
        const row = rows.start + Math.floor(i / width) * rows.step;
        const column = columns ? columns.start + (i % width) * columns.step : row;
        return locate(column, row)[Number(latitude)];
      });
    },
  };
}

export async function rayNumbers(source: Source, path: string): Promise<Numbers> {
  const points = await openVariable(source, { path });
  return partedRays(points, neighboursOf(source, points.dataset, points.quantity.shape));
}

/** `input` has the shape of the gathered dataset at `path`. */
export async function spreadNumbers(source: Source, path: string, input: Numbers): Promise<Numbers> {
  const { dataset } = await openVariable(source, { path });
  const gathering = gatheringOf(neighboursOf(source, dataset, input.shape));
  if (!gathering) throw new DataError(`${path} was not compressed by gathering`);
  return ungatheredNumbers(source, input, gathering);
}
