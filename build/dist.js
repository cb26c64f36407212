// `npm run dist [TARGET...]` builds this system's installers into release/.
import { chmodSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { ensureBuilt, ensureElectron, launchTools, script } from "./steps/ensure.js";
import { root } from "./steps/paths.js";

const TARGETS = { linux: ["deb", "tar.gz", "AppImage"], darwin: ["dmg"], win32: ["nsis"] }[process.platform];
const require = createRequire(import.meta.url);

/** Only what runs: all libraries are in the bundles. */
function stageApp(folder) {
  const { name, productName, version, description, license, type, main, files } = JSON.parse(
    readFileSync(join(root, "package.json"), "utf8"),
  );
  const filter = (path) => !/dist[\\/](bench|\.stamp)$/.test(path);
  for (const part of [...files.filter((pattern) => !pattern.startsWith("!")), "LICENSE"])
    cpSync(join(root, part), join(folder, part), { recursive: true, filter });
  writeFileSync(
    join(folder, "package.json"),
    JSON.stringify(
      { name, productName, version, description, license, type, main, author: "The Isopleth project" },
      null,
      2,
    ),
  );
}

await script(async () => {
  await ensureBuilt();
  const executable = await ensureElectron();
  const { FALLBACK_EXECUTABLE, FALLBACK_VERSION, FILE_TYPES, hasCommand, installPackages } = await launchTools();
  const testBuild = executable === FALLBACK_EXECUTABLE;
  // Where Electron could not be downloaded, nor can the tools for an AppImage.
  const targets =
    process.argv.length > 2 ? process.argv.slice(2) : TARGETS.filter((target) => !testBuild || target !== "AppImage");
  const unknown = targets.find((target) => !TARGETS.includes(target));
  if (unknown) throw new Error(`this system builds ${TARGETS.join(", ")}, not ${unknown}`);
  if (targets.includes("deb") && !hasCommand("fakeroot")) installPackages(["fakeroot"], "fakeroot");

  const { path7za } = require("7zip-bin");
  chmodSync(path7za, 0o755);
  process.env.ELECTRON_BUILDER_7ZIP_PATH = path7za;
  const { build, Platform } = await import("electron-builder");
  const { configOf } = await import("./installer/config.js");
  const facts = {
    fileTypes: FILE_TYPES,
    testBuild,
    electronVersion: testBuild ? FALLBACK_VERSION : require("electron/package.json").version,
  };
  const work = mkdtempSync(join(tmpdir(), "isopleth-dist-"));
  try {
    const [projectDir, runtime] = [join(work, "app"), join(work, "runtime")];
    stageApp(projectDir);
    if (testBuild)
      cpSync(dirname(executable), runtime, {
        recursive: true,
        filter: (path) => !path.endsWith(join("resources", "app")),
      });
    rmSync(join(root, "release"), { recursive: true, force: true });
    const builderTargets = targets.filter((target) => target !== "deb");
    const config = {
      ...configOf(facts),
      electronVersion: facts.electronVersion,
      ...(testBuild && { electronDist: runtime }),
    };
    await build({
      projectDir,
      config,
      publish: "never",
      targets: Platform.current().createTarget(builderTargets.length ? builderTargets : ["dir"]),
    });
    const unpacked = readdirSync(join(root, "release")).find((name) => /^linux.*-unpacked$/.test(name));
    if (targets.includes("deb"))
      await (await import("./installer/deb.js")).buildDeb({ ...facts, unpacked: join(root, "release", unpacked) });
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
  for (const name of readdirSync(join(root, "release")))
    if (name.startsWith("isopleth-")) console.log(join("release", name));
});
