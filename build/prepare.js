import { ensureBuilt, script } from "./steps/ensure.js";
import { undoLinkToClone } from "./steps/git-install.js";

await script(async () => {
  undoLinkToClone();
  await ensureBuilt();
});
