import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { root } from "./paths.js";

/**
 * For `npm install -g` from a git URL, npm prepares a temporary clone with a second `npm install`. That one is global too,
 * and leaves a link to the clone where the package is about to go, so the package would vanish with the clone.
 */
export function undoLinkToClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: inSecondInstall } = process.env;
  if (!prefix || inSecondInstall || !/[\\/]git-clone[^\\/]*[\\/]?$/.test(root)) return;
  const place = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "isopleth");
  if (!existsSync(place) || !lstatSync(place).isSymbolicLink() || realpathSync(place) !== realpathSync(root)) return;
  unlinkSync(place);
  mkdirSync(place);
}
