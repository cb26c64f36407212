import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { app } from "electron";
import { writeOutput } from "../src/formats/io/replace-file.ts";
import type { RenderJob } from "../src/launch/messages.ts";
import { inputsOf, JOB_FILES } from "../src/launch/messages.ts";
import { numberedPath } from "../src/launch/outputs.ts";
import { dataPathsOf } from "../src/launch/view-file.ts";
import { openPage, tell } from "./page.ts";
import { makePdf } from "./pdf.ts";
import type { ReaderHost } from "./reader-host.ts";

/** Draws the jobs in `folder` in a hidden page, leaves each one's result or failure there, and ends the app. */
export function runRenderJobs(folder: string, reader: ReaderHost): void {
  const jobs = JSON.parse(readFileSync(join(folder, JOB_FILES.jobs), "utf8")) as RenderJob[];
  let current = 0;
  let result: Uint8Array | undefined;
  const startNext = (): void => {
    const job = jobs[current];
    if (job && !window.webContents.isCrashed()) {
      tell(window, { type: "render", job, files: inputsOf(job).map((input) => input && reader.grant(input)) });
      return;
    }
    reader.stop();
    app.exit(0);
  };
  const finish = (failure?: { message: string; usage: boolean }): void => {
    if (failure) writeFileSync(join(folder, JOB_FILES.failure(current++)), JSON.stringify(failure));
    else writeFileSync(join(folder, JOB_FILES.output(current++)), result ?? "");
    result = undefined;
    startNext();
  };
  const options = {
    show: false,
    width: 16,
    height: 16,
    webPreferences: { offscreen: true, backgroundThrottling: false },
  };
  const window = openPage("render", options, {
    ready() {
      reader.connect(window.webContents);
      startNext();
      return undefined;
    },
    async write({ bytes, frame }) {
      const { numbered } = jobs[current];
      if (numbered && frame !== undefined)
        await writeOutput(numberedPath(numbered, frame), bytes, dataPathsOf(jobs[current]));
      else result = bytes;
    },
    makePdf,
    progress: ({ fraction }) => writeFileSync(join(folder, JOB_FILES.progress), String(fraction)),
    rendered({ failure, warnings }) {
      if (warnings?.length) writeFileSync(join(folder, JOB_FILES.warnings(current)), JSON.stringify(warnings));
      finish(failure);
    },
  });
  window.webContents.on("render-process-gone", (_, { reason }) =>
    finish({ message: `the renderer ended (${reason})`, usage: false }),
  );
}
