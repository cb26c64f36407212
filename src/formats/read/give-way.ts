import { setImmediate } from "node:timers/promises";

/** A cancellation is a message or a signal, which only the event loop can deliver. It gets a turn this often. */
export const BUSY_MILLISECONDS = 30;

let nextPause = 0;
let pause: Promise<void> | undefined;

/** Does a short piece of blocking work, after a turn of the event loop if one is due. */
export async function giveWay<T>(work: () => T): Promise<T> {
  while (performance.now() > nextPause) {
    pause ??= setImmediate().then(() => {
      nextPause = performance.now() + BUSY_MILLISECONDS;
      pause = undefined;
    });
    await pause;
  }
  return work();
}
