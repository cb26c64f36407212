import { type Reader, readerIgnoring } from "../../../reader/protocol.ts";
import type { LoadContext, Stage, ViewContext } from "./context.ts";

/** More stored elements than this take long enough to unpack that a draft is shown first. */
export const SLOW_ELEMENTS = 2 ** 25;

export const DRAFT_NOTE = "a first look: the rest is being read";

/** A stage that runs behind the picture. One that succeeds leaves the list, as its result is then in the cache. */
interface Work {
  controller: AbortController;
  /** The latest load asked for it. */
  wanted: boolean;
  /** It failed or was cancelled. */
  stopped: boolean;
  failure?: unknown;
}

/** Where the later stages read from. */
export interface Background {
  readerOf(file: number, signal: AbortSignal): Reader;
  /** Changes when the file does, so that work on its earlier content is dropped. */
  revisionOf(file: number): number;
}

/** Runs the later stages of slow loads behind the picture, for as long as the view asks for them. */
export class Sharpener {
  private readonly work = new Map<string, Work>();

  /** `onChange` is called when a stage has ended, and the scene should be loaded again. */
  constructor(
    private readonly background: Background,
    private readonly onChange: () => void,
  ) {}

  get busy(): boolean {
    return [...this.work.values()].some(({ stopped }) => !stopped);
  }

  /** Begins a load, with a context that gives drafts. */
  drafting(plain: ViewContext): ViewContext {
    for (const work of this.work.values()) work.wanted = false;
    return { ...plain, runStages: (layer, key, stages) => this.bestSoFar(layer, key, stages) };
  }

  /** Drops what the last load did not ask for, or with `all` everything. */
  sweep(all = false): void {
    for (const [name, { controller, wanted }] of this.work) {
      if (wanted && !all) continue;
      this.work.delete(name);
      controller.abort();
    }
  }

  /** The drafts stay until the view moves on. */
  cancel(): void {
    for (const { controller } of this.work.values()) controller.abort();
  }

  private async bestSoFar<T>(layer: LoadContext, key: unknown, stages: Stage<T>[]): Promise<T> {
    const last = stages.length - 1;
    const keys = stages.map((_, stage) => (stage === last ? key : ["draft", stage, key]));
    const best = Math.max(0, keys.findLastIndex(layer.remembers));
    const result = await layer.remember(keys[best], () => stages[best](layer.reader));
    if (best < last) this.want(layer, keys[best + 1], stages[best + 1]);
    return result;
  }

  private want(layer: LoadContext, key: unknown, stage: Stage<unknown>): void {
    const { file, ignore } = layer.view;
    const name = JSON.stringify([file, this.background.revisionOf(file), ignore, key]);
    const known = this.work.get(name);
    if (!known) {
      void this.run(name, layer, key, stage);
      return;
    }
    known.wanted = true;
    if (known.failure) throw known.failure;
  }

  /** The result enters the cache only once it is whole, so that the picture never waits for it, nor fails with it. */
  private async run(name: string, { view, remember }: LoadContext, key: unknown, stage: Stage<unknown>): Promise<void> {
    const work: Work = { controller: new AbortController(), wanted: true, stopped: false };
    const { signal } = work.controller;
    const revision = this.background.revisionOf(view.file);
    this.work.set(name, work);
    try {
      const better = await stage(readerIgnoring(this.background.readerOf(view.file, signal), view.ignore));
      if (revision === this.background.revisionOf(view.file)) await remember(key, async () => better);
      if (this.work.get(name) === work) this.work.delete(name);
    } catch (error) {
      work.stopped = true;
      if (!signal.aborted) work.failure = error;
    }
    this.onChange();
  }
}
