import { type Address, formatAddress, pickRange } from "../../model/address.ts";
import { type Datum, datumText } from "../../model/datum.ts";
import { DataError } from "../../model/errors.ts";
import type { Coordinate, Dimension, Field } from "../../model/field.ts";
import type { Recipe } from "../../model/recipe.ts";
import { countsOf, product, type Range, type Selection, single, whole } from "../../model/selection.ts";
import type { Reader, Slice } from "../../reader/protocol.ts";
import { formatNumber } from "../ticks/format.ts";
import { shortTime } from "../ticks/time-ticks.ts";
import { firstPart, kindOf } from "../view/kinds.ts";
import { coordinateSelection, heldDims, type Plan, planOf, selectionOf } from "../view/plan.ts";
import type { ViewKind } from "../view/settings.ts";
import type { LoadContext } from "./context.ts";
import type { Geometry } from "./geometry.ts";
import { geometryOf } from "./geometry.ts";

const MAX_SCANNED_SLICE = 2 ** 19;
const MAX_SCANNED_SLICES = 16;

/** One dataset in a view, with all that is known of it before its values are read. */
export interface Subject extends Geometry {
  address: Address;
  raw: boolean;
  field: Field;
  kind: ViewKind;
  /** The dataset is complex, and no part of it was picked. */
  complex: boolean;
  /** Where each other dimension is held, in words. */
  held: { dim: number; index: number; text: string }[];
}

export function sliceOf({ field, raw }: Pick<Subject, "field" | "raw">, selection: Selection): Slice {
  return { address: { path: field.path, recipe: field.recipe }, raw, selection: [...selection] };
}

export function coordinateSlice(coordinate: Coordinate, selection: Selection): Slice {
  const { path, index, recipe } = coordinate;
  return { address: { path, index, recipe }, raw: false, selection: coordinateSelection(coordinate, selection) };
}

function coordinateText(datum: Datum, { time, units, role }: Coordinate): string {
  if (datum === null) return "missing";
  if (time && typeof datum === "string") return shortTime(datum);
  if (typeof datum === "number" && (role === "longitude" || role === "latitude")) return `${formatNumber(datum, 8)}°`;
  return [typeof datum === "number" ? formatNumber(datum, 8) : datumText(datum), units].filter(Boolean).join(" ");
}

/** What the indices along a dimension stand for: their labels, else their coordinates. Undefined where there are neither. */
export async function indexTexts(
  reader: Reader,
  field: Field,
  dim: number,
  range: Range,
): Promise<string[] | undefined> {
  const { labels, coordinate } = field.dims[dim];
  if (labels) {
    const { shape, type } = await reader("field", { path: labels, raw: true });
    const along = shape.length - (type.class === "char" ? 2 : 1);
    const selection = shape.map((size, i) => (i === along ? range : i < along ? single(0) : whole(size)));
    return (await reader("data", { address: { path: labels }, raw: false, selection })).map((label) =>
      datumText(label).trim(),
    );
  }
  if (coordinate?.dims.length !== 1) return undefined;
  const data = await reader(
    "data",
    coordinateSlice(
      coordinate,
      field.shape.map(() => range),
    ),
  );
  return data.map((datum) => coordinateText(datum, coordinate));
}

/** The first slice is often blank or all zeros, as at the edge of an instrument's field of view. Where that is cheap to see, a later one is taken. */
async function firstFilledSlice(
  { remember, reader, view: { raw } }: LoadContext,
  field: Field,
  plan: Plan,
  kind: ViewKind,
): Promise<Plan> {
  const dim = heldDims(field, plan, kind).findLast((held) => field.shape[held] > 1);
  if (dim === undefined || product(countsOf(selectionOf(plan))) > MAX_SCANNED_SLICE) return plan;
  const holding = (index: number): Plan => ({
    ...plan,
    picks: plan.picks.with(dim, { ...pickRange(single(index)), dropped: true }),
  });
  const scan = async (): Promise<number> => {
    let zeros: number | undefined;
    for (let index = 0; index < Math.min(field.shape[dim], MAX_SCANNED_SLICES); index++) {
      const values = await reader("numbers", sliceOf({ field, raw }, selectionOf(holding(index))));
      if (values.some((value) => value > 0 || (!field.log && value < 0))) return index;
      if (!field.log && values.includes(0)) zeros ??= index;
    }
    return zeros ?? 0;
  };
  const index = await remember(["first slice", field.path, field.recipe, raw, plan], scan).catch(() => 0);
  return index ? holding(index) : plan;
}

export async function loadSubject(
  context: LoadContext,
  asked: Address,
  kind?: ViewKind,
  recipe?: Recipe,
): Promise<Subject> {
  const { view, cached } = context;
  const { raw } = view;
  const stored = await cached("field", { path: asked.path, raw });
  const path = (kind ?? view.view) === "table" && !recipe ? stored.path : firstPart(stored, kind ?? view.view);
  const field = await cached("field", { path, raw, recipe });
  const complex = stored.type.class === "complex" && !recipe;
  const address = { ...asked, path: field.path };
  const natural = kindOf(view, field, address);
  const shown =
    kind ?? (complex && natural === "contour" && !view.view && view.levels.by === "auto" ? "heatmap" : natural);
  if (shown !== "table" && !field.numeric)
    throw new DataError(
      `${formatAddress(address)} holds no numbers to plot${field.parts.length ? `; pick a part, such as ${field.dataset}.${field.parts[0]}` : ""}`,
    );
  const geometry = await geometryOf(context, shown, field, planOf(view, shown, field, address));
  const unasked = asked.index === undefined && shown !== "table" && !geometry.x?.index;
  const plan = unasked ? await firstFilledSlice(context, field, geometry.plan, shown) : geometry.plan;
  const selection = selectionOf(plan);
  const held = heldDims(field, plan, shown).map(async (dim) => {
    // A coordinate that cannot be read must not cost the picture.
    const texts = await indexTexts(cached, field, dim, selection[dim]).catch(() => undefined);
    return { dim, index: selection[dim].start, text: texts?.[0] ?? String(selection[dim].start) };
  });
  return {
    address,
    raw,
    field,
    complex,
    kind: shown,
    ...geometry,
    plan,
    held: await Promise.all(held),
  };
}

/** Such as "time = 2001-01-16, level = 500 hPa". */
export function heldText({ field, held, x, sweep }: Subject): string {
  if (sweep) return sweep.label;
  if (x?.path === field.path && x.index) return "";
  const telling = held.filter(({ dim }) => field.shape[dim] > 1 || field.dims[dim].coordinate);
  const nameOf = ({ name, coordinate, labels }: Dimension): string => {
    // A coordinate that also varies along an axis has no one value here, so the text is an index.
    const varies = coordinate && coordinate.dims.length > 1 && !labels;
    return `${coordinate?.name.trim() ?? name}${varies ? " (index)" : ""}`;
  };
  return telling.map(({ dim, text }) => `${nameOf(field.dims[dim])} = ${text}`).join(", ");
}
