// Which dimensions of stations, tracks and profiles a picture runs along.

import type { Field } from "../../../model/field.ts";
import type { Needs } from "./needs.ts";

/** The dimensions of a section through profiles, if those among `open` make one. */
export function sectionDims({ features }: Field, open: number[]): [x: number, y: number] | undefined {
  const { feature = -1, step = -1, level = -1 } = features ?? {};
  const across = [step, feature].find((dim) => open.includes(dim));
  return across !== undefined && open.includes(level) ? [across, level] : undefined;
}

/** The samples are drawn where they lie, and not over their dimensions. */
export function liesAtPositions(needs: Needs, field: Field, open: number[]): boolean {
  if (!field.features || !field.geometry.positions || needs.form !== "field" || needs.space === "polar") return false;
  if (needs.space === "sphere" || needs.overDegrees) return true;
  const isPlaced = field.geometry.dims.some((dim) => open.includes(dim));
  return isPlaced && !needs.alongTime && needs.samples !== "cells" && !sectionDims(field, open);
}

/** For x and y, among the `open` dimensions; undefined where the usual choice serves. */
export function featureDims(needs: Needs, field: Field, open: number[]): (number | undefined)[] | undefined {
  if (!field.features || needs.form === "table" || needs.space === "polar") return undefined;
  if (liesAtPositions(needs, field, open)) {
    const [x, y] = field.geometry.dims.filter((dim) => open.includes(dim)).sort((a, b) => b - a);
    return [x, y];
  }
  return needs.form === "field" ? sectionDims(field, open) : undefined;
}

/** A line through profiles runs along their levels, unless it must run along time. */
export function profileDim({ features }: Field, open: number[], { alongTime }: Needs): number | undefined {
  return alongTime ? undefined : open.find((dim) => dim === features?.level);
}
