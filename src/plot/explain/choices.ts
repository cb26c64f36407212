// The reasons for what the picture itself chose, as opposed to what the file's conventions say.
import { formatAddress } from "../../model/address.ts";
import type { Coordinate } from "../../model/field.ts";
import { isGeographic } from "../../model/field.ts";
import { type Note, reason } from "../../model/note.ts";
import type { Subject } from "../data/subject/subject.ts";
import type { View } from "../document/settings.ts";

function whyTable({ field }: Subject): string {
  if (!field.numeric) return "its elements are no numbers";
  if (field.shape.includes(0)) return "it has no elements";
  return field.time ? "its values are dates" : "it is a single value";
}

function whyHeatmap({ field, complex }: Subject): string {
  if (complex) return "its values are complex";
  if (field.image) return "it is an image";
  if (field.categories) return "its values have names";
  return field.display === "spectrogram" ? "the file calls it a spectrogram" : "nothing lies between its samples";
}

function whyLine({ field, plan }: Subject): string {
  if (plan.yDim === undefined) return `it runs along ${field.dims[plan.xDim ?? 0].name}`;
  return field.display === "series" ? "the file calls it a series" : "it is a few series";
}

function whyKind(view: View, subject: Subject): string {
  const { kind, field, geometry } = subject;
  if (view.view) return "that was asked for";
  if (kind === "table") return whyTable(subject);
  if (kind === "heatmap") return whyHeatmap(subject);
  if (kind === "line") return whyLine(subject);
  if (kind === "polar") return "it is a radar's sweep";
  if (kind === "contour") return geometry === "points" ? "its points have positions" : "it varies over two dimensions";
  if (view.projection || view.frame || view.dataFrame) return "a projection or a frame was asked for";
  if (geometry === "healpix") return "it is a HEALPix map";
  return kind === "map" && isGeographic(field) ? "it has longitudes and latitudes" : "it has positions on the sky";
}

function axisSource({ field }: Subject, coordinate: Coordinate | undefined, dim: number | undefined): string {
  if (!coordinate) return dim === undefined ? "" : `the indices of ${field.dims[dim].name}`;
  const stored = !coordinate.recipe || coordinate.recipe.by === "scaled";
  return stored ? formatAddress(coordinate) : `the computed ${coordinate.name}`;
}

function axesNotes(subject: Subject): Note[] {
  const { kind, geometry, plan, x, y } = subject;
  if (kind === "table" || geometry === "healpix") return [];
  const sources = [axisSource(subject, x, plan.xDim), kind === "line" ? "" : axisSource(subject, y, plan.yDim)];
  return [reason(`axes: ${sources.filter(Boolean).join(" and ")}`)];
}

export function choiceNotes(view: View, subject: Subject): Note[] {
  const skipped = subject.address.index === undefined && subject.held.some(({ index }) => index > 0);
  return [
    reason(`view: ${subject.kind}, since ${whyKind(view, subject)}`),
    ...axesNotes(subject),
    ...(skipped && !subject.sweep && !subject.x?.index ? [reason("slice: the first that is not blank")] : []),
    ...(view.raw ? [reason("raw values: no convention is applied")] : []),
    ...(view.ignore.length ? [reason(`ignored, as asked: ${view.ignore.join(", ")}`)] : []),
  ];
}
