// The main process behind `isopleth render`. It passes jobs from the command line to a hidden page, and bytes back.

import { app } from "electron";
import { inputsOf, type RenderOrder, type RenderReport } from "../src/launch/messages.ts";
import type { Place } from "../src/launch/outputs.ts";
import { DataError } from "../src/model/errors.ts";
import { openPage, tell } from "./page.ts";
import { makePdf } from "./pdf.ts";
import { ReaderHost } from "./reader-host.ts";
import { RenderFiles } from "./render-files.ts";

const MESSAGE_BYTES = 2 ** 22;
const HIDDEN = { show: false, width: 16, height: 16, webPreferences: { offscreen: true, backgroundThrottling: false } };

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

/** Returns what draws a job. Its files are opened at once, even while the page is still starting. */
function startDrawing(): (order: Extract<RenderOrder, { type: "draw" }>) => void {
  const reader = new ReaderHost();
  const files = new RenderFiles(reader);
  let markReady = (): void => undefined;
  const pageReady = new Promise<void>((ready) => {
    markReady = ready;
  });
  const window = openPage("render", HIDDEN, {
    ready() {
      reader.connect(window.webContents);
      report({ type: "ready" });
      markReady();
      return undefined;
    },
    write: ({ output, bytes, frame, at }) => write(output, bytes, { frame, at }),
    makePdf,
    progress: report,
    crashed: report,
    rendered(outcome) {
      files.release(outcome.id);
      report(outcome);
    },
  });
  window.webContents.on("render-process-gone", (_, { reason }) => reportCrash(`the renderer ended (${reason})`));
  app.on("child-process-gone", (_, { type, reason }) => {
    if (type === "GPU") reportCrash(`the graphics process ended (${reason})`);
  });
  reader.onRestart = (reason) => reportCrash(reason.replace(" and was restarted", "").toLowerCase());
  app.on("will-quit", () => reader.stop());
  return ({ id, job }) => {
    const tickets = inputsOf(job).map((input) => input && files.acquire(id, input));
    void pageReady.then(() => tell(window, { type: "render", id, job, files: tickets }));
  };
}

/** It runs until the command line ends it, or is gone. */
export function runRenderJobs(): void {
  const drawing = app.whenReady().then(() => {
    app.dock?.hide();
    return startDrawing();
  });
  process.on("message", (order: RenderOrder) => {
    if (order.type === "written") writing.get(order.id)?.(order.error);
    else void drawing.then((draw) => draw(order));
  });
  process.on("disconnect", () => app.quit());
}
