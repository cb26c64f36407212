import { setImmediate } from "node:timers/promises";
import type { Source } from "../model/source.ts";

const BUSY_MILLISECONDS = 30;

/** One request in progress. */
export class Task {
  cancelled = false;
  private lastPause = performance.now();

  constructor(private readonly report: (fraction: number) => void) {}

  /** Call between pieces of work: it lets other requests and cancellations in, and throws if this one is cancelled. */
  async checkpoint(fraction: number): Promise<void> {
    if (performance.now() - this.lastPause > BUSY_MILLISECONDS) {
      this.report(fraction);
      await setImmediate();
      this.lastPause = performance.now();
    }
    this.throwIfCancelled();
  }

  throwIfCancelled(): void {
    if (this.cancelled) throw new Error("cancelled");
  }
}

export interface RequestContext {
  source: Source;
  task: Task;
}
