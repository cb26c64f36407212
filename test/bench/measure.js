import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function medianOf(runs, measure) {
  const values = [];
  for (let run = 0; run < runs; run++) values.push(await measure(run));
  return median(values);
}

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** What a program prints; it throws if the program fails. */
export function output(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: "utf8", ...options });
  if (status !== 0) throw new Error(`${command} failed: ${error?.message ?? stderr.trim().split("\n").at(-1)}`);
  return stdout;
}

/** Undefined where the peer is not installed, which is then said. */
export function peer(name, run) {
  try {
    return run();
  } catch (error) {
    console.log(`  ${name} is missing, so its ratio is left out (${error.message})`);
    return undefined;
  }
}

/** Runs a script of peers/ in a Python that has this module: the system's, else the one on the PATH. */
export function python(script, module, ...args) {
  const found = ["/usr/bin/python3", "python3"].find(
    (command) => spawnSync(command, ["-c", `import ${module}`]).status === 0,
  );
  if (!found) throw new Error(`no Python has ${module}`);
  const start = performance.now();
  const inside = Number(output(found, [here(`peers/${script}`), ...args]));
  return { inside, whole: performance.now() - start };
}

const shown = (value) => Number(value.toPrecision(3)).toLocaleString("en-US");

export function note(work, value, unit = "ms") {
  console.log(`  ${work}: ${shown(value)} ${unit}`);
}

/** `target` is `{faster: n}` for theirs over ours, or `{atMost: n}` for ours over theirs. */
export function ratio(work, ours, theirs, { faster, atMost }, unit = "ms") {
  if (theirs === undefined) return note(work, ours, unit);
  const value = faster ? theirs / ours : ours / theirs;
  const verdict = (faster ? value >= faster : value <= atMost) ? "met" : "MISSED";
  const target = faster ? `faster; target ${faster}x` : `as much; target at most ${atMost}x`;
  console.log(`  ${work}: ${shown(ours)} against ${shown(theirs)} ${unit}, ${shown(value)}x ${target}: ${verdict}`);
}

export const REPORT_PEAK = new URL("report-peak.js", import.meta.url).href;

const BIN = here("../../bin/isopleth.js");

export function timedRun(program, args) {
  const start = performance.now();
  const { status, stderr, error } = spawnSync(program, args, { stdio: ["ignore", "ignore", "pipe"] });
  if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr}`);
  return { time: performance.now() - start, stderr };
}

export const isoplethTime = (...args) => timedRun(process.execPath, [BIN, ...args]).time;
export const peakMegabytes = (...args) =>
  Number(timedRun(process.execPath, ["--import", REPORT_PEAK, BIN, ...args]).stderr) / 1024;
