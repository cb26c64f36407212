// Texts from which the stored bytes can be had again. A byte that is no part of UTF-8 travels as a lone surrogate.
import { type Attribute, forwardingTo, type NodeInfo, type Source } from "./source.ts";
import { decodeAllText, latin1, strictUtf8 } from "./text.ts";
import { sameValue, type Value } from "./values.ts";

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /[\udc80-\udcff]/u;
/** In Latin-1: what may be one character of UTF-8, or else one high byte. */
const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const encoder = new TextEncoder();

const escaped = (bytes: number[]): string => String.fromCharCode(...bytes.map((byte) => ESCAPE_BASE + byte));
const byteOf = (surrogate: string): number => surrogate.charCodeAt(0) - ESCAPE_BASE;

export const hasRawBytes = (text: string): boolean => ESCAPED_BYTE.test(text);

function decodeSequence(sequence: string): string {
  const bytes = Array.from(sequence, (letter) => letter.charCodeAt(0));
  return (bytes.length > 1 && strictUtf8(Uint8Array.from(bytes))) || escaped(bytes);
}

/** NULs at the end are padding. */
export function exactText(bytes: Uint8Array): string {
  const used = bytes.subarray(0, bytes.findLastIndex(Boolean) + 1);
  return strictUtf8(used) ?? latin1(used).replace(SEQUENCE, decodeSequence);
}

export function exactBytes(text: string): Uint8Array {
  const bytes: number[] = [];
  for (const letter of text) bytes.push(...(hasRawBytes(letter) ? [byteOf(letter)] : encoder.encode(letter)));
  return Uint8Array.from(bytes);
}

/** For people: what is not UTF-8 is read as Latin-1. */
export const shownText = (text: string): string => (hasRawBytes(text) ? decodeAllText(exactBytes(text)) : text);

/** For people who must tell two texts apart. */
export const withBytesInHex = (text: string): string =>
  text.replace(new RegExp(ESCAPED_BYTE, "gu"), (surrogate) => `\\x${byteOf(surrogate).toString(16)}`);

/** `change` is applied to each text in a value, at any depth. */
export function mapTexts(value: Value, change: (text: string) => string): Value {
  if (Array.isArray(value)) return value.map((part) => mapTexts(part, change));
  return typeof value === "string" ? change(value) : value;
}

/** For an attribute that was read with exact texts. */
export function withTextsShown(attribute: Attribute): Attribute {
  const exactValues = attribute.values;
  if (!Array.isArray(exactValues)) return attribute;
  const values = exactValues.map((value) => mapTexts(value, shownText));
  return sameValue(values, exactValues) ? attribute : { ...attribute, values, exactValues };
}

function withExactAttributes(node: NodeInfo): NodeInfo {
  const attributes = node.attributes.map(({ exactValues, ...attribute }) => ({
    ...attribute,
    values: exactValues ?? attribute.values,
  }));
  return { ...node, attributes };
}

/** The same open file, to be copied or compared: its texts are exact, and none is cut at a terminator. */
export function withExactTexts(source: Source): Source {
  return forwardingTo(source, {
    describe: (path) => withExactAttributes(source.describe(path)),
    read: (path, selection, options) => source.read(path, selection, { ...options, texts: "exact" }),
  });
}
