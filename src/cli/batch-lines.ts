// The lines of a batch file, as editors and shells save them.

import { DataError, messageOf, UsageError } from "../model/errors.ts";
import { encodingOf } from "../model/json.ts";

const MAX_LINE = 2 ** 20;
const EXAMPLE = '["data.nc", "/t2m", "-o", "map.png"]';

export interface BatchLine {
  /** From 1, blank lines included. */
  number: number;
  text: string;
}

async function* decoded(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let held: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    held = Buffer.concat([held, chunk]);
    if (!decoder && held.length < 2) continue;
    decoder ??= new TextDecoder(encodingOf(held));
    yield decoder.decode(held, { stream: true });
    held = new Uint8Array();
  }
  yield (decoder ?? new TextDecoder()).decode(held);
}

/** Each line that is not blank, as soon as it has ended. One that is too long is cut just beyond the limit. */
export async function* linesOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<BatchLine> {
  let [number, unended, afterReturn] = [1, "", false];
  for await (const piece of decoded(chunks)) {
    if (!piece) continue;
    const texts: string[] = (unended + (afterReturn ? piece.replace(/^\n/, "") : piece)).split(/\r\n|\r|\n/);
    afterReturn = piece.endsWith("\r");
    unended = texts.pop()?.slice(0, MAX_LINE + 1) ?? "";
    for (const text of texts) {
      if (text.trim()) yield { number, text };
      number++;
    }
  }
  if (unended.trim()) yield { number, text: unended };
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch (error) {
    throw new DataError(`it is not valid JSON (${messageOf(error)}); a line must be such as ${EXAMPLE}`);
  }
}

export function argumentsOf({ text }: BatchLine): string[] {
  if (text.length > MAX_LINE) throw new DataError(`it is longer than ${MAX_LINE} characters, which is the limit`);
  if (text.includes("\ufffd")) throw new DataError("it is not Unicode text; save it as UTF-8");
  const items = parsed(text);
  if (!Array.isArray(items)) throw new UsageError(`it must be an array of arguments, such as ${EXAMPLE}`);
  return items.map((item, index) => {
    if (typeof item === "string" || typeof item === "number") return String(item);
    throw new UsageError(`argument ${index + 1} must be a text or a number`);
  });
}
