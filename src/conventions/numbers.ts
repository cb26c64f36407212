// The values of the recipes that conventions give to fields and coordinates.

import { DataError } from "../model/errors.ts";
import { ignoring } from "../model/ignoring.ts";
import type { Numbers } from "../model/numbers.ts";
import type { Source } from "../model/source.ts";
import { describeField } from "./field.ts";
import { adopted } from "./located.ts";
import { neighboursOf, openVariable } from "./open.ts";
import { partedRays } from "./radar/ragged-rays.ts";

export function locatedNumbers(source: Source, path: string, latitude: boolean): Numbers {
  const field = describeField(ignoring(source, ["positions"]), path);
  const locator = adopted.get(field);
  if (!locator) throw new DataError(`${path} has no grid mapping`);
  return {
    shape: [...new Set(locator.dims.toReversed())].map((dim) => field.shape[dim]),
    numbers: ([rows, columns]) =>
      Float64Array.from({ length: rows.count * (columns?.count ?? 1) }, (_, i) => {
        const row = rows.start + Math.floor(i / (columns?.count ?? 1)) * rows.step;
        const column = columns ? columns.start + (i % columns.count) * columns.step : row;
        return locator.locate(column, row)[Number(latitude)];
      }),
  };
}

export function rayNumbers(source: Source, path: string): Numbers {
  const points = openVariable(source, { path });
  return partedRays(points, neighboursOf(source, points.dataset, points.quantity.shape));
}
