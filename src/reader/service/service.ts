import { openInput } from "../../conventions/gridded-file.ts";
import type { OpenFile } from "../../formats/open-file.ts";
import { DataError, messageOf, UsageError } from "../../model/errors.ts";
import type { FormatName } from "../../model/source.ts";
import type { ClientMessage, ReaderMessage } from "../protocol.ts";
import { clientMessage, NO_FILE, PRIORITY } from "../protocol.ts";
import { handle } from "../requests/handlers.ts";
import { Task } from "../requests/task.ts";

/** A picture is many requests in a row. Less urgent work keeps out of the gaps between them. */
const QUIET_MILLISECONDS = 60;

/** A file that the user has opened. The window knows it by its number and can name no other. */
export interface Grant {
  id: number;
  path: string;
  as?: FormatName;
  /** A second file, to compare the first with. */
  other?: string;
  /** The file that holds its mesh or its positions. */
  grid?: string;
}

type Request = Extract<ClientMessage, { type: "request" }>;

interface Running {
  task: Task;
  file?: OpenFile;
  priority: number;
}

export class ReaderService {
  private readonly grants = new Map<number, Grant>();
  private readonly files = new Map<number, OpenFile>();
  private readonly running = new Map<number, Running>();
  private readonly outputs = new Map<number, string>();
  private reopening: Promise<void> | undefined;
  private lastUrgent = Number.NEGATIVE_INFINITY;

  /** `catchUp` resolves once every grant that was made before the call has arrived. */
  constructor(private readonly catchUp: () => Promise<void> = async () => undefined) {}

  /** Requests that are at work finish on the file as it was. */
  grant(grant: Grant): void {
    const old = this.files.get(grant.id);
    this.grants.set(grant.id, grant);
    this.files.set(grant.id, openInput(grant));
    this.closeIfUnused(old);
  }

  grantOutput(id: number, path: string): void {
    this.outputs.set(id, path);
  }

  async revoke(id: number): Promise<void> {
    const file = this.files.get(id);
    this.grants.delete(id);
    this.files.delete(id);
    for (const other of this.running.values()) if (file && other.file === file) other.task.cancel();
    await file?.close();
  }

  async receive(data: unknown, send: (message: ReaderMessage) => void): Promise<void> {
    const message = clientMessage.safeParse(data).data;
    if (message?.type === "request") await this.serve(message, send);
    else if (message?.type === "reopen") this.reopening = this.reopen(message.file);
    else if (message) this.running.get(message.id)?.task.cancel();
  }

  /** The file may have been given another grid file, by a grant that is still on its way. */
  private async reopen(id: number): Promise<void> {
    await Promise.all([this.reopening, this.catchUp()]);
    const grant = this.grants.get(id);
    if (grant) this.grant(grant);
  }

  /** Grants come by another port than requests, so a request may overtake the grant that it needs. */
  private async awaitGrant(granted: ReadonlyMap<number, unknown>, id: number): Promise<void> {
    if (!granted.has(id)) await this.catchUp();
  }

  private closeIfUnused(file: OpenFile | undefined): void {
    const inUse = [...this.files.values(), ...Array.from(this.running.values(), (other) => other.file)];
    if (!inUse.includes(file)) void file?.close();
  }

  private outranked(priority: number): boolean {
    if (priority === PRIORITY.picture) return false;
    const recent = performance.now() - this.lastUrgent < QUIET_MILLISECONDS;
    return recent || [...this.running.values()].some((other) => other.priority < priority);
  }

  private async serve(request: Request, send: (message: ReaderMessage) => void): Promise<void> {
    const { id, method, params, priority } = request;
    const task = new Task(
      (fraction) => send({ type: "progress", id, fraction }),
      () => this.outranked(priority),
    );
    const running: Running = { task, priority };
    this.running.set(id, running);
    try {
      if (request.file !== NO_FILE) await this.awaitGrant(this.files, request.file);
      await this.reopening;
      await task.takeTurn();
      task.throwIfCancelled();
      running.file = this.files.get(request.file);
      const files =
        (await running.file?.files()) ?? (request.file === NO_FILE ? "no file is open" : "the file is not open");
      const paths = async (output: number): Promise<[string, string]> => {
        await this.awaitGrant(this.outputs, output);
        const path = this.outputs.get(output);
        if (!path || !running.file) throw new DataError("no place was chosen to write to");
        return [running.file.path, path];
      };
      task.throwIfCancelled();
      send({ type: "result", id, result: await handle(method, params, { files, task, paths }) });
    } catch (error) {
      send({ type: "error", id, message: messageOf(error), ...(error instanceof UsageError && { usage: true }) });
    } finally {
      if (priority === PRIORITY.picture) this.lastUrgent = performance.now();
      this.running.delete(id);
      this.closeIfUnused(running.file);
    }
  }
}
