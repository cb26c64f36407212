// Opens every dataset of every file under a folder in its default view, in the real window, and lists those that fail.
// Usage: node test/corpus/open-all.js FOLDER [NAME PATTERN]
import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { withVirtualDisplay } from "../../build/steps/display.js";
import { ensureBuilt, ensureElectron } from "../../build/steps/ensure.js";
import { openWindow } from "../support/window.js";

/** Runs in the page: walks the tree with the arrow keys, as a user would. */
async function walkTree() {
  const tree = document.querySelector(".tree");
  const frame = () => new Promise(requestAnimationFrame);
  const until = async (condition, frames = 1200) => {
    for (let i = 0; i < frames && !condition(); i++) await frame();
    return Boolean(condition());
  };
  const press = (key) => tree.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  const row = () => tree.querySelector('[aria-selected="true"]');
  const outcomes = [];
  for (;;) {
    const path = row().title;
    if (row().ariaExpanded === "false" && row().dataset.style !== "link") {
      press("ArrowRight");
      await until(() => row().ariaExpanded === "true");
    }
    if (document.querySelector(".picture")) {
      const shown = await until(
        () =>
          document.querySelector(
            '.picture[aria-busy="false"] :is(.plot, .message, .single-value, [role="gridcell"]:not(:empty), [role="alert"])',
          ),
        600,
      );
      await frame();
      const error =
        document.querySelector('.picture [role="alert"]')?.textContent ??
        (shown || document.querySelector(".table") ? undefined : "nothing was shown");
      outcomes.push({
        path,
        error,
        kind: document.querySelector('.stage [role="tab"][aria-selected="true"]').textContent,
      });
    }
    const last = Number(row().id.slice(4)) + 1 === Number(tree.dataset.rows);
    if (last) return outcomes;
    press("ArrowDown");
    await until(() => row() && row().title !== path);
  }
}

const [folder, pattern = ""] = process.argv.slice(2);
const files = readdirSync(folder, { recursive: true }).filter(
  (name) => statSync(join(folder, name)).isFile() && !/\.(md|json)$/.test(name) && name.match(pattern),
);
await ensureBuilt();
await ensureElectron();
await withVirtualDisplay(async (env) => {
  const window = await openWindow([], { env });
  const kinds = {};
  for (const name of files.sort()) {
    await window.drop([resolve(folder, name)]);
    await window.page.locator(".node").first().waitFor();
    for (const { path, error, kind } of await window.page.evaluate(walkTree)) {
      kinds[error ? "failed" : kind] = (kinds[error ? "failed" : kind] ?? 0) + 1;
      if (error) console.log(`${name} ${path}: ${error}`);
    }
    for (const error of window.errors.splice(0)) console.log(`${name}: ${error}`);
    await window.menu("closeFile");
    await window.page.locator(".welcome").waitFor();
  }
  await window.close();
  console.log(`${files.length} files; datasets by view:`, kinds);
});
