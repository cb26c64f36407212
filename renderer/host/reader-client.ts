import type { ReaderAnnouncement } from "../../src/launch/messages.ts";
import { DataError, UsageError } from "../../src/model/errors.ts";
import type { ClientMessage, Reader, ReaderMessage } from "../../src/reader/protocol.ts";
import { NO_FILE, PRIORITY } from "../../src/reader/protocol.ts";
import { send } from "./bridge.ts";

/** A reader that has not answered a cancellation by then is stuck inside one call. */
const CANCEL_GRACE_MILLISECONDS = 1500;

export class Cancelled extends Error {
  constructor() {
    super("Reading was cancelled");
  }
}

interface Pending {
  priority: number;
  resolve(result: never): void;
  reject(error: Error): void;
  onProgress?(fraction: number): void;
}

export interface CallOptions {
  signal?: AbortSignal;
  priority?: number;
  onProgress?(fraction: number): void;
}

/** The page's end of the port to the reader process. */
export class ReaderClient {
  onRestart: (reason: string) => void = () => undefined;
  onBusyChange: (busy: boolean) => void = () => undefined;
  private port: MessagePort | undefined;
  private readonly unsent: ClientMessage[] = [];
  private readonly pending = new Map<number, Pending>();
  private nextId = 0;
  private busy = false;

  constructor() {
    window.addEventListener("message", ({ source, data, ports: [port] }: MessageEvent<ReaderAnnouncement>) => {
      if (source === window && data.type === "readerPort") this.connect(port, data.reason);
    });
  }

  forFile(file = NO_FILE, { signal, onProgress, priority = PRIORITY.picture }: CallOptions = {}): Reader {
    return (method, params) => {
      const id = this.nextId++;
      const cancel = (): void => this.cancel(id);
      return new Promise<never>((resolve, reject) => {
        if (signal?.aborted) throw new Cancelled();
        this.pending.set(id, { resolve, reject, onProgress, priority });
        this.reportBusy();
        signal?.addEventListener("abort", cancel);
        this.post({ type: "request", id, file, method, params, priority });
      }).finally(() => signal?.removeEventListener("abort", cancel));
    };
  }

  /** Later requests see the file as it is now. */
  reopen(file: number): void {
    this.post({ type: "reopen", file });
  }

  private reportBusy(): void {
    const busy = [...this.pending.values()].some(({ priority }) => priority === PRIORITY.picture);
    if (busy !== this.busy) this.onBusyChange(busy);
    this.busy = busy;
  }

  cancelAll(): void {
    const ids = [...this.pending.keys()];
    for (const id of ids) this.cancel(id);
    setTimeout(
      () => ids.some((id) => this.pending.has(id)) && send({ type: "restartReader" }),
      CANCEL_GRACE_MILLISECONDS,
    );
  }

  /** The caller hears at once; the entry stays until the reader has answered. */
  private cancel(id: number): void {
    const call = this.pending.get(id);
    call?.reject(new Cancelled());
    if (call) this.post({ type: "cancel", id });
  }

  private post(message: ClientMessage): void {
    if (this.port) this.port.postMessage(message);
    else this.unsent.push(message);
  }

  private connect(port: MessagePort, reason: string | undefined): void {
    this.port?.close();
    this.port = port;
    port.onmessage = ({ data }: MessageEvent<ReaderMessage>): void => this.receive(data);
    if (reason) {
      for (const id of [...this.pending.keys()]) this.receive({ type: "error", id, message: reason });
      this.onRestart(reason);
    }
    for (const message of this.unsent.splice(0)) port.postMessage(message);
  }

  private receive(message: ReaderMessage): void {
    const call = this.pending.get(message.id);
    if (message.type === "progress") {
      call?.onProgress?.(message.fraction);
      return;
    }
    this.pending.delete(message.id);
    this.reportBusy();
    if (message.type === "result") call?.resolve(message.result as never);
    else call?.reject(message.usage ? new UsageError(message.message) : new DataError(message.message));
  }
}

export const readerClient = new ReaderClient();
