import { join } from "node:path";
import { build as bundle } from "vite";
import { writeNotices } from "./notices.js";
import { root } from "./paths.js";

const common = { configFile: false, logLevel: "warn", root, publicDir: false };

export function forNode(outDir, input, format) {
  const extension = format === "cjs" ? "cjs" : "js";
  return {
    ...common,
    ssr: { noExternal: true },
    build: {
      ssr: true,
      // It is parsed at each start, which is much of a short command's time.
      minify: true,
      target: "node20",
      outDir,
      emptyOutDir: false,
      rolldownOptions: {
        input,
        external: ["electron"],
        output: { format, entryFileNames: `[name].${extension}`, chunkFileNames: `[name]-[hash].${extension}` },
      },
    },
  };
}

export async function buildBundles() {
  const moduleIds = [];
  const build = async (config) =>
    moduleIds.push(...(await bundle(config)).output.flatMap((chunk) => chunk.moduleIds ?? []));
  await build(
    forNode(
      "dist/node",
      { cli: "src/cli/main.ts", reader: "electron/reader-process.ts", launch: "src/launch/index.ts" },
      "es",
    ),
  );
  // A worker starts soonest from one CommonJS file.
  await build(forNode("dist/node", { "unpack-worker": "src/formats/unpack/worker.ts" }, "cjs"));
  // A sandboxed preload script must be one CommonJS file, and the main script must run before Electron is ready.
  await build(forNode("dist/electron", { main: "electron/main.ts" }, "cjs"));
  await build(forNode("dist/electron", { preload: "electron/preload.ts" }, "cjs"));
  await build({
    ...common,
    root: join(root, "renderer"),
    base: "./",
    build: {
      target: "chrome130",
      outDir: join(root, "dist/renderer"),
      emptyOutDir: false,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 2000,
      modulePreload: { polyfill: false },
      rolldownOptions: {
        input: ["index.html", "render.html"].map((page) => join(root, "renderer", page)),
        onLog: (level, log, report) => log.code === "MODULE_LEVEL_DIRECTIVE" || report(level, log),
      },
    },
  });
  writeNotices(moduleIds);
}
