import { faultsIn } from "./folders/faults.js";
import * as rules from "./folders/rules.js";
import { script } from "./steps/ensure.js";
import { root } from "./steps/paths.js";

await script(() => {
  const faults = faultsIn(root, ["src", "renderer", "electron"], rules);
  for (const fault of faults) console.error(fault);
  if (faults.length) throw new Error("the imports break the rules in build/folders/rules.js");
});
