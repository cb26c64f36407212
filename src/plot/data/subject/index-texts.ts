import { type Datum, datumText } from "../../../model/datum.ts";
import { type Coordinate, type Dimension, type Field, listsThings, meaningOf } from "../../../model/field.ts";
import { type Range, type Selection, single, whole } from "../../../model/selection.ts";
import { beforeNul } from "../../../model/text.ts";
import type { TimeEncoding } from "../../../model/time.ts";
import type { Reader, Slice } from "../../../reader/protocol.ts";
import { periodOf } from "../../../time/encoding.ts";
import { formatNumber } from "../../scales/format.ts";
import { shortTime } from "../../scales/time-ticks.ts";
import { coordinateSelection } from "./plan.ts";

/** So many of the first times show whether midnight is worth spelling out. */
const SAMPLED_TIMES = 8;
const WRF_DATE = /^(\d{4}-\d\d-\d\d)_(\d\d:\d\d)(?::00|(:\d\d))$/;

export function coordinateSlice(coordinate: Coordinate, selection: Selection): Slice {
  const { path, index, recipe } = coordinate;
  return { address: { path, index, recipe }, raw: false, selection: coordinateSelection(coordinate, selection) };
}

/** A date as finely as the others of its axis need, so that midnight among hours reads "00:00". */
function dateText(iso: string, time: TimeEncoding, others: string[]): string {
  const period = periodOf(time);
  const start = period === "year" ? /-01-01T00:00:00$/ : /-01T00:00:00$/;
  if (period && time.kind === "digits") return iso.replace(period === "year" ? /-\d\d-\d\dT.*/ : /-\d\dT.*/, "");
  if (period && [iso, ...others].every((each) => start.test(each))) return iso.replace(start, "");
  const hasClock = (each: string): boolean => shortTime(each).includes(":");
  return hasClock(iso) || !others.some(hasClock) ? shortTime(iso) : `${shortTime(iso)} 00:00`;
}

function numberText(datum: Datum, { units, role, recipe, categories }: Coordinate): string {
  if (datum === null) return "missing";
  // The months and seasons of a climatology.
  const name = recipe?.by === "listed" && meaningOf(categories, Number(datum));
  if (name) return name;
  if (typeof datum === "number" && (role === "longitude" || role === "latitude")) return `${formatNumber(datum, 8)}°`;
  return [typeof datum === "number" ? formatNumber(datum, 8) : datumText(datum), units].filter(Boolean).join(" ");
}

/** A coordinate's values in words, for a selection of its field. */
export async function coordinateTexts(reader: Reader, coordinate: Coordinate, selection: Selection): Promise<string[]> {
  const slice = coordinateSlice(coordinate, selection);
  const { time, shape } = coordinate;
  const first = shape.map((size) => whole(Math.min(size, SAMPLED_TIMES)));
  const [data, sampled] = await Promise.all([
    reader("data", slice),
    time ? reader("data", { ...slice, selection: first }) : [],
  ]);
  const isDate = (datum: Datum): datum is string => typeof datum === "string" && datum.includes("T");
  const others = (sampled as Datum[]).filter(isDate);
  return data.map((datum) => (time && isDate(datum) ? dateText(datum, time, others) : numberText(datum, coordinate)));
}

async function labelTexts(reader: Reader, path: string, range: Range): Promise<string[]> {
  const { shape, type } = await reader("field", { path, raw: true });
  const along = shape.length - (type.class === "char" ? 2 : 1);
  const selection = shape.map((size, i) => (i === along ? range : i < along ? single(0) : whole(size)));
  const labels = await reader("data", { address: { path }, raw: false, selection });
  return labels.map((label) => beforeNul(datumText(label)).trim().replace(WRF_DATE, "$1 $2$3"));
}

/** The coordinate that says where a dimension is held, even beside labels: a date, or its own measure in units. */
export function tellingCoordinate(dimension: Dimension): Coordinate | undefined {
  const { name, coordinate } = dimension;
  if (coordinate?.dims.length !== 1 || listsThings(dimension)) return undefined;
  return coordinate.time || (coordinate.units && coordinate.name.trim() === name) ? coordinate : undefined;
}

/** What the indices along a dimension stand for: their labels, else their coordinates. Undefined where there are neither. */
export async function indexTexts(
  reader: Reader,
  field: Field,
  dim: number,
  range: Range,
): Promise<string[] | undefined> {
  const { labels, coordinate } = field.dims[dim];
  if (labels) return labelTexts(reader, labels, range);
  if (coordinate?.dims.length !== 1) return undefined;
  return coordinateTexts(
    reader,
    coordinate,
    field.shape.map(() => range),
  );
}
