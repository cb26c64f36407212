import { DataError } from "../../model/errors.ts";
import type { OutputFile } from "../io/output-file.ts";
import { RECORD } from "./records.ts";

/** An offset, which is wider in version 3 than in version 2. */
export const offset = (value: number): bigint => BigInt(value);

/** A number is a 32-bit integer, a bigint an offset, and a string a name. */
export type RecordField = number | bigint | string | Uint8Array;

export const nameBytes = (wide: boolean): number => (wide ? 256 : 64);

/** Appends CDF's internal records to a file. */
export class RecordWriter {
  constructor(
    readonly file: OutputFile,
    readonly wide: boolean,
  ) {}

  /** `following` bytes of the record are written later. Returns where it starts. */
  add(kind: keyof typeof RECORD, fields: RecordField[], following = 0, at = this.file.size): number {
    const body = Buffer.concat(fields.map((field) => this.encoded(field)));
    const length = (this.wide ? 12 : 8) + body.length + following;
    if (!this.wide && at + length >= 2 ** 31) throw new DataError("a file of CDF 2 is at most 2 GiB; use cdf3");
    return this.file.write(Buffer.concat([this.encoded(offset(length)), this.encoded(RECORD[kind]), body]), at);
  }

  /** Writes a linked list from its end, and returns where its first and its last record start. */
  chain<T>(
    kind: keyof typeof RECORD,
    items: T[],
    fieldsOf: (item: T, position: number) => RecordField[],
  ): [head: bigint, tail: bigint] {
    let [head, tail] = [0, 0];
    for (let position = items.length - 1; position >= 0; position--) {
      head = this.add(kind, [offset(head), ...fieldsOf(items[position], position)]);
      tail ||= head;
    }
    return [offset(head), offset(tail)];
  }

  private encoded(field: RecordField): Uint8Array {
    if (field instanceof Uint8Array) return field;
    const bytes = Buffer.alloc(
      typeof field === "string" ? nameBytes(this.wide) : typeof field === "bigint" && this.wide ? 8 : 4,
    );
    if (typeof field === "string") bytes.write(field);
    else if (bytes.length === 8) bytes.writeBigInt64BE(BigInt(field));
    else bytes.writeInt32BE(Number(field));
    return bytes;
  }
}
