// What is to be written, whatever the format.
import type { DataType } from "../../model/data-type.ts";
import { DataError } from "../../model/errors.ts";
import type { Selection } from "../../model/selection.ts";
import { product } from "../../model/selection.ts";
import type { Attribute, Group, Link, Written } from "../../model/source.ts";
import type { Values } from "../../model/values.ts";

export interface OutDimension {
  name?: string;
  unlimited?: boolean;
  /** The dataset that is attached as its coordinate. */
  scale?: string;
  /** CDF's record axis. */
  record?: boolean;
}

export interface ReadOut {
  (selection: Selection): Promise<Values>;
  /** Of the whole dataset. It belongs to this function, so that one which changes the values does not inherit it. */
  written?(): Promise<Written | undefined>;
}

export interface OutDataset {
  path: string;
  shape: number[];
  /** HDF5's null dataspace. Its `shape` is [0]. */
  nullSpace?: boolean;
  type: DataType;
  /** The path of the named type that it has. */
  namedType?: string;
  dims: OutDimension[];
  attributes: Attribute[];
  chunks?: number[];
  /** It is stored compressed where it comes from. */
  compressed?: boolean;
  /** It was not asked for, but places one that was. */
  implied?: boolean;
  read: ReadOut;
}

export type OutGroup = Pick<Group, "path" | "attributes" | "dimensions">;

export interface OutType {
  path: string;
  type: DataType;
  attributes: Attribute[];
}

export interface Content {
  /** Parents first, from the root. */
  groups: OutGroup[];
  datasets: OutDataset[];
  /** Named types. */
  types?: OutType[];
  /** A link that leads to a dataset has that too, for formats without links. */
  links: { path: string; link: Link; dataset?: OutDataset }[];
  /** It is all of a file, so dimensions that nothing uses belong to it too. */
  whole: boolean;
  /** What no writer can make, with the reason. */
  unwritable: [path: string, reason: string][];
  /** Every path of a file that is added to. */
  taken?: string[];
  /** What is left out because that file has it already, with the same meaning. */
  shared?: string[];
}

export interface WriteOptions {
  /** Without it, what was compressed stays so. */
  compression?: "gzip" | "rle" | "none";
  chunks?: number[];
  /** Call between pieces of work. It throws if the user has cancelled. */
  checkpoint(fraction: number): Promise<void>;
}

/** Checks that it can hold the content, and only then returns the step that writes. */
export type Writer = (content: Content, options: WriteOptions) => Promise<(path: string) => Promise<void>>;

export const SLAB_BYTES = 2 ** 23;
const LISTED_FAULTS = 6;

/** Gathers all that a format cannot hold, so that the user hears of it at once. */
export class Refusals {
  private readonly faults: string[];

  constructor(
    private readonly format: string,
    { unwritable }: Content,
  ) {
    this.faults = unwritable.map(([path, reason]) => `${path} (${reason})`);
  }

  add(what: string, reason: string): void {
    this.faults.push(`${what} (${reason})`);
  }

  throwIfAny(): void {
    const { length } = this.faults;
    const more = length > LISTED_FAULTS ? ` and ${length - LISTED_FAULTS} more` : "";
    if (length)
      throw new DataError(
        `${this.format} cannot hold ${this.faults.slice(0, LISTED_FAULTS).join(", ")}${more}; nothing was written`,
      );
  }
}

/** Reports progress as the share of all elements that are done. */
export function progressOf(
  datasets: { shape: number[] }[],
  { checkpoint }: WriteOptions,
): (elements: number) => Promise<void> {
  const total = datasets.reduce((sum, { shape }) => sum + product(shape), 0);
  let done = 0;
  return (elements) => {
    done += elements;
    return checkpoint(done / (total || 1));
  };
}

/** For a format without links: those that lead to datasets become copies. */
export function withLinksCopied({ datasets, links }: Content, refusals: Refusals): OutDataset[] {
  for (const { path, dataset } of links) if (!dataset) refusals.add(path, "a link to a group or to nothing");
  return [...datasets, ...links.flatMap(({ dataset }) => dataset ?? [])];
}

export function refuseGroups({ groups }: Content, refusals: Refusals): void {
  for (const { path } of groups.slice(1)) refusals.add(path, "a group: name the datasets in it");
}

/** `wanted`, or else the first of `wanted_2`, `wanted_3` and so on that is not taken. */
export function freeName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let attempt = 2; isTaken(name); attempt++) name = `${wanted}_${attempt}`;
  return name;
}
