// The licences of all that the bundles hold, as dist/THIRD-PARTY-NOTICES.txt.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./paths.js";

/** Their files are copied or converted, not bundled. */
const COPIED = ["h5wasm", "h5wasm-plugins", "d3-celestial", "world-atlas", "inter-ui"];

const CREDITS = `Isopleth is under the MIT licence. It holds the following work of others.

Stars, constellations and the Milky Way: d3-celestial by Olaf Frohn, after the Extended Hipparcos Compilation
(Anderson and Francis 2012), the IAU's constellation pages and the Milky Way Outline Catalog by José R. Vieira.
Coastlines and borders: Natural Earth, which is in the public domain, by way of world-atlas.
The HDF5 library is the work of The HDF Group. The sources of h5wasm and of its compression plugins, with the
libraries that they compile, are at github.com/usnistgov/h5wasm and github.com/h5wasm/h5wasm-plugins.
The source of mediabunny, which is used unchanged under the MPL 2.0, is at github.com/Vanilagy/mediabunny.
The licences of Electron and Chromium stand beside the executable.`;

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (file) => file.isFile() && /^(licen[cs]e|copying|notice)/i.test(file.name),
  );
  const texts = files.map((file) => readFileSync(join(folder, file.name), "utf8").trim());
  return [`${name} ${version}${typeof license === "string" ? ` (${license})` : ""}`, ...texts].join("\n\n");
}

export function writeNotices(moduleIds) {
  const bundled = moduleIds.flatMap(
    (id) => /^(?!\0).*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll("\\", "/"))?.[0] ?? [],
  );
  const notices = new Set(
    [...new Set([...bundled, ...COPIED.map((name) => join(root, "node_modules", name))])].sort().map(noticeOf),
  );
  writeFileSync(
    join(root, "dist/THIRD-PARTY-NOTICES.txt"),
    `${[CREDITS, ...notices].join(`\n\n${"-".repeat(100)}\n\n`)}\n`,
  );
}
