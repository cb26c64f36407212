import { unlessFaulty } from "../model/errors.ts";
import type { Field } from "../model/field.ts";
import { isGeographic, positionsOf, spanCoordinate } from "../model/field.ts";
import { ignores } from "../model/ignoring.ts";
import { addNotes } from "../model/note.ts";
import type { Locator } from "./core/locator.ts";
import type { Neighbours } from "./core/neighbours.ts";
import { placeOrWarn } from "./core/placing.ts";
import { mappedLocator } from "./mapping/mapped.ts";
import { compositeLocator } from "./radar/odim-composite.ts";
import { wcsLocator } from "./wcs/wcs.ts";

export const adopted = new WeakMap<Field, Locator>();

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
