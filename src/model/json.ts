import { DataError, messageOf } from "./errors.ts";

/** JSON as editors save it: in UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeJson(bytes: Uint8Array): unknown {
  const [first, second] = bytes;
  const encoding = first === 0xfe || first === 0 ? "utf-16be" : first === 0xff || second === 0 ? "utf-16le" : "utf-8";
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new DataError("it is not Unicode text; save it as UTF-8");
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new DataError(text.trim() ? `it is not valid JSON: ${messageOf(error).replace(/\s+/g, " ")}` : "it is empty");
  }
}
