import { DataError, unlessFaulty } from "../model/errors.ts";
import type { Field, FrameName } from "../model/field.ts";
import { isGeographic, positionsOf, spanCoordinate } from "../model/field.ts";
import { ignores, ignoring } from "../model/ignoring.ts";
import { addNotes, type Noted } from "../model/note.ts";
import type { Numbers } from "../model/numbers.ts";
import type { Source } from "../model/source.ts";
import { describeField } from "./field.ts";
import { mappedLocator } from "./mapped.ts";
import type { Neighbours } from "./neighbours.ts";
import { compositeLocator } from "./odim-composite.ts";
import { placeOrWarn } from "./placing.ts";
import { wcsLocator } from "./wcs.ts";

/** Works out where the samples of a grid lie, for a file that gives a rule in place of positions. */
export interface Locator extends Noted {
  /** The dimensions that `locate` takes its indices along. They are one and the same for a list of points. */
  dims: [number, number];
  frame?: FrameName;
  locate(column: number, row: number): [longitude: number, latitude: number];
}

const adopted = new WeakMap<Field, Locator>();

function locatorOf(field: Field, neighbours: Neighbours): Locator | undefined {
  const mapped = mappedLocator(field, neighbours);
  if (mapped || field.shape.length < 2) return mapped;
  const stored = isGeographic(field) && positionsOf(field)?.[0].dims.length === 2;
  if (stored && !ignores(neighbours.source, "positions")) return undefined;
  return wcsLocator(neighbours) ?? compositeLocator(field, neighbours);
}

function adopt(field: Field, locator: Locator): void {
  const { dims, frame, notes = [] } = locator;
  adopted.set(field, locator);
  addNotes(field, ...notes);
  if (frame) field.frame = frame;
  // A dimension's own longitudes would come before the computed ones.
  for (const { coordinate } of frame ? [] : field.dims)
    if (coordinate?.role === "longitude" || coordinate?.role === "latitude") coordinate.role = undefined;
  const along = [...new Set(dims.toReversed())];
  for (const name of ["longitude", "latitude"] as const)
    field.auxiliary.unshift({
      ...spanCoordinate(name, 0, 1, [], "degrees"),
      path: field.path,
      role: name,
      dims: along,
      shape: along.map((dim) => field.shape[dim]),
      recipe: { by: "located", latitude: name === "latitude" },
    });
}

/** Gives a field the positions that follow from its grid mapping, WCS or radar header, or says why they cannot be had. */
export function adoptLocated(field: Field, neighbours: Neighbours): void {
  if (!field.shape.length || field.shape.includes(0) || ignores(neighbours.source, "grid-mapping")) return;
  const place = (): void => {
    const locator = locatorOf(field, neighbours);
    if (locator) adopt(field, locator);
  };
  // A line can be drawn without a place.
  if (field.shape.length < 2) unlessFaulty(place);
  else placeOrWarn(field, place);
}

export function locatedNumbers(source: Source, path: string, latitude: boolean): Numbers {
  const locator = adopted.get(describeField(ignoring(source, ["positions"]), path));
  if (!locator) throw new DataError(`${path} has no grid mapping`);
  return {
    numbers: ([rows, columns]) =>
      Float64Array.from({ length: rows.count * (columns?.count ?? 1) }, (_, i) => {
        const row = rows.start + Math.floor(i / (columns?.count ?? 1)) * rows.step;
        const column = columns ? columns.start + (i % columns.count) * columns.step : row;
        return locator.locate(column, row)[Number(latitude)];
      }),
  };
}
