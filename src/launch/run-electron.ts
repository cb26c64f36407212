import { type ChildProcess, spawn } from "node:child_process";
import { PACKAGE_ROOT } from "../package-root.ts";
import { LLVMPIPE_VARIABLES } from "./graphics.ts";
import { electronExecutable } from "./runtime.ts";
import { ensureLibraries, missingLibraries } from "./system-packages.ts";

const LOADER_FAILURE = 127;
const KEPT_LOG = 8192;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

interface RunOptions {
  variables?: NodeJS.ProcessEnv;
  /** Is given each process that is started, with a channel for messages. */
  onSpawn?(child: ChildProcess): void;
}

export function hasDisplay(): boolean {
  return process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** The arguments that start Isopleth in an Electron. Chromium's sandbox cannot run as root. */
export function appArguments(switches: string[]): string[] {
  return [...(process.getuid?.() === 0 ? ["--no-sandbox"] : []), PACKAGE_ROOT, ...switches];
}

function explain(log: string, ending: number | string): string {
  if (/SUID sandbox|No usable sandbox/.test(log))
    return "Chromium's sandbox cannot start: allow unprivileged user namespaces, or give chrome-sandbox, beside the Electron executable, to root with mode 4755";
  if (/Missing X server|cannot open display/i.test(log))
    return `the display ${process.env.DISPLAY ?? ""} cannot be opened`;
  const last = log.split("\n").findLast((line) => /FATAL|Error:/.test(line));
  return `Electron ended with ${ending}${last ? `: ${last.replace(/^\[.*?\]\s*/, "")}` : ""}`;
}

/** Chromium's chatter about D-Bus and GL is kept from the terminal, and only searched for a cause of failure. */
function runOnce(
  executable: string,
  args: string[],
  { variables, onSpawn }: RunOptions,
): Promise<{ ending: number | string; log: string }> {
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  if (env.ISOPLETH_GL === "llvmpipe") Object.assign(env, LLVMPIPE_VARIABLES);
  const child = spawn(executable, args, {
    env: { ...env, ...variables },
    stdio: ["ignore", "ignore", "pipe", onSpawn ? "ipc" : "ignore"],
  });
  onSpawn?.(child);
  let log = "";
  child.stderr?.on("data", (chunk) => {
    log = (log + chunk).slice(-KEPT_LOG);
  });
  // A hidden Electron has nothing to save, and may be too busy reading to act on a polite signal.
  const forward = (signal: NodeJS.Signals): void => void child.kill(onSpawn ? "SIGKILL" : signal);
  for (const signal of SIGNALS) process.on(signal, forward);
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("exit", (code, signal) => {
      for (const name of SIGNALS) process.off(name, forward);
      const ending = child.killed ? 0 : (code ?? String(signal));
      // Helper processes may hold the pipe a little longer; only a failure's last words are worth the wait.
      setTimeout(
        () => {
          child.stderr?.destroy();
          resolve({ ending, log });
        },
        ending === 0 ? 0 : 100,
      );
    });
  });
}

/** Runs the app until it ends. Missing libraries are looked for only after a failed start, which keeps starts quick. */
export async function runElectron(switches: string[], options: RunOptions = {}): Promise<void> {
  const executable = await electronExecutable();
  let { ending, log } = await runOnce(executable, appArguments(switches), options);
  if (ending === LOADER_FAILURE && missingLibraries(executable).length) {
    ensureLibraries(executable);
    ({ ending, log } = await runOnce(executable, appArguments(switches), options));
  }
  if (ending !== 0) throw new Error(explain(log, ending));
}
