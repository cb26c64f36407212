// Set-up that is skipped when its inputs have not changed. It must run before any package is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./paths.js";

const SOURCES = ["src", "electron", "renderer", "shaders", "build/steps", "package.json", "package-lock.json"];

function digest(paths) {
  const hash = createHash("sha256").update(process.platform + process.arch);
  const add = (path) => {
    if (statSync(join(root, path)).isFile()) hash.update(path).update(readFileSync(join(root, path)));
    else for (const name of readdirSync(join(root, path)).sort()) add(`${path}/${name}`);
  };
  paths.forEach(add);
  return hash.digest("hex");
}

/** Progress goes to standard error, so that `npm start -- read ...` prints only its result. */
async function once(stampName, inputs, doing, work) {
  const stamp = join(root, stampName);
  const wanted = digest(inputs);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  console.error(`isopleth: ${doing}`);
  await work();
  writeFileSync(stamp, wanted);
}

function installPackages() {
  const args = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  const { status } = spawnSync("npm", args, {
    cwd: root,
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
    // Within `npm install -g` or `npm pack --dry-run`, the outer command's settings would reach this one too.
    env: Object.fromEntries(
      Object.entries(process.env).filter(
        ([name]) => !/^npm_config_(global|location|prefix|dry_run|global_prefix|local_prefix)$/i.test(name),
      ),
    ),
  });
  if (status !== 0) throw new Error("npm ci failed");
}

async function build() {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  (await import("./hdf5-engine.js")).buildHdf5Engine();
  await (await import("./kernels.js")).buildKernels();
  (await import("./atlas.js")).buildAtlas();
  await (await import("./bundles.js")).buildBundles();
  cpSync(join(root, "build/icon.png"), join(root, "dist/icon.png"));
}

export async function ensureBuilt() {
  await once("node_modules/.isopleth-stamp", ["package-lock.json"], "installing packages", installPackages);
  await once("dist/.stamp", SOURCES, "building", build);
}

export const launchTools = () => import(pathToFileURL(join(root, "dist/node/launch.js")).href);

/** Electron with its system libraries. The fallback is named on each use. */
export async function ensureElectron() {
  const { electronExecutable, ensureLibraries, FALLBACK_EXECUTABLE, FALLBACK_NOTICE } = await launchTools();
  const fetchedBefore = existsSync(FALLBACK_EXECUTABLE);
  const executable = await electronExecutable();
  if (executable === FALLBACK_EXECUTABLE && fetchedBefore) console.error(FALLBACK_NOTICE);
  ensureLibraries(executable);
  return executable;
}

/** Runs a script's work, and ends with one line in place of a stack trace if it fails. */
export async function script(work) {
  try {
    process.exitCode = (await work()) ?? 0;
  } catch (error) {
    console.error(`isopleth: ${error.message}`);
    process.exitCode = 1;
  }
}

export function runNode(args, options = {}) {
  return spawnSync(process.execPath, args, { stdio: "inherit", cwd: root, ...options }).status ?? 1;
}
