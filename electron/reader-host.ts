import { type Stats, unwatchFile, watchFile } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { MessageChannelMain, type UtilityProcess, utilityProcess, type WebContents } from "electron";
import type { FileTicket, Input, ReaderAnnouncement } from "../src/launch/messages.ts";
import { pathsOf } from "../src/launch/view-file.ts";
import { PACKAGE_ROOT } from "../src/package-root.ts";
import type { Grant } from "../src/reader/service/service.ts";
import { CHANNELS } from "./channels.ts";
import type { HostMessage, ProcessMessage } from "./reader-process.ts";

/** Longer than the reader's own limit on one HDF5 call, which gives a better message. */
const SILENT_SECONDS = Number(process.env.ISOPLETH_HANG_SECONDS) || 75;

const WATCH_MILLISECONDS = 700;

function ticketOf(grant: Grant): FileTicket {
  const names = pathsOf(grant).map((path) => basename(path));
  const [a, b] =
    names[0] === names[1] ? pathsOf(grant).map((path, side) => join(basename(dirname(path)), names[side])) : names;
  return b ? { ...grant, name: `${a} ↔ ${b}`, pair: [a, b] } : { ...grant, name: a };
}

/** Owns the reader process and the files that it may read or write, and starts it again if it dies or hangs. */
export class ReaderHost {
  private child: UtilityProcess | undefined;
  private page: WebContents | undefined;
  private readonly grants = new Map<number, Grant>();
  private readonly outputs = new Map<number, string>();
  private readonly watchers = new Map<number, () => void>();
  private nextId = 1;
  onFileChange: (id: number) => void = () => undefined;
  onRestart: (reason: string) => void = () => undefined;
  private silentSeconds = 0;
  // Counting ticks rather than reading the clock, so that a laptop's sleep is not taken for a hang.
  private readonly watchdog = setInterval(() => {
    if (++this.silentSeconds > SILENT_SECONDS) this.restart("The reader stopped answering and was restarted");
  }, 1000);

  constructor() {
    this.start();
  }

  get tickets(): FileTicket[] {
    return [...this.grants.values()].map(ticketOf);
  }

  /** A file that is open already keeps its number. */
  grant({ path, as, other }: Input): FileTicket {
    const absolute = resolve(path);
    let grant = [...this.grants.values()].find((known) => known.path === absolute && known.other === other);
    if (!grant) {
      grant = { id: this.nextId++, path: absolute, as, other };
      this.grants.set(grant.id, grant);
      this.watch(grant);
      this.post({ type: "grant", grant });
    }
    return ticketOf(grant);
  }

  /** The file as it is now, under a number of its own. It is opened at once, and not watched. */
  grantAnew(input: Input): FileTicket {
    const grant = { ...input, id: this.nextId++ };
    this.grants.set(grant.id, grant);
    this.post({ type: "grant", grant, open: true });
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
    this.post({ type: "revoke", id });
  }

  /** Gives the page its own port to the reader, so that bulk data does not pass through this process. */
  connect(page: WebContents, reason?: string): void {
    this.page = page;
    const { port1, port2 } = new MessageChannelMain();
    this.child?.postMessage({ type: "connect" } satisfies HostMessage, [port1]);
    page.postMessage(CHANNELS.readerPort, { type: "readerPort", reason } satisfies ReaderAnnouncement, [port2]);
  }

  restart(reason: string): void {
    this.onRestart(reason);
    this.kill();
    this.start();
    if (this.page && !this.page.isDestroyed()) this.connect(this.page, reason);
  }

  stop(): void {
    clearInterval(this.watchdog);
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
      this.silentSeconds = 0;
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
    this.silentSeconds = 0;
    for (const grant of this.grants.values()) this.post({ type: "grant", grant });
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
