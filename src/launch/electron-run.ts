// One hidden Electron, from its start to its end. This loads before the rest of `render`, so it imports little.

import type { ChildProcess } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DataError, messageOf, UsageError } from "../model/errors.ts";
import { GRAPHICS_SWITCHES } from "./graphics.ts";
import type { RenderJob, RenderOrder, RenderReport } from "./messages.ts";
import type { Place } from "./outputs.ts";
import { runElectron } from "./run-electron.ts";

/** Software rendering gives the same pixels everywhere, and needs no display. */
const HEADLESS = [...(process.platform === "linux" ? ["--ozone-platform=headless"] : []), "--use-angle=swiftshader"];

/** llvmpipe, which the window may draw with, is only taken when it is asked for. It needs an X display. */
const graphicsSwitches = ({ ISOPLETH_GL, DISPLAY } = process.env): string[] =>
  ISOPLETH_GL === "llvmpipe" && DISPLAY ? GRAPHICS_SWITCHES.llvmpipe.map((parts) => `--${parts.join("=")}`) : HEADLESS;

/** A process ended under the job, which may be another job's doing. */
export class Crash extends Error {}

/** Nothing more can be drawn: the user has interrupted, or Electron does not start. */
export class Halt extends Error {}

export interface RenderSink {
  write(bytes: Uint8Array, place: Place): Promise<void>;
  onProgress?(fraction: number): void;
}

interface Running {
  order: RenderOrder;
  sink: RenderSink;
  received: Buffer[];
  resolve(warnings: string[]): void;
  reject(error: unknown): void;
}

/** Its helpers would outlive it for a moment, and write into a profile that is being removed. */
function killHelpers({ pid }: ChildProcess): void {
  try {
    if (pid && process.platform !== "win32") process.kill(-pid, "SIGKILL");
  } catch {
    // They have all ended.
  }
}

function removeProfile(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  } catch {
    // A folder that stays among the temporary files is no reason to fail a picture.
  }
}

export class ElectronRun {
  /** Why it ended, once it has, and all that it left is cleared. */
  readonly ended: Promise<Error>;
  /** Set as soon as it takes no more jobs. */
  isOver = false;
  private readonly jobs = new Map<number, Running>();
  private child: ChildProcess | undefined;
  private nextId = 0;
  private wasReady = false;
  private stopReason: Error | undefined;

  constructor() {
    this.ended = this.run().then((reason) => {
      for (const { reject } of this.jobs.values()) reject(reason);
      this.jobs.clear();
      return reason;
    });
  }

  /** Resolves with the job's warnings. Jobs that are given together are drawn side by side. */
  draw(job: RenderJob, sink: RenderSink): Promise<string[]> {
    if (this.isOver) return this.ended.then((reason) => Promise.reject(reason));
    const order = { type: "draw", id: this.nextId++, job } as const;
    this.send(order);
    return new Promise((resolve, reject) => this.jobs.set(order.id, { order, sink, received: [], resolve, reject }));
  }

  /** It writes nothing that is kept, so it is killed, which is quicker than its own way out. */
  async stop(reason: Error = new Crash("the renderer was stopped")): Promise<void> {
    if (!this.child?.killed) this.stopReason ??= reason;
    this.isOver = true;
    this.child?.kill("SIGKILL");
    await this.ended;
  }

  private async run(): Promise<Error> {
    let profile: string | undefined;
    try {
      profile = mkdtempSync(join(tmpdir(), "isopleth-render-"));
      await runElectron([...graphicsSwitches(), `--user-data-dir=${profile}`, "--render-jobs"], (child) =>
        this.adopt(child),
      );
      // If not by `stop`, it was killed by a signal that was passed on.
      return this.stopReason ?? new Halt("rendering was interrupted");
    } catch (error) {
      if (error instanceof UsageError) return error;
      return new (this.wasReady ? Crash : Halt)(messageOf(error));
    } finally {
      this.isOver = true;
      if (profile) removeProfile(profile);
    }
  }

  private adopt(child: ChildProcess): void {
    this.child = child;
    if (this.isOver) child.kill("SIGKILL");
    child.on("exit", () => killHelpers(child));
    child.on("message", (report: RenderReport) => this.receive(report));
    for (const { order } of this.jobs.values()) this.send(order);
  }

  /** A channel that is closed is no fault here: the end of the process is reported. */
  private send(order: RenderOrder): void {
    this.child?.send(order, () => undefined);
  }

  private receive(report: RenderReport): void {
    if (report.type === "ready") this.wasReady = true;
    else if (report.type === "crashed") void this.stop(new Crash(report.cause));
    else if (!this.isOver) this.receiveForJob(report);
  }

  private receiveForJob(report: Extract<RenderReport, { id: number }>): void {
    const { id } = report;
    const job = this.jobs.get(id);
    if (!job) return;
    if (report.type === "bytes") job.received.push(Buffer.from(report.base64, "base64"));
    else if (report.type === "progress") job.sink.onProgress?.(report.fraction);
    else if (report.type === "write")
      job.sink.write(Buffer.concat(job.received.splice(0)), report).then(
        () => this.send({ type: "written", id }),
        (error) => this.send({ type: "written", id, error: messageOf(error) }),
      );
    else {
      const { failure, warnings = [] } = report;
      this.jobs.delete(id);
      if (failure) job.reject(new (failure.usage ? UsageError : DataError)(failure.message));
      else job.resolve(warnings);
    }
  }
}
