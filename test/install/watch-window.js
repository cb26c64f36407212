// Waits until the window on a debugging port shows a dataset in its graph, and prints the files that are open in it.
import { setTimeout } from "node:timers/promises";
import { chromium } from "playwright-core";

const [port, dataset] = process.argv.slice(2);
let browser;
for (let tries = 0; !browser; tries++) {
  browser = await chromium
    .connectOverCDP(`http://127.0.0.1:${port}`)
    .catch((error) => (tries < 120 ? setTimeout(250) : Promise.reject(error)));
}
const [context] = browser.contexts();
const page = context.pages()[0] ?? (await context.waitForEvent("page"));
await page.locator(`.node[data-path="${dataset}"]`).waitFor();
console.log(`${context.pages().length} window: ${(await page.locator(".row.file").allInnerTexts()).join(" ")}`);
process.exit(0);
