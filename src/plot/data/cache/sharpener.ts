import { type Reader, readerIgnoring } from "../../../reader/protocol.ts";
import type { LoadContext, Stage } from "./context.ts";

/** More stored elements than this take long enough to unpack that a draft is shown first. */
export const SLOW_ELEMENTS = 2 ** 25;

export const DRAFT_NOTE = "a first look: the rest is being read";

interface Work {
  controller: AbortController;
  done: boolean;
  failure?: unknown;
  wanted: boolean;
}

/** Runs the later stages of slow loads behind the picture, for as long as the view asks for them. */
export class Sharpener {
  private readonly work = new Map<string, Work>();

  /** `onChange` is called when a stage has ended, and the scene should be loaded again. */
  constructor(private readonly onChange: () => void) {}

  get busy(): boolean {
    return [...this.work.values()].some(({ done }) => !done);
  }

  /** A context that gives drafts. `background` makes the reader for later stages. */
  drafting(plain: LoadContext, file: unknown, background: (signal: AbortSignal) => Reader): LoadContext {
    for (const work of this.work.values()) work.wanted = false;
    const { work, onChange } = this;
    return {
      ...plain,
      async inStages<T>(key: unknown, stages: Stage<T>[]): Promise<T> {
        const keys = stages.map((_, i) => (i === stages.length - 1 ? key : ["draft", i, key]));
        const best = Math.max(0, keys.findLastIndex(plain.remembers));
        const result = await plain.remember(keys[best], () => stages[best](this));
        if (best === stages.length - 1) return result;
        const name = JSON.stringify([file, plain.view.ignore, keys[best + 1]]);
        const next = work.get(name) ?? { controller: new AbortController(), done: false, wanted: true };
        next.wanted = true;
        if (next.failure) throw next.failure;
        if (work.has(name)) return result;
        work.set(name, next);
        const reader = readerIgnoring(background(next.controller.signal), plain.view.ignore);
        // It shares no pending read with the picture, which would fail with it if it were dropped.
        void stages[best + 1]({ ...this, reader, cached: reader, checkpoint: () => undefined })
          .then((better) => plain.remember(keys[best + 1], async () => better))
          .then(
            () => work.get(name) === next && work.delete(name),
            (error) => Object.assign(next, { done: true, failure: next.controller.signal.aborted ? undefined : error }),
          )
          .then(onChange);
        return result;
      },
    };
  }

  /** Drops what the last load did not ask for, or with `all` everything. */
  sweep(all = false): void {
    for (const [name, { controller, wanted }] of this.work)
      if ((all || !wanted) && this.work.delete(name)) controller.abort();
  }

  /** The drafts stay until the view moves on. */
  cancel(): void {
    for (const { controller } of this.work.values()) controller.abort();
  }
}
