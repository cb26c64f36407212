import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { app } from "electron";
import { JOB_FILES, type RenderJob } from "../src/launch/messages.ts";
import { openPage, tell } from "./page.ts";
import type { ReaderHost } from "./reader-host.ts";

/** Draws the jobs in `folder` in a hidden page, leaves each one's result or failure there, and ends the app. */
export function runRenderJobs(folder: string, reader: ReaderHost): void {
  const jobs = JSON.parse(readFileSync(join(folder, JOB_FILES.jobs), "utf8")) as RenderJob[];
  let current = 0;
  const startNext = (): void => {
    const job = jobs[current];
    if (job && !window.webContents.isCrashed()) {
      tell(window, { type: "render", job, file: job.input && reader.grant(job.input.path, job.input.as) });
      return;
    }
    reader.stop();
    app.exit(0);
  };
  const finish = (name: (job: number) => string, content: Uint8Array | string): void => {
    writeFileSync(join(folder, name(current++)), content);
    startNext();
  };
  const fail = (message: string, usage = false): void => finish(JOB_FILES.failure, JSON.stringify({ message, usage }));
  const options = {
    show: false,
    width: 16,
    height: 16,
    webPreferences: { offscreen: true, backgroundThrottling: false },
  };
  const window = openPage("render", options, {
    ready: () => {
      reader.connect(window.webContents);
      startNext();
    },
    rendered: ({ bytes }) => finish(JOB_FILES.output, bytes),
    renderFailed: ({ message, usage }) => fail(message, usage),
  });
  window.webContents.on("render-process-gone", (_, { reason }) => fail(`the renderer ended (${reason})`));
}
