import { setImmediate, setTimeout } from "node:timers/promises";
import { BUSY_MILLISECONDS } from "../../formats/read/give-way.ts";
import type { Files } from "../../model/files.ts";

const WAIT_MILLISECONDS = 15;

/** One request in progress. */
export class Task {
  private readonly controller = new AbortController();
  private lastPause = performance.now();

  constructor(
    private readonly report: (fraction: number) => void,
    private readonly mustWait: () => boolean = () => false,
  ) {}

  /** Aborts when the task is cancelled. */
  get signal(): AbortSignal {
    return this.controller.signal;
  }

  cancel(): void {
    this.controller.abort(new Error("cancelled"));
  }

  /** Returns once no more urgent request is at work. A cancellation may already wait in the queue. */
  async takeTurn(): Promise<void> {
    await setImmediate();
    while (!this.signal.aborted && this.mustWait()) await setTimeout(WAIT_MILLISECONDS);
    this.lastPause = performance.now();
  }

  /** Call between pieces of work: it lets other requests and cancellations in, and throws if this one is cancelled. */
  async checkpoint(fraction: number): Promise<void> {
    if (performance.now() - this.lastPause > BUSY_MILLISECONDS) {
      this.report(fraction);
      await this.takeTurn();
    }
    this.throwIfCancelled();
  }

  throwIfCancelled(): void {
    this.signal.throwIfAborted();
  }
}

export interface RequestContext extends Files {
  /** Of the request's file, and of a place that the user chose to write to. */
  paths(output: number): Promise<[input: string, output: string]>;
  task: Task;
}
