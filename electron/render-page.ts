import type { BrowserWindow } from "electron";
import { inputsOf, type RenderJob } from "../src/launch/messages.ts";
import { openPage, tell } from "./page.ts";
import { makePdf } from "./pdf.ts";
import { report, reportCrash, write } from "./render-channel.ts";

/** A session of this name stays in memory, so that no time goes on a profile that is thrown away. */
const PARTITION = "render";
const HIDDEN = {
  show: false,
  width: 16,
  height: 16,
  webPreferences: { offscreen: true, backgroundThrottling: false, partition: PARTITION },
};

/** A hidden page that draws jobs, with a reader of its own. */
export class RenderPage {
  /** How many are not finished. */
  jobs = 0;
  isReady = false;
  // The reader is loaded, and opens the first file, while the page's process starts.
  private readonly reader = import("./render-reader.ts").then(({ RenderReader }) => new RenderReader());
  private readonly window = this.open();

  async draw(id: number, job: RenderJob): Promise<void> {
    this.jobs++;
    const reader = await this.reader;
    const files = inputsOf(job).map((input) => input && reader.acquire(id, input));
    tell(await this.window, { type: "render", id, job, files });
  }

  /** Resolves once the page listens. */
  private open(): Promise<BrowserWindow> {
    return new Promise((resolve) => {
      const window = openPage("render", HIDDEN, {
        ready: async () => {
          (await this.reader).connect(window.webContents);
          report({ type: "ready" });
          this.isReady = true;
          resolve(window);
          return undefined;
        },
        write: ({ output, bytes, frame, at }) => write(output, bytes, { frame, at }),
        makePdf,
        graphics: report,
        progress: report,
        crashed: report,
        rendered: async (outcome) => {
          this.jobs--;
          report(outcome);
          (await this.reader).release(outcome.id);
        },
      });
      window.webContents.on("render-process-gone", (_, { reason }) => reportCrash(`the renderer ended (${reason})`));
    });
  }
}
