import { datumJson, shortestFloat32 } from "../model/datum.ts";
import { Decimal } from "../model/decimal.ts";
import type { FloatArray } from "../model/values.ts";

const ROOM = 2 ** 16;
/** As in -0.0000012345678901234567. */
const MAX_NUMBER_BYTES = 25;
/** Outside these powers of ten, `datumJson` writes an exponent. */
const LEAST_PLAIN = -6;
const MOST_PLAIN = 15;
/** Float32 holds every whole number up to here, so each is its own shortest decimal. */
const MAX_WHOLE_SINGLE = 2 ** 24;
const MAX_ASCII = 0x7f;
const [ZERO, POINT, MINUS, PLUS, LETTER_E] = Buffer.from("0.-+e");

const LEAST_OF_COUNT = Float64Array.from({ length: 11 }, (_, power) => (power ? 10 ** power : 0));
/** Two characters for each number below 100, in the order of little-endian bytes. */
const PAIRS = Uint16Array.from(
  { length: 100 },
  (_, pair) => ZERO + Math.floor(pair / 10) + ((ZERO + (pair % 10)) << 8),
);

function digitCount(whole: number): number {
  // 1233 / 4096 is log10(2).
  const atLeast = ((32 - Math.clz32(whole)) * 1233) >> 12;
  return atLeast + Number(whole >= LEAST_OF_COUNT[atLeast]);
}

/** Joins numbers and short texts without making a string of each, which is most of the cost of printing them. */
export class TextBuilder {
  private readonly bytes = Buffer.allocUnsafe(ROOM + MAX_NUMBER_BYTES);
  private readonly view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
  private readonly found = new Decimal();
  private length = 0;
  private built = "";

  /** All that was added since the last call. */
  take(): string {
    this.flush();
    const { built } = this;
    this.built = "";
    return built;
  }

  text(text: string): void {
    const { bytes, length } = this;
    let copied = 0;
    if (text.length <= MAX_NUMBER_BYTES && length < ROOM)
      for (; copied < text.length && text.charCodeAt(copied) <= MAX_ASCII; copied++)
        bytes[length + copied] = text.charCodeAt(copied);
    if (copied === text.length) this.length += copied;
    else {
      this.flush();
      this.built += text;
    }
  }

  /** A finite number as `datumJson` writes it; with `single`, as it writes its `shortestFloat32`. */
  number(value: number, single = false): void {
    if (this.length >= ROOM) this.flush();
    const { found } = this;
    const size = Math.abs(value);
    const isWhole = (size | 0) === size && (!single || size <= MAX_WHOLE_SINGLE) && !Object.is(value, -0);
    if (!isWhole && !(single ? found.ofSingle(size) : found.ofDouble(size))) {
      this.text(datumJson(single ? shortestFloat32(value) : value));
      return;
    }
    // Without a branch: for a positive number the first digit takes its place.
    this.bytes[this.length] = MINUS;
    this.length += Number(value < 0);
    if (isWhole) this.digits(size | 0, digitCount(size), this.length);
    else this.decimal(found.digits, found.exponent);
  }

  /**
   * Numbers of many digits have to be printed by the runtime, which is twice as quick with a list as with each alone.
   * False, with nothing added, unless the first is such a one and JSON writes all as `datumJson` does.
   */
  longNumbers(values: FloatArray, separator: string): boolean {
    if (Number.isInteger(values[0]) || this.found.ofDouble(Math.abs(values[0]))) return false;
    const list: number[] = [];
    for (let i = 0; i < values.length; i++) {
      if (!(Math.abs(values[i]) < 10 ** (MOST_PLAIN + 1)) || Object.is(values[i], -0)) return false;
      list.push(values[i]);
    }
    const text = JSON.stringify(list).slice(1, -1);
    this.text(separator === "," ? text : text.replaceAll(",", separator));
    return true;
  }

  private flush(): void {
    if (this.length) this.built += this.bytes.toString("latin1", 0, this.length);
    this.length = 0;
  }

  private byte(code: number): void {
    this.bytes[this.length++] = code;
  }

  /** Writes the last `count` digits, with zeros in front where there are fewer. Returns those before them. */
  private digits(whole: number, count: number, from: number): number {
    const { view } = this;
    let rest = whole | 0;
    let at = from + count;
    for (; at - 2 >= from; at -= 2) {
      const hundreds = (rest / 100) | 0;
      view.setUint16(at - 2, PAIRS[rest - 100 * hundreds], true);
      rest = hundreds;
    }
    if (at > from) {
      const tens = (rest / 10) | 0;
      view.setUint8(from, ZERO + rest - 10 * tens);
      rest = tens;
    }
    this.length += count;
    return rest;
  }

  /** `before` digits, and if there are any `after`, a point and those. */
  private pointed(digits: number, before: number, after: number): void {
    const start = this.length;
    this.digits(this.digits(digits, after, start + before + 1), before, start);
    if (!after) return;
    this.bytes[start + before] = POINT;
    this.length++;
  }

  private decimal(paddedDigits: number, paddedExponent: number): void {
    let digits = paddedDigits | 0;
    let exponent = paddedExponent;
    for (; digits % 10 === 0; exponent++) digits = (digits / 10) | 0;
    const count = digitCount(digits);
    const magnitude = count - 1 + exponent;
    if (magnitude < LEAST_PLAIN || magnitude > MOST_PLAIN) {
      this.pointed(digits, 1, count - 1);
      this.byte(LETTER_E);
      this.byte(magnitude < 0 ? MINUS : PLUS);
      this.digits(Math.abs(magnitude), digitCount(Math.abs(magnitude)), this.length);
    } else if (exponent < 0) this.pointed(digits, Math.max(1, magnitude + 1), -exponent);
    else {
      this.digits(digits, count, this.length);
      this.digits(0, exponent, this.length);
    }
  }
}
