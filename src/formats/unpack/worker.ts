// A thread of the pool. It answers jobs in the order in which they come.

import { parentPort } from "node:worker_threads";
import { DataError, messageOf } from "../../model/errors.ts";
import type { Job } from "./job.ts";
import { Unpacker } from "./unpacker.ts";

export interface Order {
  job: Job;
  /** The memory of an earlier result, to be used again. */
  spare?: ArrayBuffer;
}

export type Answer = "ready" | { result: Uint8Array<ArrayBuffer> } | { fault: string; ofData: boolean };

const unpacker = new Unpacker();
const answer = (message: Answer, moved?: ArrayBuffer[]): void => parentPort?.postMessage(message, moved);

parentPort?.on("message", ({ job, spare }: Order) => {
  try {
    const bytes = unpacker.run(job);
    const buffer = spare && spare.byteLength >= bytes.length ? spare : new ArrayBuffer(bytes.length);
    const result = new Uint8Array(buffer, 0, bytes.length);
    result.set(bytes);
    answer({ result }, [buffer]);
  } catch (error) {
    answer({ fault: messageOf(error), ofData: error instanceof DataError });
  }
});
answer("ready");
