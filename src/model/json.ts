import { DataError, messageOf } from "./errors.ts";

/** From a text's first two bytes: a byte-order mark, or the zero beside an ASCII character. */
export function encodingOf([first, second]: Uint8Array): string {
  return first === 0xfe || first === 0 ? "utf-16be" : first === 0xff || second === 0 ? "utf-16le" : "utf-8";
}

/** JSON as editors save it: in UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeJson(bytes: Uint8Array): unknown {
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw new DataError("it is not Unicode text; save it as UTF-8");
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new DataError(text.trim() ? `it is not valid JSON: ${messageOf(error).replace(/\s+/g, " ")}` : "it is empty");
  }
}
