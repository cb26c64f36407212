import { Crash, ElectronRun, type RenderSink } from "./electron-run.ts";
import type { RenderJob } from "./messages.ts";
import { hasElectron } from "./runtime.ts";

/** Draws jobs in a hidden Electron, which is started when it is needed, and again after a crash. */
export class Renderer {
  /** Is told why nothing more can be drawn, also between jobs. */
  onHalt: (reason: Error) => void = () => undefined;
  private run: ElectronRun | undefined;

  start(): ElectronRun {
    if (this.run && !this.run.isOver) return this.run;
    this.run = new ElectronRun();
    void this.run.ended.then((reason) => reason instanceof Crash || this.onHalt(reason));
    return this.run;
  }

  /** Resolves with the job's warnings. */
  draw(job: RenderJob, sink: RenderSink): Promise<string[]> {
    return this.start().draw(job, sink);
  }

  async close(): Promise<void> {
    await this.run?.stop();
  }
}

let early: Renderer | undefined;

/** Electron takes longest to start, so it goes first, while the arguments are still unread. The caller closes it. */
export function startEarly(args: string[]): Renderer {
  early = new Renderer();
  if (hasElectron() && !args.includes("--help") && !args.includes("-h")) early.start();
  return early;
}

/** Runs `work` with the renderer that was started early, or else a new one. */
export async function withRenderer<T>(work: (renderer: Renderer) => Promise<T>): Promise<T> {
  const renderer = early ?? new Renderer();
  early = undefined;
  try {
    return await work(renderer);
  } finally {
    await renderer.close();
  }
}
