import { type FrameName, frameOfField } from "../../model/field.ts";
import type { Interval } from "../../model/transform.ts";
import { wrapDegrees } from "../../sphere/vector.ts";
import type { ViewKind } from "../document/settings.ts";
import type { FieldData, Scene } from "../load.ts";
import { formatNumber, tidy } from "../scales/format.ts";
import { liesOnSky, onSphere } from "../views/choice.ts";

const GEOMETRY_NAMES = { grid: "rectilinear", mesh: "curvilinear", points: "points", healpix: "healpix" } as const;
/** Finer than a metre, and coarser than the rounding of a float32. */
const EXTENT_DIGITS = 7;

/** What is drawn, and where it lies. */
export interface LayoutFacts {
  view: ViewKind;
  geometry?: (typeof GEOMETRY_NAMES)[keyof typeof GEOMETRY_NAMES] | "sweep";
  /** The label of each dimension that is held fixed. */
  slice: Record<string, string>;
  /** Of the samples' centres, in degrees. Longitudes run from west to east, so they pass 180 across the date line. */
  extent?: { longitude: Interval; latitude: Interval };
  frame?: FrameName;
}

function extentOf({ x, y, subject }: FieldData): LayoutFacts["extent"] {
  const geographic = onSphere(subject.kind) || (x.role === "longitude" && y.role === "latitude");
  if (!geographic || !(y.extent[0] <= y.extent[1])) return undefined;
  const [west, east] = x.extent;
  const turns = 360 * Math.round((wrapDegrees(west, liesOnSky(subject.field) ? 0 : -180) - west) / 360);
  const shift = east - west >= 359 ? 0 : turns;
  const rounded = (ends: number[]): Interval => ends.map((end) => tidy(end, EXTENT_DIGITS)) as Interval;
  return { longitude: rounded([west + shift, east + shift]), latitude: rounded(y.extent) };
}

/** Of a scene's first dataset. */
export function layoutFactsOf(scene: Scene): LayoutFacts {
  const [subject] = scene.subjects;
  if (!subject) return { view: scene.kind, slice: {} };
  const { field, held, dated, sweep } = subject;
  const data = "fields" in scene ? scene.fields[0] : undefined;
  return {
    view: scene.kind,
    geometry: sweep ? "sweep" : GEOMETRY_NAMES[data?.kind ?? "grid"],
    slice: Object.fromEntries([
      ...(dated ? [[dated.name, dated.text]] : []),
      ...held.map(({ dim, text }) => [field.dims[dim].name, text]),
      ...(sweep ? [["sweep", sweep.label]] : []),
    ]),
    extent: data && extentOf(data),
    frame: frameOfField(field),
  };
}

/** The facts in words, each with one or more items. */
export function layoutLines({ view, geometry, slice, extent, frame }: LayoutFacts): [label: string, items: string[]][] {
  const held = Object.entries(slice).map(([name, label]) => `${name} = ${label}`);
  const spans = Object.entries(extent ?? {}).map(
    ([name, ends]) => `${name.slice(0, 3)} ${ends.map((end) => `${formatNumber(end)}°`).join(" to ")}`,
  );
  const lines = {
    View: [view],
    Geometry: geometry ? [geometry] : [],
    Slice: held,
    Extent: spans,
    Frame: frame ? [frame] : [],
  };
  return Object.entries(lines).filter(([, items]) => items.length);
}
