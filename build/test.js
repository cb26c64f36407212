import { withVirtualDisplay } from "./steps/display.js";
import { ensureBuilt, ensureElectron, runNode, script } from "./steps/ensure.js";

await script(async () => {
  await ensureBuilt();
  await ensureElectron();
  return withVirtualDisplay((env) =>
    runNode(["node_modules/vitest/vitest.mjs", "run", ...process.argv.slice(2)], { env }),
  );
});
