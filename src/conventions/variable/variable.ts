import { type Address, type Pick, parseIndex, pickedShape, pickRange } from "../../model/address.ts";
import { type Attributed, textOf } from "../../model/attributes.ts";
import { type CdfTimeKind, isNumeric, typeDetail, typeName } from "../../model/data-type.ts";
import { type Datum, numberDatum } from "../../model/datum.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
import type { Quantity } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { addNotes, type Noted } from "../../model/note.ts";
import { readPicks } from "../../model/read-picks.ts";
import { countsOf, forEachPosition, product, type Selection, slabsOf, subrange, whole } from "../../model/selection.ts";
import { type Dataset, describeDataset, noSuchNode, type Source } from "../../model/source.ts";
import {
  allocateLike,
  type FloatArray,
  listOf,
  type NumericArray,
  type Value,
  type Values,
} from "../../model/values.ts";
import { CDF_TIME_NAMES, CDF_TYPE } from "../../time/cdf-time.ts";
import { datumOf } from "../../time/datum-of.ts";
import { cdfTimeNumber, formatStoredTime, isStated } from "../../time/encoding.ts";
import { doubtOfValues, staysNumbers } from "./dates.ts";
import { Decoding } from "./decoding.ts";
import { joinPart, type Part, partsOf, splitPart } from "./parts.ts";
import { quantityOf } from "./quantity.ts";
import { remembered } from "./remembered.ts";
import type { Restated } from "./restated.ts";

/** So many of a dataset's first values show whether its months are whole, and whether its digits spell dates. */
const CHECKED_DATES = 2 ** 16;
const CDF_TIME_KINDS: Record<string, CdfTimeKind> = {
  int64: "tt2000",
  float64: "epoch",
  "{seconds: float64, picoseconds: float64}": "epoch16",
};

/** Outside CDF, an attribute marks the numbers that are CDF times. */
function withCdfTime(dataset: Dataset): Dataset {
  const stated = textOf(dataset, CDF_TYPE);
  const kind = stated && CDF_TIME_KINDS[typeDetail(dataset.type)];
  return kind && stated === CDF_TIME_NAMES[kind] ? { ...dataset, type: { class: "time", kind } } : dataset;
}

/** A dataset, or one part or slice of it, read as what its conventions say it means; with `raw`, as it is stored. */
export class Variable {
  readonly dataset: Restated;
  readonly quantity: Quantity;
  /** The slice, over the dataset's dimensions and those of an array type. */
  readonly picks: Pick[];
  private readonly part: Part;
  private readonly decoding: Decoding;

  constructor(
    private readonly source: Source,
    { path, index }: Address,
    readonly raw: boolean,
    restate: (dataset: Dataset) => Restated,
  ) {
    const found = splitPart(source, path);
    if (!found) throw noSuchNode(path);
    const asWritten = withCdfTime(describeDataset(source, found.node));
    this.dataset = restate(asWritten);
    this.part = found.part ?? partsOf(this.dataset.type)[0];
    const { type, name, derived } = this.part;
    const fullShape = [...(this.dataset.shape ?? [0]), ...this.part.shape];
    this.picks = parseIndex(index, fullShape);
    const stored = {
      path: joinPart(this.dataset.path, name),
      name: joinPart(this.dataset.name, name),
      shape: pickedShape(this.picks),
      type,
    };
    // A compound's attributes describe the whole of it, not one member.
    const described: Attributed & Noted =
      raw || (name && this.dataset.type.class === "compound") ? { attributes: [] } : this.dataset;
    this.quantity = { ...quantityOf(described, stored), index };
    if (name && this.quantity.title !== stored.name.trim()) this.quantity.title += ` (${name})`;
    if (derived === "phase") this.quantity.units = "rad";
    if (raw) Object.assign(this.quantity, { time: undefined, categories: undefined, spellsText: false });
    const decoded = derived || !this.quantity.numeric ? { attributes: [] } : described;
    this.decoding = new Decoding(decoded, this.quantity, fullShape.at(-1) ?? 1, ignores(source, "valid-range"));
    this.quantity.limitedBy = this.decoding.limitedBy;
    this.checkDates(fullShape);
    addNotes(this.quantity, ...(described.notes ?? []), ...this.decoding.notes);
  }

  /** The shape of the pieces that it is stored in; undefined for a slice, whose indices do not count in them. */
  get chunks(): number[] | undefined {
    const { chunks } = this.dataset;
    return chunks && this.quantity.index === undefined ? [...chunks, ...this.part.shape] : undefined;
  }

  /** Values for plots: unpacked, and NaN where missing. */
  numbers(selection: Selection = this.quantity.shape.map(whole)): FloatArray {
    const { type, path } = this.quantity;
    if (!isNumeric(type)) throw new DataError(`${path} holds ${typeName(type)} values, which cannot be plotted`);
    const absolute = this.absolute(selection);
    if (type.class !== "time") return this.decoded(absolute);
    const stored = this.stored(absolute);
    if (this.raw) return Float64Array.from(listOf(stored), (time) => Number(Array.isArray(time) ? time[0] : time));
    return Float64Array.from(listOf(stored), (time) =>
      this.isFill(time) ? Number.NaN : cdfTimeNumber(type.kind, time),
    );
  }

  /** Exact values for people: null where missing, and times as text. */
  data(selection: Selection): Datum[] {
    const absolute = this.absolute(selection);
    if (this.dataset.channelFactors && !this.raw)
      return Array.from(this.decoded(absolute), (value) => (Number.isNaN(value) ? null : numberDatum(value)));
    const stored = this.stored(absolute);
    const { type, time } = this.quantity;
    if (this.raw || Array.isArray(stored) || !isNumeric(type))
      return listOf(stored).map((value) => datumOf(value, type, this.raw));
    const { decoding } = this;
    const columnAt = columnsOf(absolute);
    return Array.from(decoding.reinterpret(stored) as ArrayLike<number | bigint>, (value, position) => {
      if (decoding.isMissing(value, columnAt(position))) return null;
      const unpacked = decoding.packed ? decoding.unpack(value) : value;
      if (isStated(time)) return formatStoredTime(time, unpacked, decoding.single) ?? numberDatum(unpacked);
      return decoding.packed ? numberDatum(unpacked, decoding.single) : datumOf(value, type);
    });
  }

  /** The elements as the file holds them. */
  storedValues(selection: Selection): Values {
    return this.stored(this.absolute(selection));
  }

  private decoded(picks: Pick[]): FloatArray {
    const values = this.decoding.toFloats(this.stored(picks) as NumericArray, columnsOf(picks));
    const { channelFactors } = this.dataset;
    if (!channelFactors || this.raw) return values;
    const { dim, factors, offset } = channelFactors;
    const channelAt = indicesAlong(picks, dim);
    return Float64Array.from(values, (value, position) => value * factors[channelAt(position)] + offset);
  }

  /** The whole dataset decides, so that no slice of it reads otherwise. */
  private checkDates(fullShape: number[]): void {
    const { time, path, units } = this.quantity;
    if (time?.kind !== "months" && time?.kind !== "digits") return;
    const doubt = remembered(this.source, `dates of ${path} without ${this.source.ignored}`, () => {
      const [first] = slabsOf(fullShape, CHECKED_DATES);
      return first && unlessFaulty(() => doubtOfValues(time, this.decoded(first.map(pickRange))));
    });
    if (doubt) Object.assign(this.quantity, { time: undefined, notes: [staysNumbers(path, units, doubt)] });
  }

  private isFill(time: Value): boolean {
    return (typeof time === "number" || typeof time === "bigint") && this.decoding.isMissing(time, 0);
  }

  private absolute(selection: Selection): Pick[] {
    let dim = 0;
    return this.picks.map((pick) => (pick.dropped ? pick : { ...pick, ...subrange(pick, selection[dim++]) }));
  }

  private stored(picks: Pick[]): Values {
    const [values = []] = readPicks((selection) => this.readForwards(selection), picks, Number.POSITIVE_INFINITY);
    return values;
  }

  private readForwards(selection: Selection): Values {
    const { name, positions, shape, derived } = this.part;
    const outer = selection.slice(0, selection.length - shape.length);
    const read = (member?: number[]): Values => this.source.read(this.dataset.path, outer, member);
    const values = derived
      ? polarPart(derived, read([...positions, 0]), read([...positions, 1]))
      : read(name ? positions : undefined);
    if (!shape.length) return values;
    const picked = allocateLike(values, product(countsOf(selection)));
    const within = [...countsOf(outer).map(whole), ...selection.slice(outer.length)];
    forEachPosition(within, [...countsOf(outer), ...shape], (position, ordinal) => {
      (picked as Value[])[ordinal] = values[position];
    });
    return picked;
  }
}

function polarPart(kind: "abs" | "phase", real: Values, imaginary: Values): Values {
  const combine = kind === "abs" ? Math.hypot : Math.atan2;
  return (real as Float64Array).map((x, i) => combine(Number(imaginary[i]), x));
}

/** From an element's position in the result to its index along `dim`. */
function indicesAlong(picks: Pick[], dim: number): (position: number) => number {
  const { start = 0, count = 1, step = 1 } = picks[dim] ?? {};
  const inner = product(countsOf(picks.slice(dim + 1)));
  return (position) => start + (Math.floor(position / inner) % count) * step;
}

const columnsOf = (picks: Pick[]): ((position: number) => number) => indicesAlong(picks, picks.length - 1);
