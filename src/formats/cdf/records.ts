import { damaged } from "../../model/errors.ts";
import { decodeText } from "../../model/text.ts";
import { Cursor } from "../io/cursor.ts";
import type { InputFile } from "../io/input-file.ts";
import { type Compression, compressionOf } from "./compression/methods.ts";

/** The type codes of CDF's internal records, by their names in the format description. */
export const RECORD = {
  CDR: 1,
  GDR: 2,
  rVDR: 3,
  ADR: 4,
  AgrEDR: 5,
  VXR: 6,
  VVR: 7,
  zVDR: 8,
  AzEDR: 9,
  CCR: 10,
  CPR: 11,
  CVVR: 13,
} as const;

type RecordName = keyof typeof RECORD;

/** The fields of one internal record. Offsets and names are wider in version 3 than in version 2. */
export class RecordCursor extends Cursor {
  readonly type: number;

  constructor(
    file: InputFile,
    start: number,
    readonly wide: boolean,
  ) {
    super(file, start);
    this.end = start + this.offset();
    this.type = this.int32();
  }

  offset(): number {
    return this.unsigned(this.wide ? 8 : 4);
  }

  name(): string {
    return decodeText(this.bytes(this.wide ? 256 : 64));
  }

  int32s(count: number): number[] {
    return this.list(count, 4, () => this.int32());
  }
}

export class RecordFile {
  constructor(
    readonly file: InputFile,
    readonly wide: boolean,
  ) {}

  open(offset: number, ...expected: RecordName[]): RecordCursor {
    const record = new RecordCursor(this.file, offset, this.wide);
    if (!expected.some((name) => RECORD[name] === record.type))
      throw damaged(`byte ${offset} should start a ${expected.join(" or ")} record`);
    return record;
  }

  /** A linked list of records, each positioned after its link. `seen` guards against loops. */
  *chain(head: number, name: RecordName, seen = new Set<number>()): Generator<RecordCursor> {
    for (let offset = head; offset !== 0; ) {
      if (seen.has(offset)) throw damaged(`its ${name} records form a loop`);
      seen.add(offset);
      const record = this.open(offset, name);
      offset = record.offset();
      yield record;
    }
  }
}

export function readCompression(records: RecordFile, offset: number): Compression {
  return compressionOf(records.open(offset, "CPR").int32());
}
