import { ensureBuilt, script } from "./steps/ensure.js";

await script(ensureBuilt);
