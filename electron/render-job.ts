import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { app } from "electron";
import { JOB_FILES, type RenderJob } from "../src/launch/messages.ts";
import { openPage, tell } from "./page.ts";
import type { ReaderHost } from "./reader-host.ts";

/** Draws the job in `folder` in a hidden page, leaves the result or the failure there, and ends the app. */
export function runRenderJob(folder: string, reader: ReaderHost): void {
  const job = JSON.parse(readFileSync(join(folder, JOB_FILES.job), "utf8")) as RenderJob;
  const file = job.input && reader.grant(job.input.path, job.input.as);
  const finish = (name: string, content: Uint8Array | string): void => {
    writeFileSync(join(folder, name), content);
    reader.stop();
    app.exit(0);
  };
  const fail = (message: string, usage = false): void => finish(JOB_FILES.failure, JSON.stringify({ message, usage }));
  const window = openPage(
    "render",
    { show: false, width: 16, height: 16, webPreferences: { offscreen: true, backgroundThrottling: false } },
    {
      ready: () => {
        reader.connect(window.webContents);
        tell(window, { type: "render", job, file });
      },
      rendered: ({ bytes }) => finish(JOB_FILES.output, bytes),
      renderFailed: ({ message, usage }) => fail(message, usage),
    },
  );
  window.webContents.on("render-process-gone", (_, { reason }) => fail(`the renderer ended (${reason})`));
}
