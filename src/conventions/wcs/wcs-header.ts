import { textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import type { Attribute } from "../../model/source.ts";
import { listOf } from "../../model/values.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { cardNumber, cardValue, fitsKeywords } from "./fits-keywords.ts";

/** Today's name for a keyword of the drafts, such as PC001002, PC01_02 or RADECSYS. */
function standardName(name: string): string {
  const [, prefix, i, j] = /^(PC|CD)(\d{3})(\d{3})$/.exec(name) ?? /^(PC|CD|PV)(\d+)_(\d+)$/.exec(name) ?? [];
  if (prefix) return `${prefix}${Number(i)}_${Number(j)}`;
  return name === "RADECSYS" ? "RADESYS" : name;
}

/** The keywords of a FITS header, from attributes on a dataset or above it. Axes count from 1, the fastest first. */
export class WcsHeader {
  private readonly keywords = new Map<string, Attribute>();
  /** The axes that have a CTYPE or a dimension. */
  readonly axes: number[];
  /** The keywords are the dataset's, not those of a group that may hold other arrays too. */
  readonly isOnDataset: boolean;
  private readonly storedAxes: number[];
  private readonly shape: number[];

  constructor(neighbours: Neighbours) {
    const { attributes, onDataset } = fitsKeywords(neighbours);
    this.isOnDataset = Boolean(textOf({ attributes: onDataset }, "CTYPE1", "CTYPE2", "CTYPE3"));
    for (const keyword of attributes) {
      const name = standardName(keyword.name);
      if (!this.keywords.has(name)) this.keywords.set(name, keyword);
    }
    this.shape = neighbours.shape;
    const typed = this.names(/^CTYPE\d\d?$/).map((name) => Number(name.slice("CTYPE".length)));
    this.axes = Array.from({ length: Math.max(this.shape.length, ...typed) }, (_, i) => i + 1);
    // An array of lower rank has lost axes of one pixel: those that NAXISi names, else the last.
    const longAxes = this.axes.filter((axis) => this.text(`NAXIS${axis}`) !== "1");
    const squeezed = this.axes.length > this.shape.length && longAxes.length >= this.shape.length;
    this.storedAxes = (squeezed ? longAxes : this.axes).slice(0, this.shape.length);
  }

  names(pattern: RegExp): string[] {
    return [...this.keywords.keys()].filter((name) => pattern.test(name));
  }

  /** Undefined where the keyword is absent or blank. */
  text(name: string): string | undefined {
    const [value = ""] = listOf(this.keywords.get(name)?.values ?? []);
    return cardValue(String(value)) || undefined;
  }

  number(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const value = cardNumber(text);
    if (!Number.isFinite(value)) throw new DataError(`${name} is ${text}, which is no number`);
    return value;
  }

  /** The dataset's dimension along an axis; undefined for a degenerate axis that it lacks. */
  dimOf(axis: number): number | undefined {
    const position = this.storedAxes.indexOf(axis);
    return position < 0 ? undefined : this.shape.length - 1 - position;
  }

  sizeOf(axis: number): number {
    return this.shape[this.dimOf(axis) ?? -1] ?? 1;
  }

  /** How far an axis' first pixel is from the reference pixel. */
  firstOffset(axis: number): number {
    return 1 - (this.number(`CRPIX${axis}`) ?? 0);
  }

  /** Where the header is that of an array of another size along one of `axes`, the words for that. */
  misfit(axes: number[]): string | undefined {
    const axis = axes.find((axis) => (this.number(`NAXIS${axis}`) ?? this.sizeOf(axis)) !== this.sizeOf(axis));
    return axis
      ? `NAXIS${axis} is ${this.text(`NAXIS${axis}`)}, but that axis has ${this.sizeOf(axis)} pixels`
      : undefined;
  }
}
