// Makes docs/gallery.md and the pictures of the manual, from the samples.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withVirtualDisplay } from "./steps/display.js";
import { ensureBuilt, ensureElectron, runNode, script } from "./steps/ensure.js";
import { root } from "./steps/paths.js";

const [CLIMATE, OCEAN, DETECTOR, SKY] = ["climate.nc", "ocean.nc", "detector.h5", "sky.h5"].map(
  (name) => `samples/${name}`,
);
const OBSERVER = "--time 2030-01-15T22:00 --location 48,11";

/** By section: the picture's name, its caption and its arguments, as typed in a shell. */
const GALLERY = {
  Fields: [
    ["contours", "Labelled contours", `${CLIMATE} '/temperature[0]' --view contour --labels`],
    [
      "relief",
      "A logarithmic scale, lit as a relief",
      `${DETECTOR} /entry/diffraction/intensity --value-scale log --colors magma --relief 315`,
    ],
    ["formula", "A formula, with a curve over it", "--formula 'sin(x) cos(y) + x y / 8' --formula 'x^2 + y^2 == 9'"],
    [
      "panels",
      "Panels with one legend",
      `${CLIMATE} '/temperature[0]' '/temperature[3]' '/temperature[6]' '/temperature[9]'`,
    ],
    ["spectrogram", "A spectrogram", "samples/solar-wind.cdf /ion_flux"],
  ],
  "Layers and stacks": [
    [
      "layers",
      "Colours, isolines and stations",
      `${CLIMATE} '/temperature[0]' --projection orthographic --center 12,48 --zoom 2.2 --lines none --overlay /v --layer /station/temperature --draw dots`,
    ],
    ["stack", "Panels over one time axis", "samples/solar-wind.cdf /B /ion_flux --view stack"],
  ],
  Computing: [
    [
      "hovmoeller",
      "The zonal mean's anomaly through the year",
      `${CLIMATE} /temperature --reduce mean:lon --anomaly time`,
    ],
  ],
  Maps: [
    [
      "arrows",
      "Arrows, turned by the projection",
      `${CLIMATE} '/temperature[0]' --projection orthographic --center 10,60 --vectors arrows`,
    ],
    [
      "streamlines",
      "A derived field under streamlines",
      `${CLIMATE} '/u[0]' --formula 'sqrt(u^2 + v^2)' --vectors streamlines --projection robinson`,
    ],
    ["swath", "A curvilinear grid", `${CLIMATE} /swath --view map`],
    [
      "mesh",
      "A mesh's own cells, with its holes",
      `${OCEAN} '/temperature[0]' --projection orthographic --center -40,35 --zoom 1.6 --mesh`,
    ],
    ["sweep-map", "A radar's sweep at its site", "samples/radar.nc /DBZH --view map"],
    ["stations", "Scattered points", `${CLIMATE} /station --view map`],
  ],
  "The sky": [
    ["four-axes", "Four axes and the galactic grid", `--view sky --axes all --grid galactic --theme dark ${OBSERVER}`],
    ["horizon", "Overhead, for a place and a time", `--view sky --frame horizon --theme dark ${OBSERVER}`],
    ["healpix", "A HEALPix map in another frame", `${SKY} /emission --frame equatorial --axes equatorial,galactic`],
    ["wcs", "An image with WCS", `${SKY} /galaxy`],
    ["catalogue", "A catalogue", `${SKY} /sources --view sky`],
  ],
  "Polar and 3-D": [
    ["curves", "Filled curves", "--view polar --formula '1 + 2 cos(theta)' --formula '2 cos(3 theta)' --fill"],
    ["radar", "A radar's sweep", "samples/radar.nc /DBZH"],
    ["surface", "A surface", "--view surface --formula 'sin(x) cos(y) exp(-(x^2 + y^2) / 16)'"],
    ["globe", "A globe", `${CLIMATE} '/temperature[6]' --view globe`],
  ],
};

async function screenshot(env) {
  const { openWindow } = await import("../test/support/window.js");
  const window = await openWindow([join(root, CLIMATE)], { env, size: [1280, 720] });
  await window.show("/temperature");
  await window.page
    .getByTestId("statistics")
    .getByText(/values/)
    .waitFor();
  await window.page.mouse.move(640, 320);
  await window.settled();
  await window.page.screenshot({ path: join(root, "docs/images/window.png") });
  await window.close();
}

await script(async () => {
  await ensureBuilt();
  await ensureElectron();
  mkdirSync(join(root, "docs/images"), { recursive: true });
  const page = [
    "# Gallery",
    "The samples are synthetic. `node build/gallery.js` makes this page, with `--size 720x480` added to each command.",
  ];
  for (const [section, pictures] of Object.entries(GALLERY)) {
    page.push(`## ${section}`);
    for (const [name, caption, line] of pictures) {
      const words = line.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ""));
      if (runNode(["bin/isopleth.js", "render", ...words, "--size", "720x480", "-o", `docs/images/${name}.png`]))
        throw new Error(`${name} failed`);
      page.push(
        `### ${caption}`,
        `\`\`\`sh\nisopleth render ${line} -o ${name}.png\n\`\`\``,
        `![${caption}](images/${name}.png)`,
      );
    }
  }
  writeFileSync(join(root, "docs/gallery.md"), `${page.join("\n\n")}\n`);
  await withVirtualDisplay(screenshot);
});
