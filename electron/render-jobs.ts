// The main process behind `isopleth render`. It passes jobs from the command line to a hidden page, and bytes back.

import { app, type BrowserWindow, Menu } from "electron";
import { inputsOf, type RenderJob, type RenderOrder, type RenderReport } from "../src/launch/messages.ts";
import type { Place } from "../src/launch/outputs.ts";
import { HEARTBEAT_MILLISECONDS } from "../src/launch/watchdog.ts";
import { DataError, messageOf } from "../src/model/errors.ts";
import { openPage, tell } from "./page.ts";
import { makePdf } from "./pdf.ts";
import type { RenderReader } from "./render-reader.ts";

const MESSAGE_BYTES = 2 ** 22;
/** A session of this name stays in memory, so that no time goes on a profile that is thrown away. */
const PARTITION = "render";
const HIDDEN = {
  show: false,
  width: 16,
  height: 16,
  webPreferences: { offscreen: true, backgroundThrottling: false, partition: PARTITION },
};

const report = (message: RenderReport): void => void process.send?.(message, () => undefined);
const reportCrash = (cause: string): void => report({ type: "crashed", cause });

/** What awaits the answer to each job's write. */
const writing = new Map<number, (error?: string) => void>();

async function write(id: number, bytes: Uint8Array, place: Place): Promise<void> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let from = 0; from < buffer.length; from += MESSAGE_BYTES)
    report({ type: "bytes", id, base64: buffer.toString("base64", from, from + MESSAGE_BYTES) });
  report({ type: "write", id, ...place });
  const error = await new Promise<string | undefined>((answer) => writing.set(id, answer));
  writing.delete(id);
  if (error !== undefined) throw new DataError(error);
}

/** Resolves once the page listens. */
function startPage(reading: Promise<RenderReader>): Promise<BrowserWindow> {
  return new Promise((resolve) => {
    const window = openPage("render", HIDDEN, {
      async ready() {
        (await reading).connect(window.webContents);
        report({ type: "ready" });
        resolve(window);
        return undefined;
      },
      write: ({ output, bytes, frame, at }) => write(output, bytes, { frame, at }),
      makePdf,
      graphics: report,
      progress: report,
      crashed: report,
      async rendered(outcome) {
        report(outcome);
        (await reading).release(outcome.id);
      },
    });
    window.webContents.on("render-process-gone", (_, { reason }) => reportCrash(`the renderer ended (${reason})`));
  });
}

/** It runs until the command line ends it, or is gone. */
export function runRenderJobs(): void {
  Menu.setApplicationMenu(null);
  // Each helper that is spared is a process less to start.
  app.commandLine.appendSwitch("enable-features", "NetworkServiceInProcess2");
  app.commandLine.appendSwitch("disable-gpu-shader-disk-cache");
  const started = app.whenReady();
  // The reader is loaded, and opens the first file, while the page's process starts.
  const reading = started.then(() => import("./render-reader.ts")).then(({ RenderReader }) => new RenderReader());
  const page = started.then(() => {
    app.dock?.hide();
    return startPage(reading);
  });
  async function draw(id: number, job: RenderJob): Promise<void> {
    const reader = await reading;
    const files = inputsOf(job).map((input) => input && reader.acquire(id, input));
    tell(await page, { type: "render", id, job, files });
  }
  process.on("message", (order: RenderOrder) => {
    if (order.type === "written") writing.get(order.id)?.(order.error);
    else void draw(order.id, order.job);
  });
  setInterval(() => report({ type: "alive" }), HEARTBEAT_MILLISECONDS);
  app.on("child-process-gone", (_, { type, reason }) => {
    if (type === "GPU") reportCrash(`the graphics process ended (${reason})`);
  });
  // Electron's own answer to these is a dialog that nobody would see, or silence.
  for (const event of ["uncaughtException", "unhandledRejection"])
    process.on(event, (error) => reportCrash(messageOf(error)));
  process.on("disconnect", () => app.quit());
}
