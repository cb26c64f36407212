// A stored name that is not UTF-8 travels with each high byte as a lone surrogate, so that it can be given back unchanged.
import { latin1, strictUtf8 } from "../../model/text.ts";
import type { NativeName } from "./h5wasm.ts";

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /[\udc80-\udcff]/gu;

export function storedName(bytes: Uint8Array): string {
  const escapeByte = (character: string): string => String.fromCharCode(ESCAPE_BASE + character.charCodeAt(0));
  return strictUtf8(bytes) ?? latin1(bytes).replace(/[\x80-\xff]/g, escapeByte);
}

/** The name for people: escaped bytes are read as Latin-1. */
export function shownName(stored: string): string {
  return stored.replace(ESCAPED_BYTE, (escaped) => String.fromCharCode(escaped.charCodeAt(0) - ESCAPE_BASE));
}

export function nativeName(stored: string): NativeName {
  if (shownName(stored) === stored) return stored;
  const parts = [...stored].map((part) => Buffer.from(shownName(part), shownName(part) === part ? "utf8" : "latin1"));
  return Buffer.concat(parts);
}
