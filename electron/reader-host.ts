import { type Stats, unwatchFile, watchFile } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import {
  MessageChannelMain,
  type MessagePortMain,
  type UtilityProcess,
  utilityProcess,
  type WebContents,
} from "electron";
import { type FileTicket, type Input, pathsOf, type ReaderAnnouncement } from "../src/launch/messages.ts";
import { Watchdog } from "../src/launch/watchdog.ts";
import { PACKAGE_ROOT } from "../src/package-root.ts";
import type { Grant } from "../src/reader/service/service.ts";
import { CHANNELS } from "./channels.ts";
import type { HostMessage, ProcessMessage } from "./reader-process.ts";

const WATCH_MILLISECONDS = 700;

export function ticketOf(grant: Grant): FileTicket {
  const compared = pathsOf({ ...grant, grid: undefined });
  const names = compared.map((path) => basename(path));
  const [a, b] =
    names[0] === names[1] ? compared.map((path, side) => join(basename(dirname(path)), names[side])) : names;
  return b ? { ...grant, name: `${a} ↔ ${b}`, pair: [a, b] } : { ...grant, name: a };
}

export function givePort(page: WebContents, port: MessagePortMain, reason?: string): void {
  page.postMessage(CHANNELS.readerPort, { type: "readerPort", reason } satisfies ReaderAnnouncement, [port]);
}

/** Owns the reader process and the files that it may read or write, and starts it again if it dies or hangs. */
export class ReaderHost {
  private child: UtilityProcess | undefined;
  private page: WebContents | undefined;
  private readonly grants = new Map<number, Grant>();
  /** The page may read these, but does not list them. */
  private readonly trials = new Map<number, Grant>();
  private readonly outputs = new Map<number, string>();
  private readonly watchers = new Map<number, () => void>();
  private nextId = 1;
  onFileChange: (id: number) => void = () => undefined;
  private readonly watchdog = new Watchdog(() => this.restart("The reader stopped answering and was restarted"));

  constructor() {
    this.start();
  }

  get tickets(): FileTicket[] {
    return [...this.grants.values()].map(ticketOf);
  }

  /** A file that is open already keeps its number. With another grid file it is another, unless `anyGrid` will do. */
  grant({ path, as, other, grid }: Input, anyGrid = false): FileTicket {
    const absolute = resolve(path);
    let grant = [...this.grants.values()].find(
      (known) => known.path === absolute && known.other === other && (anyGrid || known.grid === grid),
    );
    if (!grant) {
      grant = { id: this.nextId++, path: absolute, as, other, grid };
      this.grants.set(grant.id, grant);
      this.watch(grant);
      this.post({ type: "grant", grant });
    }
    return ticketOf(grant);
  }

  grantTrial(input: Input): number {
    const grant = { ...input, id: this.nextId++ };
    this.trials.set(grant.id, grant);
    this.post({ type: "grant", grant });
    return grant.id;
  }

  /** The file keeps its number. The page must have it reopened, as after a change on disk. */
  setGrid(id: number, grid: string | undefined): FileTicket {
    const grant = { ...(this.grants.get(id) as Grant), grid };
    this.grants.set(id, grant);
    this.watchers.get(id)?.();
    this.watch(grant);
    this.post({ type: "grant", grant });
    return ticketOf(grant);
  }

  grantOutput(id: number, path: string): void {
    this.outputs.set(id, path);
    this.post({ type: "output", id, path });
  }

  revoke(id: number): void {
    this.watchers.get(id)?.();
    this.watchers.delete(id);
    this.grants.delete(id);
    this.trials.delete(id);
    this.post({ type: "revoke", id });
  }

  /** Gives the page its own port to the reader, so that bulk data does not pass through this process. */
  connect(page: WebContents, reason?: string): void {
    this.page = page;
    const { port1, port2 } = new MessageChannelMain();
    this.child?.postMessage({ type: "connect" } satisfies HostMessage, [port1]);
    givePort(page, port2, reason);
  }

  restart(reason: string): void {
    this.kill();
    this.start();
    if (this.page && !this.page.isDestroyed()) this.connect(this.page, reason);
  }

  stop(): void {
    this.watchdog.stop();
    this.kill();
  }

  /** Polling, unlike the system's notices, also works on network disks and across a rename. */
  private watch({ id, ...input }: Grant): void {
    const listener = (now: Stats, before: Stats): void => {
      if (now.mtimeMs !== before.mtimeMs || now.size !== before.size || now.ino !== before.ino) this.onFileChange(id);
    };
    for (const path of pathsOf(input)) watchFile(path, { interval: WATCH_MILLISECONDS, persistent: false }, listener);
    this.watchers.set(id, () => {
      for (const path of pathsOf(input)) unwatchFile(path, listener);
    });
  }

  private start(): void {
    const child = utilityProcess.fork(join(PACKAGE_ROOT, "dist", "node", "reader.js"), [], {
      serviceName: "Isopleth reader",
      stdio: "ignore",
    });
    let started = false;
    child.on("message", (message: ProcessMessage) => {
      started = true;
      this.watchdog.hear();
      if (message === "catchUp") child.postMessage({ type: "caughtUp" } satisfies HostMessage);
    });
    // A reader that cannot even start is tried again at leisure, not in a tight loop.
    child.on("exit", () =>
      setTimeout(
        () => this.child === child && this.restart("The reader crashed and was restarted"),
        started ? 0 : 1000,
      ),
    );
    this.child = child;
    this.watchdog.hear();
    for (const grant of [...this.grants.values(), ...this.trials.values()]) this.post({ type: "grant", grant });
    for (const [id, path] of this.outputs) this.post({ type: "output", id, path });
  }

  private kill(): void {
    const { child } = this;
    this.child = undefined;
    // A process that is stuck or stopped does not act on the polite signal.
    if (child?.pid) process.kill(child.pid, "SIGKILL");
    else child?.kill();
  }

  private post(message: HostMessage): void {
    this.child?.postMessage(message);
  }
}
