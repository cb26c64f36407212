import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout } from "node:timers/promises";
import { output } from "../measure.js";

/** Where the button for playing is, in the window of ncview 2.1.8 with Debian's fonts. */
const PLAY_BUTTON = ["283", "198"];
const PATIENCE_MILLISECONDS = 120_000;

async function until(condition, what) {
  const start = performance.now();
  while (!condition()) {
    if (performance.now() - start > PATIENCE_MILLISECONDS) throw new Error(`ncview did not ${what}`);
    await setTimeout(20);
  }
  return performance.now();
}

/**
 * Frames a second in ncview's first pass, at its least delay; later passes replay stored pictures. It tells nobody
 * which frame it shows, so that is reckoned from the share of the file that it has read.
 */
export async function ncviewRate(file, frames) {
  output("xdotool", ["version"]);
  const ncview = spawn("ncview", [file], { env: { ...process.env, HOME: dirname(file) }, stdio: "ignore" });
  await once(ncview, "spawn");
  try {
    const windowsNamed = (name) =>
      output("sh", ["-c", 'xdotool search --onlyvisible --name "$0" || true', name]).trim();
    await until(() => windowsNamed("\\.nc$"), "show the field");
    await setTimeout(1000);
    const { size } = statSync(file);
    const shareRead = () => Number(/rchar: (\d+)/.exec(readFileSync(`/proc/${ncview.pid}/io`, "utf8"))[1]) / size;
    const before = shareRead();
    output("xdotool", ["mousemove", "--window", windowsNamed("^Ncview"), ...PLAY_BUTTON, "click", "1"]);
    const start = await until(() => shareRead() - before > 0.1, "play");
    const end = await until(() => shareRead() - before > 0.9, "play to the end");
    return (1000 * 0.8 * frames) / (end - start);
  } finally {
    ncview.kill();
  }
}
