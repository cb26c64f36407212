import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DataError, UsageError } from "../model/errors.ts";
import { JOB_FILES, type RenderJob } from "./messages.ts";
import { runElectron } from "./run-electron.ts";

/** Software rendering gives the same pixels everywhere, and needs no display. */
const HEADLESS = [...(process.platform === "linux" ? ["--ozone-platform=headless"] : []), "--use-angle=swiftshader"];

/** Draws a job in a hidden Electron, and returns the file's bytes. */
export async function renderInElectron(job: RenderJob): Promise<Uint8Array> {
  const folder = mkdtempSync(join(tmpdir(), "isopleth-render-"));
  const [output, failure] = [join(folder, JOB_FILES.output), join(folder, JOB_FILES.failure)];
  try {
    writeFileSync(join(folder, JOB_FILES.job), JSON.stringify(job));
    await runElectron([...HEADLESS, `--user-data-dir=${join(folder, "profile")}`, `--render-job=${folder}`]);
    if (existsSync(output)) return readFileSync(output);
    if (!existsSync(failure)) throw new Error("rendering was interrupted");
    const { message, usage } = JSON.parse(readFileSync(failure, "utf8"));
    throw usage ? new UsageError(message) : new DataError(message);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
