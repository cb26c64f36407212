import { columnCells, columnNames } from "../../../model/columns.ts";
import { type Datum, datumText } from "../../../model/datum.ts";
import { meaningOf } from "../../../model/field.ts";
import { type Range, single, subrange, whole } from "../../../model/selection.ts";
import type { Reader } from "../../../reader/protocol.ts";
import { indexTexts } from "../subject/index-texts.ts";
import { selectionOf } from "../subject/plan.ts";
import { type Subject, sliceOf } from "../subject/subject.ts";

export interface Heading {
  index: string;
  /** The label or coordinate at this index, or a member's name. */
  text?: string;
}

/** A subject's slice as rows and columns. A compound's members stand side by side within each element. */
export class Table {
  readonly rows: number;
  readonly columns: number;
  private readonly members: string[];
  private readonly width: number;

  constructor(readonly subject: Subject) {
    this.members = columnNames(subject.field.type);
    this.width = Math.max(1, this.members.length);
    const empty = subject.plan.picks.some(({ count }) => count === 0);
    this.rows = empty ? 0 : this.along(subject.plan.yDim).count;
    this.columns = this.along(subject.plan.xDim).count * this.width;
  }

  async cells(reader: Reader, rows: Range, columns: Range): Promise<Datum[][]> {
    const { plan, field } = this.subject;
    const elements = this.elementsOf(columns);
    const selection = selectionOf(
      plan,
      subrange(this.along(plan.xDim), elements),
      subrange(this.along(plan.yDim), rows),
    );
    if (field.spellsText) selection[selection.length - 1] = whole(field.shape[selection.length - 1]);
    const data = await reader("data", sliceOf(this.subject, selection));
    const transposed = (plan.xDim ?? 0) < (plan.yDim ?? -1);
    const skipped = columns.start - elements.start * this.width;
    return Array.from({ length: rows.count }, (_, row) => {
      const items = Array.from(
        { length: elements.count },
        (_, i) => data[transposed ? i * rows.count + row : row * elements.count + i],
      );
      return items.flatMap((datum) => columnCells(datum, field.type)).slice(skipped, skipped + columns.count);
    });
  }

  rowHeadings(reader: Reader, rows: Range): Promise<Heading[]> {
    return this.headings(reader, this.subject.plan.yDim, rows);
  }

  async columnHeadings(reader: Reader, columns: Range): Promise<Heading[]> {
    const elements = this.elementsOf(columns);
    const { plan, field } = this.subject;
    const items = await this.headings(reader, plan.xDim, elements);
    const names = this.members.length ? this.members : [plan.xDim === undefined ? field.name : undefined];
    const all = items.flatMap(({ index, text }) => names.map((name) => ({ index, text: name ?? text })));
    return all.slice(columns.start - elements.start * this.width).slice(0, columns.count);
  }

  /** A cell as it is shown: with its meaning, where its value has one. */
  text(datum: Datum): string {
    const meaning = typeof datum === "number" ? meaningOf(this.subject.field.categories, datum) : undefined;
    return datum === null ? "missing" : meaning ? `${datum} (${meaning})` : datumText(datum);
  }

  private along(dim: number | undefined): Range {
    return dim === undefined ? single(0) : this.subject.plan.picks[dim];
  }

  private elementsOf({ start, count }: Range): Range {
    const first = Math.floor(start / this.width);
    return { start: first, count: Math.ceil((start + count) / this.width) - first, step: 1 };
  }

  private async headings(reader: Reader, dim: number | undefined, part: Range): Promise<Heading[]> {
    if (dim === undefined) return [{ index: "" }];
    const range = subrange(this.along(dim), part);
    const texts = await indexTexts(reader, this.subject.field, dim, range).catch(() => undefined);
    return Array.from({ length: range.count }, (_, i) => ({
      index: String(range.start + i * range.step),
      text: texts?.[i],
    }));
  }
}
