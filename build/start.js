import { join } from "node:path";
import { ensureBuilt, ensureElectron, launchTools, runNode, script } from "./steps/ensure.js";
import { root } from "./steps/paths.js";

const SUBCOMMAND = /^(info|read|render|convert|diff|rise-set|help|-h|--help|-V|--version)$/;

// npm runs scripts in the package's folder, but paths are meant from where the user stands.
const cwd = process.env.INIT_CWD ?? process.cwd();
const isopleth = (args) => runNode([join(root, "bin/isopleth.js"), ...args], { cwd });

await script(async () => {
  const args = process.argv.slice(2);
  await ensureBuilt();
  if (SUBCOMMAND.test(args[0] ?? "")) return isopleth(args);
  await ensureElectron();
  if (args.length || (await launchTools()).hasDisplay()) return isopleth(args);

  const output = join(root, "isopleth-sample.png");
  const status = isopleth(["render", join(root, "samples/climate.nc"), "/temperature[0]", "-o", output]);
  if (status === 0) console.log(`There is no display, so the window cannot open. A sample was rendered to ${output}`);
  return status;
});
