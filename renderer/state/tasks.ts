import { messageOf } from "../../src/model/errors.ts";
import { PRIORITY } from "../../src/reader/protocol.ts";
import type { CallOptions } from "../host/reader-client.ts";
import { Cancelled } from "../host/reader-client.ts";
import { confirmDone, notify, setState } from "./store.ts";

export interface TaskHandle {
  /** For the reader's calls, which then pause while a picture is read. */
  options: CallOptions;
  /** Reports progress, and throws if the user has cancelled. */
  checkpoint(fraction: number): void;
}

/** Shows `work` in the status bar, with its progress and a way to cancel. What it returns is said when it is done. */
export async function runTask(label: string, work: (handle: TaskHandle) => Promise<string | undefined>): Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  const onProgress = (fraction: number): void =>
    setState(({ tasks }) => ({
      tasks: tasks.map((task) => (task.controller === controller ? { ...task, fraction } : task)),
    }));
  const checkpoint = (fraction: number): void => {
    if (signal.aborted) throw new Cancelled();
    onProgress(fraction);
  };
  setState(({ tasks }) => ({ tasks: [...tasks, { label, fraction: 0, controller }] }));
  try {
    const done = await work({ options: { signal, onProgress, priority: PRIORITY.sharpening }, checkpoint });
    if (done) confirmDone(done);
  } catch (error) {
    if (signal.aborted) confirmDone(`${label} was cancelled`);
    else notify(`${label} failed: ${messageOf(error)}`);
  } finally {
    setState(({ tasks }) => ({ tasks: tasks.filter((task) => task.controller !== controller) }));
  }
}
