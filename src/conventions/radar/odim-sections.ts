// ODIM's products over height: cross-sections and profiles.

import { textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import { type Coordinate, spanCoordinate } from "../../model/field.ts";
import { reason } from "../../model/note.ts";
import { childPath, parentPath } from "../../model/path.ts";
import { findDataset } from "../../model/source.ts";
import type { Draft, Finding } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { finiteNumber, misfit, type Odim, odimOf } from "./odim.ts";
import { cellCentres } from "./radar-axes.ts";

const heights = (size: number, ends: number[]): Coordinate => ({
  ...spanCoordinate("height", 0, size, ends, "m"),
  role: "vertical",
});

export const isCrossSection = ({ object, product }: Odim): boolean =>
  object === "XSEC" || product === "XSEC" || product === "RHI";

export function crossSectionAxes(field: Draft, odim: Odim): Finding[] {
  const fault = misfit(odim, field.shape, ["ysize", "xsize"]);
  if (fault) throw new DataError(fault);
  const [rows, columns] = field.shape;
  const [width, bottom, top] = ["xscale", "minheight", "maxheight"].map((name) => finiteNumber(odim.where, name));
  if (!width || bottom === undefined || top === undefined || top <= bottom)
    throw new DataError("the cross-section lacks a sound where/xscale, minheight or maxheight");
  return [
    { dim: 0, coordinate: heights(rows, cellCentres(top, (bottom - top) / rows, rows)) },
    { dim: 1, coordinate: spanCoordinate("distance", 1, columns, cellCentres(0, width, columns), "m") },
    reason("axes: by where/xscale, minheight and maxheight, with the first row at the top"),
  ];
}

/** The quantity HGHT, from among the profile's others. */
async function storedHeights(neighbours: Neighbours): Promise<Coordinate | undefined> {
  const { source, group, shape } = neighbours;
  const found = neighbours
    .members(parentPath(group))
    .flatMap((member) => (member === group ? [] : (findDataset(source, childPath(member, "data")) ?? [])))
    .find((other) => textOf(odimOf(source, other)?.values ?? other, "quantity") === "HGHT");
  const index = shape.length === 2 ? ":,0" : undefined;
  const coordinate = await neighbours.coordinate(found && { path: found.path, index }, [0]);
  return coordinate && { ...coordinate, name: "height", role: "vertical" };
}

export async function profileAxes(field: Draft, odim: Odim, neighbours: Neighbours): Promise<Finding[]> {
  const [levels] = field.shape;
  const [interval, bottom] = ["interval", "minheight"].map((name) => finiteNumber(odim.where, name));
  const layered = interval && bottom !== undefined && !misfit(odim, field.shape, ["levels"]);
  const even = layered ? heights(levels, cellCentres(bottom, interval, levels)) : undefined;
  const coordinate = even ?? (await storedHeights(neighbours));
  if (!coordinate) return [];
  const by = even ? "the middles of the layers, by where/minheight and interval" : `${coordinate.path}, which is HGHT`;
  return [{ dim: 0, coordinate }, reason(`height: ${by}`)];
}
