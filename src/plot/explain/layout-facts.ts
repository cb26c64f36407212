import { formatAddress } from "../../model/address.ts";
import type { FrameName } from "../../model/field.ts";
import type { Interval } from "../../model/transform.ts";
import { wrapDegrees } from "../../sphere/vector.ts";
import type { FieldData } from "../data/fields/field-data.ts";
import type { LayerData } from "../data/layer-data.ts";
import { onSphere, type Subject } from "../data/subject/subject.ts";
import { isShown } from "../layers/painting.ts";
import { formatNumber, tidy } from "../scales/format.ts";
import { leadOf, type Scene } from "../views/common/scene.ts";

const GEOMETRY_NAMES = {
  grid: "rectilinear",
  mesh: "curvilinear",
  cells: "mesh",
  points: "points",
  healpix: "healpix",
  sweep: "sweep",
} as const;
/** Finer than a metre, and coarser than the rounding of a float32. */
const EXTENT_DIGITS = 7;

/** What is drawn, and where it lies. */
export interface LayoutFacts {
  view: string;
  geometry?: (typeof GEOMETRY_NAMES)[keyof typeof GEOMETRY_NAMES];
  /** The label of each dimension that is held fixed. */
  slice: Record<string, string>;
  /** Each reduction and anomaly, in words. */
  computed?: string[];
  /** Of the samples' centres, or of a mesh's nodes, in degrees. Longitudes run from west to east, so they pass 180 across the date line. */
  extent?: { longitude: Interval; latitude: Interval };
  frame?: FrameName;
  /** Where there are several: each that is shown, in the order of drawing. */
  layers?: LayerFacts[];
}

interface LayerFacts extends Omit<LayoutFacts, "view" | "layers"> {
  /** With the slice that is drawn. */
  address?: string;
  /** Where it is not the lead's. */
  file?: string;
  draw: string;
  /** It has nothing for the date on show. */
  absent?: boolean;
}

function extentOf({ x, y, subject }: FieldData): LayoutFacts["extent"] {
  const geographic = onSphere(subject) || (x.role === "longitude" && y.role === "latitude");
  if (!geographic || !(y.extent[0] <= y.extent[1])) return undefined;
  const [west, east] = x.extent;
  const turns = 360 * Math.round((wrapDegrees(west, subject.field.geometry.surface === "sky" ? 0 : -180) - west) / 360);
  const shift = east - west >= 359 ? 0 : turns;
  const rounded = (ends: number[]): Interval => ends.map((end) => tidy(end, EXTENT_DIGITS)) as Interval;
  return { longitude: rounded([west + shift, east + shift]), latitude: rounded(y.extent) };
}

/** Of a layer's first dataset. */
function sliceFactsOf({ subjects: [subject], fields: [data] }: LayerData): Omit<LayoutFacts, "view"> {
  if (!subject) return { slice: {} };
  const { field, held, dated, spans = [], sweep, computed } = subject;
  return {
    geometry: sweep ? "sweep" : GEOMETRY_NAMES[data?.kind ?? "grid"],
    slice: Object.fromEntries([
      ...(dated ? [[dated.name, dated.text]] : []),
      ...held.map(({ dim, text }) => [field.dims[dim].name, text]),
      ...spans.map(({ name, text }) => [name, text]),
      ...(sweep ? [["sweep", sweep.label]] : []),
    ]),
    computed: computed?.map(({ text }) => text),
    extent: data && extentOf(data),
    frame: field.geometry.frame,
  };
}

function layerFactsOf(layer: LayerData): LayerFacts {
  const [subject]: (Subject | undefined)[] = layer.subjects;
  return {
    address: subject && formatAddress(subject.address),
    file: layer.origin,
    draw: layer.lines ? "lines" : layer.view.draw,
    absent: subject?.absent,
    ...sliceFactsOf(layer),
  };
}

export function layoutFactsOf(scene: Scene): LayoutFacts {
  const layers = scene.layers.length > 1 ? scene.layers.filter(isShown).map(layerFactsOf) : undefined;
  return { view: scene.kind, ...sliceFactsOf(leadOf(scene)), ...(layers && { layers }) };
}

/** The facts in words, each with one or more items. */
export function layoutLines({
  view,
  geometry,
  slice,
  computed = [],
  extent,
  frame,
  layers = [],
}: LayoutFacts): [label: string, items: string[]][] {
  const held = Object.entries(slice).map(([name, label]) => `${name} = ${label}`);
  const spans = Object.entries(extent ?? {}).map(
    ([name, ends]) => `${name.slice(0, 3)} ${ends.map((end) => `${formatNumber(end)}°`).join(" to ")}`,
  );
  const lines = {
    View: [view],
    Geometry: geometry ? [geometry] : [],
    Computed: computed,
    Slice: held,
    Extent: spans,
    Frame: frame ? [frame] : [],
    Layers: layers.map(({ address = "formulas", file, draw }) => `${address}${file ? ` of ${file}` : ""} as ${draw}`),
  };
  return Object.entries(lines).filter(([, items]) => items.length);
}
