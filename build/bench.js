import { withVirtualDisplay } from "./steps/display.js";
import { ensureBuilt, ensureElectron, runNode, script } from "./steps/ensure.js";

await script(async () => {
  await ensureBuilt();
  await ensureElectron();
  const { forNode } = await import("./steps/bundles.js");
  await (await import("vite")).build(forNode("dist/bench", { library: "test/bench/library.js" }, "es"));
  return withVirtualDisplay((env) => runNode(["test/bench/run.js", ...process.argv.slice(2)], { env }));
});
