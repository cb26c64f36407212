import { setImmediate } from "node:timers/promises";
import { OpenFile } from "../formats/open-file.ts";
import { DataError, messageOf, UsageError } from "../model/errors.ts";
import type { FormatName, Source } from "../model/source.ts";
import { handle } from "./handlers.ts";
import { type ClientMessage, clientMessage, NO_FILE, type ReaderMessage } from "./protocol.ts";
import { Task } from "./task.ts";

/** A file that the user has opened. The window knows it by its number and can name no other. */
export interface Grant {
  id: number;
  path: string;
  as?: FormatName;
}

type Request = Extract<ClientMessage, { type: "request" }>;

export class ReaderService {
  private readonly files = new Map<number, OpenFile>();
  private readonly tasks = new Map<number, { task: Task; file: number }>();

  grant({ id, path, as }: Grant): void {
    this.files.set(id, new OpenFile(path, as));
  }

  async revoke(id: number): Promise<void> {
    const file = this.files.get(id);
    this.files.delete(id);
    for (const running of this.tasks.values()) if (running.file === id) running.task.cancelled = true;
    await file?.close();
  }

  async receive(data: unknown, send: (message: ReaderMessage) => void): Promise<void> {
    const message = clientMessage.safeParse(data).data;
    if (message?.type === "request") await this.serve(message, send);
    else if (message) {
      const running = this.tasks.get(message.id);
      if (running) running.task.cancelled = true;
    }
  }

  private async serve({ id, file, method, params }: Request, send: (message: ReaderMessage) => void): Promise<void> {
    const task = new Task((fraction) => send({ type: "progress", id, fraction }));
    this.tasks.set(id, { task, file });
    try {
      // A cancellation may already wait in the queue behind its request.
      await setImmediate();
      const source = await this.files.get(file)?.source();
      const context = {
        task,
        get source(): Source {
          if (!source) throw new DataError(file === NO_FILE ? "no file is open" : "the file is not open");
          return source;
        },
      };
      task.throwIfCancelled();
      send({ type: "result", id, result: await handle(method, params, context) });
    } catch (error) {
      send({ type: "error", id, message: messageOf(error), ...(error instanceof UsageError && { usage: true }) });
    } finally {
      this.tasks.delete(id);
    }
  }
}
