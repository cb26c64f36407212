import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { DataError } from "../../model/errors.ts";
import { PACKAGE_ROOT } from "../../package-root.ts";
import { giveWay } from "../read/give-way.ts";
import { type Job, workOf } from "./job.ts";
import { Unpacker } from "./unpacker.ts";
import type { Answer, Order } from "./worker.ts";

/** One thread takes in all results, and cannot keep up with more. Each also costs about 10 MB. */
const MAX_WORKERS = 16;
/** Work is counted in unpacked bytes. This much takes about as long as starting a worker. */
const WORTH_STARTING = 2 ** 24;
/** This much takes about as long as sending a job and its answer. */
const WORTH_SENDING = 2 ** 16;
/** A worker holds some jobs in stock, for while this thread is busy. They cannot be called back. */
const WORK_IN_STOCK = 2 ** 23;
/** Bounds the memory where chunks are huge. A job that is larger runs alone. */
const MAX_WORK_SENT = 2 ** 27;
const MAX_SPARE_BYTES = 2 ** 23;
const IDLE_MILLISECONDS = 10_000;

export interface Errand {
  job: Job;
  /** Throws once the result is no longer wanted. */
  check(): void;
  /** The result is good only during this call. */
  take(result: Uint8Array): void;
}

interface Pending extends Errand {
  work: number;
  resolve(): void;
  reject(error: unknown): void;
}

interface Member {
  worker: Worker;
  ready: boolean;
  sent: Pending[];
}

const workIn = (errands: Pending[]): number => errands.reduce((sum, { work }) => sum + work, 0);

/**
 * Runs jobs on this thread until there have been enough to be worth workers, and until the first of those is ready.
 * Workers that have no job keep no process alive, and end after a while.
 */
export class Pool {
  private members: Member[] = [];
  private readonly waiting: Pending[] = [];
  private spares: ArrayBuffer[] = [];
  private unpacker: Unpacker | undefined;
  private recentWork = 0;
  private workingHere = false;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    private size = Math.min(MAX_WORKERS, availableParallelism()),
    private readonly script = join(PACKAGE_ROOT, "dist", "node", "unpack-worker.cjs"),
  ) {}

  get readyWorkers(): number {
    return this.members.filter(({ ready }) => ready).length;
  }

  /** Enough to keep every worker busy, and few enough that another read soon has its turn. */
  get jobsPerRead(): number {
    return 8 * Math.max(1, this.size);
  }

  async run(errand: Errand): Promise<void> {
    const work = workOf(errand.job);
    this.idleTimer ??= setTimeout(() => this.restIfIdle(), IDLE_MILLISECONDS).unref();
    this.idleTimer.refresh();
    // Without steps there is only copying, of which a worker would make more.
    if (work < WORTH_SENDING || !errand.job.packing.steps.length) return giveWay(() => this.runHere(errand));
    this.recentWork += work;
    if (this.recentWork > WORTH_STARTING && this.size > 1) while (this.members.length < this.size && this.enlist());
    return new Promise((resolve, reject) => {
      this.waiting.push({ ...errand, work, resolve, reject });
      this.dispatch();
    });
  }

  /** Gives back the workers and all memory. */
  restIfIdle(): void {
    if (this.waiting.length || this.members.some(({ sent }) => sent.length)) {
      this.idleTimer?.refresh();
      return;
    }
    for (const { worker } of this.members.splice(0)) void worker.terminate();
    this.spares = [];
    this.unpacker = undefined;
    this.recentWork = 0;
  }

  private runHere({ job, check, take }: Errand): void {
    check();
    this.unpacker ??= new Unpacker();
    take(this.unpacker.run(job));
  }

  /** False where the system has no thread to give. */
  private enlist(): boolean {
    let worker: Worker;
    try {
      worker = new Worker(this.script, { execArgv: [] });
    } catch {
      this.size = this.members.length;
      return false;
    }
    const member: Member = { worker, ready: false, sent: [] };
    worker.on("message", (answer: Answer) => this.receive(member, answer));
    // An exit follows.
    worker.on("error", () => undefined);
    worker.on("exit", () => this.lose(member));
    worker.unref();
    this.members.push(member);
    return true;
  }

  /** It is not replaced. Its jobs go to the others, or to this thread, where a fault that they cause is reported. */
  private lose(member: Member): void {
    if (!this.members.includes(member)) return;
    this.members = this.members.filter((other) => other !== member);
    this.size--;
    this.waiting.unshift(...member.sent.splice(0));
    this.dispatch();
  }

  private dispatch(): void {
    const ready = this.members.filter((member) => member.ready);
    if (!ready.length) {
      this.workHereSoon();
      return;
    }
    while (this.waiting.length) {
      const loads = ready.map(({ sent }) => workIn(sent));
      const [least, all] = [Math.min(...loads), loads.reduce((sum, load) => sum + load)];
      if (least >= WORK_IN_STOCK || (all && all + this.waiting[0].work > MAX_WORK_SENT)) return;
      this.send(ready[loads.indexOf(least)], this.waiting.shift() as Pending);
    }
  }

  /** One job for each turn of the event loop, which brings cancellations and the news that a worker is ready. */
  private workHereSoon(): void {
    if (this.workingHere || !this.waiting.length) return;
    this.workingHere = true;
    setImmediate(() => {
      this.workingHere = false;
      const next = this.readyWorkers ? undefined : this.waiting.shift();
      if (next) settle(next, () => this.runHere(next));
      this.dispatch();
    });
  }

  private send({ worker, sent }: Member, pending: Pending): void {
    try {
      pending.check();
    } catch (error) {
      pending.reject(error);
      return;
    }
    const order: Order = { job: pending.job, spare: this.spares.pop() };
    worker.postMessage(order, order.spare ? [order.spare] : []);
    if (sent.push(pending) === 1) worker.ref();
  }

  private receive(member: Member, answer: Answer): void {
    const pending = member.sent.shift();
    member.ready = true;
    // Its memory may have grown for huge chunks, which now go to the workers.
    if (answer === "ready") this.unpacker = undefined;
    // The worker is given more before its result is put in place.
    this.dispatch();
    if (!member.sent.length) member.worker.unref();
    if (answer === "ready" || !pending) return;
    settle(pending, () => {
      pending.check();
      if ("fault" in answer) throw new (answer.ofData ? DataError : Error)(answer.fault);
      pending.take(answer.result);
      if (answer.result.buffer.byteLength <= MAX_SPARE_BYTES) this.spares.push(answer.result.buffer);
    });
  }
}

function settle({ resolve, reject }: Pending, finish: () => void): void {
  try {
    finish();
    resolve();
  } catch (error) {
    reject(error);
  }
}

/** All open files share it. */
export const pool = new Pool();
