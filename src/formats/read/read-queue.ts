import { setImmediate } from "node:timers/promises";
import type { Values } from "../../model/values.ts";
import { BUSY_MILLISECONDS } from "./give-way.ts";

interface Waiting {
  read(): Values;
  resolve(values: Values): void;
  reject(error: unknown): void;
}

/** Serves blocking reads one at a time, in the order of their arrival. Those that wait together share a batch. */
export class ReadQueue {
  private readonly waiting: Waiting[] = [];
  private nextPause = 0;

  constructor(private readonly batch: (calls: () => void) => void) {}

  add(read: () => Values): Promise<Values> {
    return new Promise((resolve, reject) => {
      if (this.waiting.push({ read, resolve, reject }) === 1) queueMicrotask(() => void this.serveAll());
    });
  }

  private async serveAll(): Promise<void> {
    while (this.waiting.length) {
      if (performance.now() > this.nextPause) {
        await setImmediate();
        this.nextPause = performance.now() + BUSY_MILLISECONDS;
      }
      this.serveBatch();
    }
  }

  private serveBatch(): void {
    let served = 0;
    try {
      this.batch(() => {
        do {
          const { read, resolve } = this.waiting[served];
          resolve(read());
          served++;
        } while (served < this.waiting.length && performance.now() <= this.nextPause);
      });
    } catch (error) {
      // Be it the read's own fault or the batch's time limit, it belongs to the read that was at work.
      this.waiting[served++]?.reject(error);
    }
    this.waiting.splice(0, served);
  }
}
