import { damaged } from "../../../model/errors.ts";
import { latin1 } from "../../../model/text.ts";
import { type Addressed, CHECKSUM_BYTES, type Fields, loopGuard } from "./fields.ts";

export const MESSAGE = {
  dataspace: 1,
  linkInfo: 2,
  datatype: 3,
  oldFill: 4,
  fill: 5,
  link: 6,
  externalFiles: 7,
  layout: 8,
  filters: 11,
  attribute: 12,
  sharedTable: 15,
  continuation: 16,
  symbolTable: 17,
  attributeInfo: 21,
  linkCount: 22,
  cacheImage: 24,
} as const;

/** The flag of a message that only says where the true one lies. */
export const SHARED = 2;
const FLAGS = { sizeWidth: 3, tracksOrder: 4, indexesOrder: 8, hasPhaseLimits: 16, hasTimes: 32 };
const MAX_PREFIX_BYTES = 40;

interface HeaderBlock {
  address: number;
  bytes: Uint8Array;
  /** Whether it ends in a checksum. */
  checked: boolean;
}

export interface Message {
  type: number;
  flags: number;
  /** An attribute's place in the order of creation. */
  order: number;
  body: Uint8Array;
  block: HeaderBlock;
  /** Where `flags` lies in the block. */
  flagsAt: number;
}

/** The messages that describe a group, a dataset or a named type. */
export class ObjectHeader {
  readonly messages: Message[] = [];
  readonly tracksAttributeOrder: boolean;
  readonly indexesAttributeOrder: boolean;
  /** How many names the object has. */
  readonly linkCount: number;
  private readonly modern: boolean;

  constructor(
    private readonly file: Addressed,
    address: number,
  ) {
    const prefix = file.from(address, MAX_PREFIX_BYTES);
    this.modern = latin1(prefix.bytes(4)) === "OHDR";
    if (!this.modern && prefix.data[0] !== 1) throw damaged("an object's header is not where it should be");
    const flags = this.modern ? prefix.skip(1).unsigned(1) : 0;
    this.tracksAttributeOrder = Boolean(flags & FLAGS.tracksOrder);
    this.indexesAttributeOrder = Boolean(flags & FLAGS.indexesOrder);
    const statedLinks = this.modern ? 1 : prefix.unsigned(4);
    prefix.skip((flags & FLAGS.hasTimes ? 16 : 0) + (flags & FLAGS.hasPhaseLimits ? 4 : 0));
    const size = this.modern ? prefix.unsigned(1 << (flags & FLAGS.sizeWidth)) + CHECKSUM_BYTES : prefix.unsigned(4);
    const start = prefix.skip(this.modern ? 0 : 4).position;
    this.readBlock(address, file.at(address, start + size).skip(start));
    this.readContinuations();
    this.linkCount = this.fields(MESSAGE.linkCount)?.skip(1).unsigned(4) ?? statedLinks;
  }

  get kind(): "group" | "dataset" | "type" {
    if (this.find(MESSAGE.symbolTable) || this.find(MESSAGE.linkInfo)) return "group";
    if (!this.find(MESSAGE.datatype)) throw damaged("an object is of no known kind");
    return this.find(MESSAGE.dataspace) ? "dataset" : "type";
  }

  find(type: number): Message | undefined {
    return this.messages.find((message) => message.type === type);
  }

  /** The body of a message of a type that is never shared. */
  fields(type: number): Fields | undefined {
    const message = this.find(type);
    return message && this.file.over(message.body);
  }

  private readContinuations(): void {
    const visit = loopGuard("an object header's blocks");
    // The list grows while it is read.
    for (const { type, body } of this.messages) {
      if (type !== MESSAGE.continuation) continue;
      const fields = this.file.over(body);
      const address = fields.address();
      visit(address);
      this.readBlock(address, this.file.at(address, fields.length()).expect(this.modern ? "OCHK" : ""));
    }
  }

  private readBlock(address: number, fields: Fields): void {
    const { modern, tracksAttributeOrder } = this;
    const block = { address, bytes: fields.data, checked: modern };
    const trailer = modern ? CHECKSUM_BYTES : 0;
    if (modern)
      this.file
        .over(block.bytes)
        .skip(block.bytes.length - trailer)
        .verify();
    const prefixBytes = modern ? 4 + (tracksAttributeOrder ? 2 : 0) : 8;
    while (fields.left >= prefixBytes + trailer) {
      const [type, size] = [fields.unsigned(modern ? 1 : 2), fields.unsigned(2)];
      const flagsAt = fields.position;
      const flags = fields.unsigned(1);
      const order = fields.skip(modern ? 0 : 3).unsigned(tracksAttributeOrder ? 2 : 0);
      this.messages.push({ type, flags, order, body: fields.bytes(size), block, flagsAt });
    }
  }
}
