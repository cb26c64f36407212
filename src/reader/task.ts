import { setImmediate, setTimeout } from "node:timers/promises";
import type { Source } from "../model/source.ts";

const BUSY_MILLISECONDS = 30;
const WAIT_MILLISECONDS = 15;

/** One request in progress. */
export class Task {
  cancelled = false;
  private lastPause = performance.now();

  constructor(
    private readonly report: (fraction: number) => void,
    private readonly mustWait: () => boolean = () => false,
  ) {}

  /** Returns once no more urgent request is at work. A cancellation may already wait in the queue. */
  async takeTurn(): Promise<void> {
    await setImmediate();
    while (!this.cancelled && this.mustWait()) await setTimeout(WAIT_MILLISECONDS);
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
    if (this.cancelled) throw new Error("cancelled");
  }
}

export interface RequestContext {
  source: Source;
  /** Of the request's file, and of a place that the user chose to write to. */
  paths(output: number): Promise<[input: string, output: string]>;
  task: Task;
}
