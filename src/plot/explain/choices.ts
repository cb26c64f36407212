// The reasons for what the picture itself chose, as opposed to what the file's conventions say.

import { formatAddress } from "../../model/address.ts";
import type { Coordinate } from "../../model/field.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { keepsStoredValues } from "../../model/recipe.ts";
import type { Subject } from "../data/subject/subject.ts";
import type { LayerView } from "../document/view.ts";

function axisSource({ field }: Subject, coordinate: Coordinate | undefined, dim: number | undefined): string {
  if (!coordinate) return dim === undefined ? "" : `the indices of ${field.dims[dim].name}`;
  const stored = keepsStoredValues(coordinate.recipe);
  return stored ? formatAddress(coordinate) : `the computed ${coordinate.name}`;
}

function axesNotes(subject: Subject): Note[] {
  const { needs, geometry, plan, x, y } = subject;
  if (needs.form === "table" || geometry === "healpix" || geometry === "cells") return [];
  const sources = [axisSource(subject, x, plan.xDim), needs.form === "series" ? "" : axisSource(subject, y, plan.yDim)];
  return [reason(`axes: ${sources.filter(Boolean).join(" and ")}`)];
}

export function choiceNotes(view: LayerView, subject: Subject): Note[] {
  const skipped = subject.address.index === undefined && subject.held.some(({ index }) => index > 0);
  return [
    ...(subject.computed ?? []).map(({ text }) => reason(`computed, as asked: ${text}`)),
    ...axesNotes(subject),
    ...(skipped && !subject.sweep && !subject.x?.index ? [reason("slice: the first that is not blank")] : []),
    ...(view.convertUnits && !view.difference ? [warning("no units are converted, since no file is subtracted")] : []),
    ...(view.align && !view.difference && !view.formulas.length
      ? [warning("nothing is aligned, since there is neither a difference nor a formula")]
      : []),
    ...(view.raw ? [reason("raw values: no convention is applied")] : []),
    ...(view.ignore.length ? [reason(`ignored, as asked: ${view.ignore.join(", ")}`)] : []),
  ];
}
