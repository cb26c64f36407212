import { datumJson } from "../model/datum.ts";
import { scalingToNineDigits, timesTenTo } from "../model/decimal.ts";

const ROOM = 2 ** 16;
/** As in -0.0000012345678901234567. */
const MAX_NUMBER_BYTES = 25;
/** Outside these powers of ten, `datumJson` writes an exponent. */
const LEAST_PLAIN = -6;
const MOST_PLAIN = 15;
const MAX_ASCII = 0x7f;
const [ZERO, POINT, MINUS, PLUS, LETTER_E] = Buffer.from("0.-+e");

function digitCount(whole: number): number {
  if (whole >= 1e5) return whole >= 1e7 ? (whole >= 1e9 ? 10 : whole >= 1e8 ? 9 : 8) : whole >= 1e6 ? 7 : 6;
  return whole >= 100 ? (whole >= 1e4 ? 5 : whole >= 1000 ? 4 : 3) : whole >= 10 ? 2 : 1;
}

/** Joins numbers and short texts without making a string of each, which is most of the cost of printing them. */
export class TextBuilder {
  private readonly bytes = Buffer.allocUnsafe(ROOM + MAX_NUMBER_BYTES);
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

  /** As `datumJson` writes it. */
  number(value: number): void {
    if (this.length >= ROOM) this.flush();
    const size = Math.abs(value);
    if ((size | 0) === size && !Object.is(value, -0)) {
      if (value < 0) this.byte(MINUS);
      this.digits(size | 0, digitCount(size), this.length);
      return;
    }
    const scaling = scalingToNineDigits(size);
    const digits = (timesTenTo(size, scaling) + 0.5) | 0;
    // No two decimals of so few digits read as one double, so one that reads as this is its shortest.
    if (digits > 0 && timesTenTo(digits, -scaling) === size) {
      if (value < 0) this.byte(MINUS);
      this.decimal(digits, -scaling);
    } else this.text(datumJson(value));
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
    const { bytes } = this;
    let rest = whole | 0;
    for (let at = from + count - 1; at >= from; at--) {
      const tens = (rest / 10) | 0;
      bytes[at] = ZERO + rest - 10 * tens;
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
