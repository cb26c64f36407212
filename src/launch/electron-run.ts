// One hidden Electron, from its start to its end. This loads before the rest of `render`, so it imports little.

import type { ChildProcess } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DataError, messageOf, UsageError } from "../model/errors.ts";
import { graphicsAfter } from "./graphics.ts";
import { HEADLESS, type HeadlessGraphics } from "./headless-graphics.ts";
import type { RenderJob, RenderOrder, RenderReport } from "./messages.ts";
import type { Place } from "./outputs.ts";
import { runElectron } from "./run-electron.ts";
import { Watchdog } from "./watchdog.ts";

/** A process ended under the job, which may be another job's doing. */
export class Crash extends Error {}

/** llvmpipe does not work here. No job has written anything. */
export class UnfitGraphics extends Crash {}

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

export class ElectronRun {
  /** Why it ended, once it has, and all that it left is cleared. */
  readonly ended: Promise<Error>;
  /** Set as soon as it takes no more jobs. */
  isOver = false;
  private readonly jobs = new Map<number, Running>();
  private child: ChildProcess | undefined;
  private profile: string | undefined;
  private nextId = 0;
  private wasReady = false;
  private hasGraphics = false;
  private onKilled: (reason: Error) => void = () => undefined;

  constructor(private readonly graphics: HeadlessGraphics) {
    const killed = new Promise<Error>((resolve) => {
      this.onKilled = resolve;
    });
    this.ended = Promise.race([this.run(), killed]).then((reason) => {
      this.isOver = true;
      this.removeProfile();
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
    this.isOver = true;
    const { child } = this;
    if (child && !child.killed && child.kill("SIGKILL")) {
      // The system takes a twentieth of a second to clear it away, for which nothing need wait.
      for (const handle of [child, child.channel]) handle?.unref();
      child.stderr?.destroy();
      this.onKilled(reason);
    }
    await this.ended;
  }

  private async run(): Promise<Error> {
    try {
      this.profile = mkdtempSync(join(tmpdir(), "isopleth-render-"));
      const { switches, variables } = HEADLESS[this.graphics];
      const onSpawn = (child: ChildProcess): void => this.adopt(child);
      await runElectron([...switches, `--user-data-dir=${this.profile}`, "--render-jobs"], { variables, onSpawn });
      // It never ends by itself, so a signal was passed on, unless it was stopped before it had started.
      return new Halt("rendering was interrupted");
    } catch (error) {
      if (error instanceof UsageError) return error;
      return this.wasReady ? this.crashOf(messageOf(error)) : new Halt(messageOf(error));
    }
  }

  private removeProfile(): void {
    try {
      if (this.profile) rmSync(this.profile, { recursive: true, force: true, maxRetries: 3, retryDelay: 10 });
    } catch {
      // A folder that stays among the temporary files is no reason to fail a picture.
    }
  }

  private crashOf(cause: string): Crash {
    return new (this.graphics === "llvmpipe" && !this.hasGraphics ? UnfitGraphics : Crash)(cause);
  }

  /** Mesa may have only its slow softpipe. Where it has nothing, Chromium may have turned to SwiftShader by itself. */
  private checkGraphics(name: string | null): void {
    if (graphicsAfter(this.graphics, name)) void this.stop(this.crashOf(`OpenGL is ${name}`));
    else this.hasGraphics = true;
  }

  private adopt(child: ChildProcess): void {
    this.child = child;
    if (this.isOver) child.kill("SIGKILL");
    const watchdog = new Watchdog(() => void this.stop(new Crash("the renderer stopped answering")));
    child.on("exit", () => watchdog.stop()).on("error", () => watchdog.stop());
    child.on("message", () => watchdog.hear());
    child.on("message", (report: RenderReport) => this.receive(report));
    for (const { order } of this.jobs.values()) this.send(order);
  }

  /** A channel that is closed is no fault here: the end of the process is reported. */
  private send(order: RenderOrder): void {
    this.child?.send(order, () => undefined);
  }

  private receive(report: RenderReport): void {
    if (report.type === "ready") this.wasReady = true;
    else if (report.type === "crashed") void this.stop(this.crashOf(report.cause));
    else if (report.type === "graphics") this.checkGraphics(report.renderer);
    else if (report.type !== "alive" && !this.isOver) this.receiveForJob(report);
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
