// Values on a mesh's faces, or on their nodes.

import { faceAt, faceCentre, nearestNodeOf } from "../../../mesh/cell-locate.ts";
import { type CellMesh, nodePosition, valueIndexOf } from "../../../mesh/cell-mesh.ts";
import { cellValueAt } from "../../../mesh/cell-values.ts";
import type { CellData } from "../../data/fields/cell-data.ts";
import type { Point } from "../../drawing/marks.ts";
import { peakNear } from "../../sampling/cell-shown.ts";
import type { Viewing } from "../../sampling/fineness.ts";
import type { CellSampler } from "../../sampling/sampler.ts";
import type { Space } from "../../spaces/space.ts";
import type { ValuePlaces } from "./plotted-cells.ts";

export function facePlaces(mesh: CellMesh, { values, merging }: CellData): ValuePlaces {
  const onFaces = mesh.location === "face";
  const middleOf = (item: number): Point | undefined => (onFaces ? faceCentre : nodePosition)(mesh, item);
  // The peaks under the pointer are those that were drawn.
  const drawn = new WeakMap<Space, [CellSampler, Viewing]>();
  const itemUnder = (point: Point, space: Space): number | undefined => {
    const drawing = merging?.peaks ? drawn.get(space) : undefined;
    const peak = drawing && peakNear(...drawing, point);
    if (peak !== undefined) return peak;
    const face = faceAt(mesh, point);
    return face === undefined || onFaces ? face : nearestNodeOf(mesh, face, point);
  };
  return {
    samplers(interpolation, viewing) {
      const sampler: CellSampler = { kind: "cells", mesh, values, interpolation, merging };
      drawn.set(viewing.space, [sampler, viewing]);
      return [sampler];
    },
    valueAt: (point) => cellValueAt(mesh, values, point, "linear"),
    valueUnder(point, space) {
      const item = itemUnder(point, space);
      const position = item === undefined ? -1 : valueIndexOf(mesh, item);
      return item === undefined || position < 0 ? undefined : { position, at: middleOf(item) ?? point };
    },
    placeOf(position) {
      const item = mesh.valueIndices?.indexOf(position) ?? position;
      return item < 0 ? undefined : middleOf(item);
    },
  };
}
