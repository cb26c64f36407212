import { formatAddress } from "../../../model/address.ts";
import { DataError, unlessFaulty } from "../../../model/errors.ts";
import type { Coordinate, Dimension, Field } from "../../../model/field.ts";
import { countsOf, product, type Selection } from "../../../model/selection.ts";
import type { Reader, Slice } from "../../../reader/protocol.ts";
import { evenTime } from "../../../time/axis-time.ts";
import type { Transforms } from "../../sampling/placement.ts";
import type { LoadContext } from "../cache/context.ts";
import { featurePhrases, type Phrase } from "./feature-phrases.ts";
import { sliceGeometryOf } from "./geometry.ts";
import { coordinateTexts, indexTexts, tellingCoordinate } from "./index-texts.ts";
import type { Needs } from "./needs.ts";
import { type OpenedField, partPath } from "./opened-field.ts";
import { heldAt, heldDims, type Plan, planOf, selectionOf } from "./plan.ts";
import { radarDate } from "./radar-date.ts";
import type { SliceGeometry } from "./slice-geometry.ts";

const MAX_SCANNED_SLICE = 2 ** 19;
const MAX_SCANNED_SLICES = 16;

/** One dataset in a view, with all that is known of it before its values are read. */
export interface Subject extends SliceGeometry, OpenedField {
  field: Field;
  raw: boolean;
  needs: Needs;
  /** Where each other dimension is held, in words. */
  held: { dim: number; index: number; text: string }[];
  /** The date of the slice, where no dimension gives it: a scalar time, or the time that a forecast is valid for. */
  dated?: { name: string; text: string };
  /** Of a layer that has only one level, and no dimension for it. */
  level?: { name: string; text: string };
  /** Of observations: the name of a single feature, and what the times and levels of the samples span. */
  spans?: Phrase[];
  /** It has nothing for the date on show, so it is not drawn. */
  absent?: boolean;
  /** The scales of the plane that it is laid over, where another dataset sets them. */
  scales?: Transforms;
}

export function sliceOf({ field, raw }: Pick<Subject, "field" | "raw">, selection: Selection): Slice {
  return { address: { path: field.path, recipe: field.recipe }, raw, selection: [...selection] };
}

/** The first slice is often blank or all zeros, as at the edge of an instrument's field of view. Where that is cheap to see, a later one is taken. */
async function firstFilledSlice(
  { remember, cached, view: { raw } }: LoadContext,
  field: Field,
  plan: Plan,
  needs: Needs,
): Promise<Plan> {
  const dim = heldDims(field, plan, needs).findLast((held) => field.shape[held] > 1);
  if (dim === undefined || product(countsOf(selectionOf(plan))) > MAX_SCANNED_SLICE) return plan;
  const holding = (index: number): Plan => ({ ...plan, picks: plan.picks.with(dim, heldAt(index)) });
  const scan = async (): Promise<number> => {
    let zeros: number | undefined;
    for (let index = 0; index < Math.min(field.shape[dim], MAX_SCANNED_SLICES); index++) {
      const values = await cached("numbers", sliceOf({ field, raw }, selectionOf(holding(index))));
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
  return {
    ...coordinate,
    time: evenTime(coordinate.time),
    bounds: undefined,
    recipe: { by: "dated", of: coordinate.recipe },
  };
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

export function checkNumeric({ address, field }: OpenedField): void {
  if (field.numeric) return;
  const hint = field.parts.length ? `; pick a part, such as ${partPath({ path: field.dataset }, field.parts[0])}` : "";
  throw new DataError(`${formatAddress(address)} holds no numbers to plot${hint}`);
}

export async function loadSubject(context: LoadContext, opened: OpenedField, needs: Needs): Promise<Subject> {
  const { address, field } = opened;
  if (needs.form !== "table") checkNumeric(opened);
  const lie = await sliceGeometryOf(context, needs, field, planOf(context.view, needs, field, address));
  return subjectLying(context, opened, needs, lie);
}

export async function subjectLying(
  context: LoadContext,
  opened: OpenedField,
  needs: Needs,
  lie: SliceGeometry,
): Promise<Subject> {
  const { view, cached } = context;
  const { address, field } = opened;
  const sliceIsOpen = needs.form !== "table" && address.index === undefined && !lie.x?.index;
  const plan = sliceIsOpen ? await firstFilledSlice(context, field, lie.plan, needs) : lie.plan;
  const selection = selectionOf(plan);
  // A coordinate that cannot be read must not cost the picture.
  const held = heldDims(field, plan, needs).map(async (dim) => {
    const { start } = selection[dim];
    const texts = await heldTexts(cached, field, dim, selection).catch(() => undefined);
    return { dim, index: start, text: texts?.[0] ?? String(start) };
  });
  const dated = radarDate(cached, lie.field ?? field, selection, lie.sweep)
    .then((date) => date ?? dateOfSlice(cached, field, selection))
    .catch(() => undefined);
  const spans =
    needs.form === "table" ? undefined : unlessFaulty(() => featurePhrases(context, field, plan, [lie.x, lie.y]));
  return {
    ...opened,
    ...lie,
    raw: view.raw,
    needs,
    x: alongAxis(lie.x),
    y: alongAxis(lie.y),
    plan,
    held: await Promise.all(held),
    dated: await dated,
    spans: await spans,
  };
}

export const onSphere = ({ needs }: Subject): boolean => needs.space === "sphere";

function heldName(dimension: Dimension): string {
  const { name, coordinate, labels } = dimension;
  if (!coordinate || (labels && !tellingCoordinate(dimension))) return name;
  // A coordinate that also varies along an axis has no one value here, so the text is an index.
  return `${coordinate.name.trim()}${coordinate.dims.length > 1 ? " (index)" : ""}`;
}

/** Such as "time = 2001-01-16" and "level = 500 hPa". */
function slicePhrases({ field, held, dated, level, spans = [], x, sweep }: Subject): string[] {
  if (sweep) return dated ? [sweep.label, dated.text] : [sweep.label];
  if (x?.path === field.path && x.index) return [];
  const telling = held.filter(
    ({ dim }) => field.shape[dim] > 1 || field.dims[dim].coordinate || field.dims[dim].labels,
  );
  const named = telling.map(({ dim, text }) => ({ name: heldName(field.dims[dim]), text }));
  const spanned = spans.filter(({ name }) => name !== dated?.name);
  return [...named, ...(level ? [level] : []), ...(dated ? [dated] : []), ...spanned].map(
    ({ name, text }) => `${name} = ${text}`,
  );
}

const heldPhrases = (subject: Subject): string[] => [
  ...slicePhrases(subject),
  ...(subject.computed?.length ? [subject.computed.map(({ text }) => text).join(", then ")] : []),
];

/** A date is the same whatever its dimension is called, and whether or not midnight is spelt out. */
const meaningOfPhrase = (phrase: string): string => phrase.replace(/^.* = (\d{4}-\d\d.*?)( 00:00)?$/, "$1");

/** Those of a subject's phrases that another's do not say already. */
export function phrasesBeyond(subject: Subject, other: Subject | undefined): string[] {
  // The start of a forecast must not pass for the date of a dataset that has just one.
  const isStart = (phrase: string): boolean =>
    Boolean(other?.dated && !subject.dated && !phrase.endsWith(other.dated.text)) && meaningOfPhrase(phrase) !== phrase;
  const said = (other ? heldPhrases(other) : []).filter((phrase) => !isStart(phrase)).map(meaningOfPhrase);
  const unsaid = heldPhrases(subject).filter((phrase) => !said.includes(meaningOfPhrase(phrase)));
  // The other's subtitle would pass for this one's too.
  return other?.computed && !subject.computed ? [...unsaid, "plain values"] : unsaid;
}

export const heldText = (subject: Subject): string => heldPhrases(subject).filter(Boolean).join(", ");

export function gridDims({ plan: { xDim, yDim, picks }, address }: Subject): [x: number, y: number] {
  if (xDim === undefined || yDim === undefined)
    throw new DataError(`${formatAddress(address)} has fewer than two dimensions to plot over`);
  if (picks.some(({ count }) => count === 0)) throw new DataError(`${formatAddress(address)} has no elements`);
  return [xDim, yDim];
}
