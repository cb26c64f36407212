import { Crash, ElectronRun, type RenderSink, UnfitGraphics } from "./electron-run.ts";
import { preferredGraphics } from "./headless-graphics.ts";
import type { RenderJob } from "./messages.ts";
import { hasElectron } from "./runtime.ts";

/** One choice for the whole process, so that all its pictures are drawn alike. */
let graphics = preferredGraphics(process.env);

/** Draws jobs in a hidden Electron, which is started when it is needed, and again after a crash. */
export class Renderer {
  /** Is told why nothing more can be drawn, also between jobs. */
  onHalt: (reason: Error) => void = () => undefined;
  private run: ElectronRun | undefined;
  private isClosed = false;

  start(): ElectronRun {
    if (this.run && !this.run.isOver) return this.run;
    this.run = new ElectronRun(graphics);
    void this.run.ended.then((reason) => {
      if (reason instanceof UnfitGraphics) graphics = "software";
      else if (!(reason instanceof Crash)) this.onHalt(reason);
    });
    return this.run;
  }

  /** Resolves with the job's warnings. */
  async draw(job: RenderJob, sink: RenderSink): Promise<string[]> {
    const run = this.start();
    try {
      return await run.draw(job, sink);
    } catch (error) {
      if (!(error instanceof UnfitGraphics) || this.isClosed) throw error;
      await run.ended;
      return this.draw(job, sink);
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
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
