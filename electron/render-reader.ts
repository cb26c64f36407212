// The reader behind `isopleth render`. It runs in the main process, where no window needs to stay responsive: starting
// a process of its own takes longer than most reads. The command line watches over both.

import { statSync } from "node:fs";
import { MessageChannelMain, type WebContents } from "electron";
import { type FileTicket, type Input, pathsOf } from "../src/launch/messages.ts";
import { ROOT } from "../src/model/path.ts";
import { type ClientMessage, PRIORITY } from "../src/reader/protocol.ts";
import { ReaderService } from "../src/reader/service/service.ts";
import { givePort, ticketOf } from "./reader-host.ts";

/** Files that no job uses stay open up to this number, as the next lines of a batch often name them again. */
const MAX_IDLE = 3;

function stateOf(path: string): unknown {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return [ino, size, mtimeMs, ctimeMs];
  } catch {
    return undefined;
  }
}

export class RenderReader {
  private readonly service = new ReaderService();
  /** The one that was asked for last comes last. */
  private readonly open = new Map<string, { ticket: FileTicket; jobs: Set<number> }>();
  private nextId = 1;

  connect(page: WebContents): void {
    const { port1, port2 } = new MessageChannelMain();
    port1.on("message", ({ data }) => void this.service.receive(data, (answer) => port1.postMessage(answer)));
    port1.start();
    givePort(page, port2);
  }

  /** Two jobs share a file only if it is read in the same way, and has not changed in between. */
  acquire(job: number, input: Input): FileTicket {
    const key = JSON.stringify([input, pathsOf(input).map(stateOf)]);
    const file = this.open.get(key) ?? { ticket: this.grant(input), jobs: new Set() };
    this.open.delete(key);
    this.open.set(key, file);
    file.jobs.add(job);
    return file.ticket;
  }

  release(job: number): void {
    for (const { jobs } of this.open.values()) jobs.delete(job);
    const idle = [...this.open].filter(([, { jobs }]) => !jobs.size);
    for (const [key, { ticket }] of idle.slice(0, -MAX_IDLE)) {
      this.open.delete(key);
      void this.service.revoke(ticket.id);
    }
  }

  /** It asks for the root, so that the file is open by the time that the page wants it. The page's own request meets any fault. */
  private grant(input: Input): FileTicket {
    const grant = { ...input, id: this.nextId++ };
    this.service.grant(grant);
    const request: ClientMessage = {
      type: "request",
      // The page numbers its own from 0.
      id: Number.MAX_SAFE_INTEGER - grant.id,
      file: grant.id,
      method: "entries",
      params: { paths: [ROOT] },
      priority: PRIORITY.picture,
    };
    void this.service.receive(request, () => undefined);
    return ticketOf(grant);
  }
}
