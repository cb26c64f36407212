import { type Address, type Pick, parseIndex, pickedShape, pickRange } from "../../model/address.ts";
import type { Attributed } from "../../model/attributes.ts";
import { isNumeric, typeName } from "../../model/data-type.ts";
import { type Datum, numberDatum, type PlainData } from "../../model/datum.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
import type { Quantity } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import type { Noted } from "../../model/note.ts";
import { arePlain, readPicked } from "../../model/read-picks.ts";
import type { Scratch } from "../../model/scratch.ts";
import {
  countsOf,
  forEachPosition,
  positionIn,
  product,
  type Selection,
  slabsOf,
  subrange,
  whole,
} from "../../model/selection.ts";
import { type Dataset, describeDataset, noSuchNode, type Source, type Written } from "../../model/source.ts";
import {
  allocateLike,
  type FloatArray,
  listOf,
  type NumericArray,
  type Value,
  type Values,
} from "../../model/values.ts";
import { datumOf } from "../../time/datum-of.ts";
import { cdfTimeNumber, formatStoredTime, isStated } from "../../time/encoding.ts";
import { doubtOfValues, staysNumbers } from "./dates.ts";
import { Decoding } from "./decoding.ts";
import { joinPart, type Part, partsOf, splitPart } from "./parts.ts";
import { quantityOf } from "./quantity.ts";
import { rememberedRead } from "./remembered.ts";
import type { Restated } from "./restated.ts";

/** So many of a dataset's first values show whether its months are whole, and whether its digits spell dates. */
const CHECKED_DATES = 2 ** 16;

/** A dataset, or one part or slice of it, read as what its conventions say it means; with `raw`, as it is stored. */
export class Variable {
  readonly quantity: Quantity;
  /** The slice, over the dataset's dimensions and those of an array type. */
  readonly picks: Pick[];
  private readonly fullShape: number[];
  private readonly decoding: Decoding;

  /** `restate` puts what the conventions say of the dataset's values in CF's terms. */
  static async open(
    source: Source,
    { path, index }: Address,
    raw: boolean,
    restate: (dataset: Dataset) => Promise<Restated>,
  ): Promise<Variable> {
    const found = splitPart(source, path);
    if (!found) throw noSuchNode(path);
    const dataset = await restate(describeDataset(source, found.node));
    const part = found.part ?? partsOf(dataset.type)[0];
    const variable = new Variable(source, dataset, part, index, raw);
    const doubt = await variable.doubtOfDates();
    return doubt ? new Variable(source, dataset, part, index, raw, doubt) : variable;
  }

  private constructor(
    private readonly source: Source,
    readonly dataset: Restated,
    private readonly part: Part,
    index: string | undefined,
    readonly raw: boolean,
    dateDoubt?: string,
  ) {
    this.fullShape = [...(dataset.shape ?? [0]), ...part.shape];
    this.picks = parseIndex(index, this.fullShape);
    // A compound's attributes describe the whole of it, not one member.
    const isMember = part.name !== "" && dataset.type.class === "compound";
    const described: Attributed & Noted = raw || isMember ? { attributes: [] } : dataset;
    const stated = this.statedQuantity(described);
    const decoded = part.derived || !stated.numeric ? { attributes: [] } : described;
    this.decoding = new Decoding(decoded, stated, this.fullShape.at(-1) ?? 1, ignores(source, "valid-range"));
    const dateNotes = dateDoubt ? [staysNumbers(stated.path, stated.units, dateDoubt)] : (stated.notes ?? []);
    this.quantity = {
      ...stated,
      index,
      time: dateDoubt ? undefined : stated.time,
      limitedBy: this.decoding.limitedBy,
      notes: [...dateNotes, ...(described.notes ?? []), ...this.decoding.notes],
    };
  }

  /** The shape of the pieces that it is stored in; undefined for a slice, whose indices do not count in them. */
  get chunks(): number[] | undefined {
    const { chunks } = this.dataset;
    return chunks && this.quantity.index === undefined ? [...chunks, ...this.part.shape] : undefined;
  }

  /** Values for plots: unpacked, and NaN where missing. */
  async numbers(selection: Selection = this.quantity.shape.map(whole), scratch?: Scratch): Promise<FloatArray> {
    const { type, path } = this.quantity;
    if (!isNumeric(type)) throw new DataError(`${path} holds ${typeName(type)} values, which cannot be plotted`);
    const absolute = this.absolute(selection);
    if (type.class !== "time") return this.decoded(absolute, scratch);
    const stored = await this.stored(absolute);
    if (this.raw) return Float64Array.from(listOf(stored), (time) => Number(Array.isArray(time) ? time[0] : time));
    return Float64Array.from(listOf(stored), (time) =>
      this.isFill(time) ? Number.NaN : cdfTimeNumber(type.kind, time),
    );
  }

  /** Undefined where most of the selection is written, or where one stored value can decode in several ways. */
  async written(selection: Selection): Promise<Written | undefined> {
    const { picks, dataset } = this;
    const absolute = this.absolute(selection);
    if (this.part.shape.length || this.decoding.limitsVary || dataset.channelFactors) return undefined;
    if (!arePlain(picks) || !arePlain(absolute)) return undefined;
    const stored = await this.source.written?.(dataset.path, absolute);
    if (!stored) return undefined;
    const inSlice = (part: Selection): Selection =>
      part
        .map(({ start, count }, dim) => ({ start: positionIn(picks[dim], start), count }))
        .filter((_, dim) => !picks[dim].dropped)
        .map((range, dim) => ({ ...range, step: selection[dim].step }));
    return { parts: stored.parts.map(inSlice), gap: inSlice(stored.gap) };
  }

  /** Exact values for people: null where missing, and times as text. */
  async data(selection: Selection): Promise<Datum[]> {
    const absolute = this.absolute(selection);
    if (this.dataset.channelFactors && !this.raw)
      return Array.from(await this.decoded(absolute), (value) => (Number.isNaN(value) ? null : numberDatum(value)));
    const stored = await this.stored(absolute);
    const { type, time } = this.quantity;
    if (this.raw || Array.isArray(stored) || !isNumeric(type))
      return listOf(stored).map((value) => datumOf(value, type, this.raw));
    const { decoding } = this;
    const columnAt = columnsOf(absolute);
    if (!isStated(time) && (type.class === "float" || type.class === "integer"))
      return decoding.toData(stored, columnAt);
    return Array.from(decoding.reinterpret(stored) as ArrayLike<number | bigint>, (value, position) => {
      if (decoding.isMissing(value, columnAt(position))) return null;
      const unpacked = decoding.packed ? decoding.unpack(value) : value;
      if (isStated(time)) return formatStoredTime(time, unpacked, decoding.single) ?? numberDatum(unpacked);
      return decoding.packed ? numberDatum(unpacked, decoding.single) : datumOf(value, type);
    });
  }

  /** Whether `plainData` may stand for `data`. */
  get isPlain(): boolean {
    const { type, time } = this.quantity;
    const fitsDouble = type.class === "float" || (type.class === "integer" && type.bytes <= 4);
    return fitsDouble && !isStated(time) && !this.dataset.channelFactors && !this.part.name;
  }

  async plainData(selection: Selection): Promise<PlainData> {
    const absolute = this.absolute(selection);
    return this.decoding.toPlainData((await this.stored(absolute)) as NumericArray, columnsOf(absolute));
  }

  /** The elements as the file holds them. */
  async storedValues(selection: Selection, scratch?: Scratch): Promise<Values> {
    return this.stored(this.absolute(selection), scratch);
  }

  private async decoded(picks: Pick[], scratch?: Scratch): Promise<FloatArray> {
    const values = this.decoding.toFloats(
      (await this.stored(picks, scratch)) as NumericArray,
      columnsOf(picks),
      scratch,
    );
    const { channelFactors } = this.dataset;
    if (!channelFactors || this.raw) return values;
    const { dim, factors, offset } = channelFactors;
    const channelAt = indicesAlong(picks, dim);
    return Float64Array.from(values, (value, position) => value * factors[channelAt(position)] + offset);
  }

  private statedQuantity(described: Attributed): Quantity {
    const { dataset, part } = this;
    const name = joinPart(dataset.name, part.name);
    const path = joinPart(dataset.path, part.name);
    const quantity = quantityOf(described, { path, name, shape: pickedShape(this.picks), type: part.type });
    if (part.name && quantity.title !== name.trim()) quantity.title += ` (${part.name})`;
    if (part.derived === "phase") quantity.units = "rad";
    return this.raw ? { ...quantity, time: undefined, categories: undefined, spellsText: false } : quantity;
  }

  /** The whole dataset decides, so that no slice of it reads otherwise. */
  private async doubtOfDates(): Promise<string | undefined> {
    const { time, path } = this.quantity;
    if (time?.kind !== "months" && time?.kind !== "digits") return undefined;
    const [first] = slabsOf(this.fullShape, CHECKED_DATES);
    if (!first) return undefined;
    const check = async (): Promise<string | undefined> =>
      doubtOfValues(time, await this.decoded(first.map(pickRange)));
    return unlessFaulty(() => rememberedRead(this.source, `dates of ${path} without ${this.source.ignored}`, check));
  }

  private isFill(time: Value): boolean {
    return (typeof time === "number" || typeof time === "bigint") && this.decoding.isMissing(time, 0);
  }

  private absolute(selection: Selection): Pick[] {
    let dim = 0;
    return this.picks.map((pick) => (pick.dropped ? pick : { ...pick, ...subrange(pick, selection[dim++]) }));
  }

  private async stored(picks: Pick[], scratch?: Scratch): Promise<Values> {
    return (await readPicked((selection) => this.readForwards(selection, scratch), picks)) ?? [];
  }

  private async readForwards(selection: Selection, scratch?: Scratch): Promise<Values> {
    const { name, positions, shape, derived } = this.part;
    const outer = selection.slice(0, selection.length - shape.length);
    const read = (member?: number[]): Promise<Values> =>
      this.source.read(this.dataset.path, outer, { member, scratch });
    const values = derived
      ? polarPart(derived, await read([...positions, 0]), await read([...positions, 1]))
      : await read(name ? positions : undefined);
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
