import { type Address, formatAddress, pickRange } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import type { Coordinate, Dimension, Field } from "../../../model/field.ts";
import type { Recipe } from "../../../model/recipe.ts";
import { countsOf, product, type Selection, single } from "../../../model/selection.ts";
import type { Reader, Slice } from "../../../reader/protocol.ts";
import { evenTime } from "../../../time/axis-time.ts";
import type { ViewKind } from "../../document/settings.ts";
import { firstPart, kindOf } from "../../views/choice.ts";
import type { LoadContext } from "../cache/context.ts";
import type { Geometry } from "./geometry.ts";
import { geometryOf } from "./geometry.ts";
import { coordinateSlice, coordinateTexts, indexTexts, tellingCoordinate } from "./index-texts.ts";
import { heldDims, type Plan, planOf, selectionOf } from "./plan.ts";
import { radarDate } from "./radar-date.ts";

export { coordinateSlice, indexTexts };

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
  /** The date of the slice, where no dimension gives it: a scalar time, or the time that a forecast is valid for. */
  dated?: { name: string; text: string };
}

export function sliceOf({ field, raw }: Pick<Subject, "field" | "raw">, selection: Selection): Slice {
  return { address: { path: field.path, recipe: field.recipe }, raw, selection: [...selection] };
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

/** Dates in digits jump from 197912 to 198001, so an axis takes them as a count of days. */
function alongAxis(coordinate: Coordinate | undefined): Coordinate | undefined {
  if (coordinate?.time?.kind !== "digits") return coordinate;
  return { ...coordinate, time: evenTime(coordinate.time), bounds: undefined, recipe: { by: "dated" } };
}

function heldTexts(reader: Reader, field: Field, dim: number, selection: Selection): Promise<string[] | undefined> {
  const coordinate = tellingCoordinate(field.dims[dim]);
  return coordinate ? coordinateTexts(reader, coordinate, selection) : indexTexts(reader, field, dim, selection[dim]);
}

async function dateOfSlice(reader: Reader, { auxiliary }: Field, selection: Selection): Promise<Subject["dated"]> {
  const time = auxiliary.find(({ role, time }) => role === "time" && time);
  if (!time || time.dims.some((dim) => selection[dim].count !== 1)) return undefined;
  const [text] = await coordinateTexts(reader, time, selection);
  return { name: time.name.trim(), text };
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
    const texts = await heldTexts(cached, field, dim, selection).catch(() => undefined);
    return { dim, index: selection[dim].start, text: texts?.[0] ?? String(selection[dim].start) };
  });
  const dated = async () =>
    (await radarDate(cached, geometry.field ?? field, selection, geometry.sweep)) ??
    dateOfSlice(cached, field, selection);
  return {
    address,
    raw,
    field,
    complex,
    kind: shown,
    ...geometry,
    x: alongAxis(geometry.x),
    y: alongAxis(geometry.y),
    plan,
    held: await Promise.all(held),
    dated: await dated().catch(() => undefined),
  };
}

function heldName(dimension: Dimension): string {
  const { name, coordinate, labels } = dimension;
  if (!coordinate || (labels && !tellingCoordinate(dimension))) return name;
  // A coordinate that also varies along an axis has no one value here, so the text is an index.
  return `${coordinate.name.trim()}${coordinate.dims.length > 1 ? " (index)" : ""}`;
}

/** Such as "time = 2001-01-16, level = 500 hPa". */
export function heldText({ field, held, dated, x, sweep }: Subject): string {
  if (sweep) return [sweep.label, dated?.text].filter(Boolean).join(", ");
  if (x?.path === field.path && x.index) return "";
  const telling = held.filter(
    ({ dim }) => field.shape[dim] > 1 || field.dims[dim].coordinate || field.dims[dim].labels,
  );
  const named = telling.map(({ dim, text }) => ({ name: heldName(field.dims[dim]), text }));
  return [...named, ...(dated ? [dated] : [])].map(({ name, text }) => `${name} = ${text}`).join(", ");
}
