import { statSync } from "node:fs";
import type { FileTicket, Input } from "../src/launch/messages.ts";
import type { ReaderHost } from "./reader-host.ts";

/** Files that no job uses stay open up to this number, as the next lines of a batch often name them again. */
const MAX_IDLE = 3;

function stateOf(path: string | undefined): unknown {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path ?? "");
    return [ino, size, mtimeMs, ctimeMs];
  } catch {
    return undefined;
  }
}

/** The files of render jobs. Two jobs share one only if it is read in the same way and has not changed in between. */
export class RenderFiles {
  /** The one that was asked for last comes last. */
  private readonly open = new Map<string, { ticket: FileTicket; jobs: Set<number> }>();

  constructor(private readonly reader: Pick<ReaderHost, "grantAnew" | "revoke">) {}

  acquire(job: number, input: Input): FileTicket {
    const key = JSON.stringify([input.path, input.as, input.other, stateOf(input.path), stateOf(input.other)]);
    const file = this.open.get(key) ?? { ticket: this.reader.grantAnew(input), jobs: new Set() };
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
      this.reader.revoke(ticket.id);
    }
  }
}
