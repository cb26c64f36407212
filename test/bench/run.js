// `npm run bench [PART...]`. It is no test: a missed target is printed, and the status stays 0.
import { readdirSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { here } from "./measure.js";
import { inWindow } from "./window.js";

/** Each function that a file in parts/ exports is a part: `firstPicture` is first-picture. */
const PARTS = {};
for (const file of readdirSync(here("parts")).sort())
  for (const [name, part] of Object.entries(await import(`./parts/${file}`)))
    PARTS[name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)] = part;

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = wanted.find((name) => !PARTS[name]);
if (unknown) {
  console.error(`there is no part ${unknown}; there are ${Object.keys(PARTS).join(", ")}`);
  process.exit(2);
}

const runtime = await inWindow([], async ({ app, page }) => {
  const renderer = await page.evaluate(() => {
    const gl = document.createElement("canvas").getContext("webgl2");
    return gl.getParameter(gl.getExtension("WEBGL_debug_renderer_info").UNMASKED_RENDERER_WEBGL);
  });
  return `Electron ${await app.evaluate(() => process.versions.electron)}, ${renderer}`;
});
console.log(
  `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}\n${runtime}`,
);
for (const name of wanted) {
  console.log(`\n${name}`);
  await PARTS[name]();
}
