import { execFile } from "node:child_process";
import { join } from "node:path";
import { root } from "../../build/steps/paths.js";

export const BIN = join(root, "bin/isopleth.js");

/** Runs the built command without a display. */
export function isopleth(...args) {
  const { DISPLAY: _, ...env } = process.env;
  return new Promise((resolve) =>
    execFile(process.execPath, [BIN, ...args], { env, maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

export const jsonLines = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
