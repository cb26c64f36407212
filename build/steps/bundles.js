import { existsSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { root } from "./paths.js";

const common = { configFile: false, logLevel: "warn", root, publicDir: false };

function forNode(outDir, input, format) {
  const extension = format === "cjs" ? "cjs" : "js";
  return {
    ...common,
    ssr: { noExternal: true },
    build: {
      ssr: true,
      target: "node20",
      outDir,
      emptyOutDir: true,
      rolldownOptions: {
        input,
        external: ["electron"],
        output: { format, entryFileNames: `[name].${extension}`, chunkFileNames: `[name]-[hash].${extension}` },
      },
    },
  };
}

export async function buildBundles() {
  await build(forNode("dist/node", { cli: "src/cli/main.ts" }, "es"));
}
