import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fieldFile, fieldValues, folder, healpixFile, skyFile } from "./data.js";
import { here, median, medianOf, note, output, peer, python, ratio, timed } from "./measure.js";
import { frameTime, minimalShader, plotlyContour } from "./peers/pages.js";
import { blankPage, changeBy, clickTimes, inWindow, STAGE, setLevels } from "./window.js";

const FRAMES = 60;
const PAN = ["ArrowLeft", "ArrowRight"];

export async function firstPicture() {
  const [file, png] = [await fieldFile([4096, 4096]), join(folder, "picture.png")];
  const theirs = peer("matplotlib with h5py", () => python("matplotlib, h5py", "contours", file, png));
  const click = await medianOf(3, () =>
    inWindow([file], async (window) => {
      // The app is open and idle, as when a user has looked at the graph.
      await window.page.locator("[data-previewed]").waitFor();
      await window.page.waitForTimeout(1000);
      return (await clickTimes(window)).last;
    }),
  );
  ratio("click to contours, against matplotlib", click, theirs?.inside, { faster: 30 });
  const args = [here("../../bin/isopleth.js"), "render", file, "/field", "--levels", "20", "-o", png];
  const render = await medianOf(5, () => timed(() => output(process.execPath, args)));
  ratio("isopleth render, against the matplotlib script", render, theirs?.whole, { faster: 8 });
}

async function peerFrame(window, draw, frames, script) {
  const side = 1024;
  const values = fieldValues(
    [side, side],
    [side, side].map((count) => ({ start: 0, count, step: 1 })),
  );
  const page = await blankPage(window);
  if (script)
    await page.addScriptTag({ content: readFileSync(createRequire(import.meta.url).resolve(script), "utf8") });
  await page.evaluate(draw, { values, side, ...STAGE });
  const time = await page.evaluate(frameTime, frames);
  await page.close();
  return time;
}

/** The first round reads what the keys uncover, and is not counted. */
async function ourFrame({ page, settled }, keys) {
  await changeBy(page, keys);
  for (let i = 0; i < 2; i++) {
    await page.evaluate((step) => window.change(step), i);
    await settled();
  }
  return page.evaluate(frameTime, FRAMES);
}

async function showContours(window) {
  await window.show("/field");
  await setLevels(window);
  // The statistics would take one of the cores.
  await window.page
    .getByTestId("statistics")
    .getByText(/values/)
    .waitFor();
}

export async function frames() {
  const minimal = await inWindow([await fieldFile([1024, 1024])], async (window) => {
    await showContours(window);
    const ours = {
      pan: await ourFrame(window, PAN),
      zoom: await ourFrame(window, ["+", "-"]),
      "level change": await ourFrame(window),
    };
    const shader = await peerFrame(window, minimalShader, FRAMES);
    const plotly = await peerFrame(window, plotlyContour, 3, "plotly.js-dist-min");
    for (const [name, time] of Object.entries(ours)) note(name, time);
    ratio("the median of those, against Plotly", median(Object.values(ours)), plotly, { faster: 50 });
    ratio("against a minimal shader", median(Object.values(ours)), shader, { atMost: 2.5 });
    return shader;
  });
  const sky = await inWindow([await skyFile(1024)], async (window) => {
    await showContours(window);
    await window.page.getByLabel("Projection", { exact: true }).selectOption({ label: "Mollweide" });
    await window.page.getByText("Axes and grids").click();
    for (const frame of await window.page.locator(".frame-switches:not([aria-label*=date])").all())
      await frame.getByLabel("Axis").check();
    return ourFrame(window, PAN);
  });
  ratio("a Mollweide sky with four axes, against the minimal shader", sky, minimal, { atMost: 5 });
}

export async function sizes() {
  const times = [];
  for (const side of [16_384, 512])
    times.push(
      await inWindow([await fieldFile([side, side])], async (window) => {
        await showContours(window);
        return ourFrame(window, PAN);
      }),
    );
  ratio("a pan of 16384², against 512²", ...times, { atMost: 1.3 });
}

export async function streaming() {
  const files = {
    "32768² in chunks": await fieldFile([32_768, 32_768], { chunks: [256, 256] }),
    "a line of 100 million points": await fieldFile([1e8]),
    "HEALPix of NSIDE 2048, RING": await healpixFile(2048, "RING"),
    "HEALPix of NSIDE 2048, NESTED": await healpixFile(2048, "NESTED"),
  };
  for (const [name, file] of Object.entries(files)) {
    const { first, last } = await inWindow([file], clickTimes);
    note(`${name}, first picture`, first);
    note(`${name}, finished`, last);
  }
}
