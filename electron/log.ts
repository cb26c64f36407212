import { appendFileSync, mkdirSync, renameSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { app } from "electron";

const MAX_BYTES = 2 ** 20;

export const logPath = (): string => join(app.getPath("userData"), "isopleth.log");

/** For bug reports. It has paths and messages, but no data. */
export function log(text: string): void {
  try {
    const path = logPath();
    mkdirSync(dirname(path), { recursive: true });
    if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > MAX_BYTES) renameSync(path, `${path}.old`);
    appendFileSync(path, `${new Date().toISOString()} ${text.slice(0, 4000).replaceAll("\n", "\n  ")}\n`);
  } catch {
    // There is nowhere left to say it.
  }
}
