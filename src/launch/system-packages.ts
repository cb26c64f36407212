import { spawnSync } from "node:child_process";

/** Debian's names. Where a release has renamed one with `t64`, that package provides the old name too, except ALSA's. */
const ELECTRON_PACKAGES = ["libgtk-3-0", "libnss3", "libasound2", "libgbm1", "libxss1", "libxtst6"];

const run = (command: string, args: string[]): ReturnType<typeof spawnSync> =>
  spawnSync(command, args, { encoding: "utf8", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });

export const hasCommand = (name: string): boolean => run("sh", ["-c", 'command -v "$0"', name]).status === 0;

function currentName(name: string): string {
  return String(run("apt-cache", ["show", `${name}t64`]).stdout ?? "").includes("Package:") ? `${name}t64` : name;
}

/** Installs as root with apt; otherwise throws an error that says what is missing and how to get it. */
export function installPackages(packages: string[], missing: string): void {
  const canInstall = process.getuid?.() === 0 && hasCommand("apt-get");
  if (canInstall) {
    process.stderr.write(`isopleth: installing ${packages.join(", ")}\n`);
    run("apt-get", ["update"]);
  }
  const names = packages.map(currentName);
  if (canInstall && run("apt-get", ["install", "--yes", "--no-install-recommends", ...names]).status === 0) return;
  throw new Error(`this system lacks ${missing}; on Debian or Ubuntu run: sudo apt-get install ${names.join(" ")}`);
}

export function missingLibraries(executable: string): string[] {
  const listing = process.platform === "linux" ? String(run("ldd", [executable]).stdout ?? "") : "";
  return [...new Set(Array.from(listing.matchAll(/(\S+) => not found/g), ([, name]) => name))];
}

export function ensureLibraries(executable: string): void {
  const missing = missingLibraries(executable);
  if (missing.length) installPackages(ELECTRON_PACKAGES, missing.join(", "));
}
