// From the main process of `isopleth render` to the command line.

import type { RenderReport } from "../src/launch/messages.ts";
import type { Place } from "../src/launch/outputs.ts";
import { DataError } from "../src/model/errors.ts";

const MESSAGE_BYTES = 2 ** 22;

export const report = (message: RenderReport): void => void process.send?.(message, () => undefined);
export const reportCrash = (cause: string): void => report({ type: "crashed", cause });

/** What awaits the answer to each job's write. */
const writing = new Map<number, (error?: string) => void>();

export async function write(id: number, bytes: Uint8Array, place: Place): Promise<void> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let from = 0; from < buffer.length; from += MESSAGE_BYTES)
    report({ type: "bytes", id, base64: buffer.toString("base64", from, from + MESSAGE_BYTES) });
  report({ type: "write", id, ...place });
  const error = await new Promise<string | undefined>((answer) => writing.set(id, answer));
  writing.delete(id);
  if (error !== undefined) throw new DataError(error);
}

export const settleWrite = (id: number, error?: string): void => writing.get(id)?.(error);
