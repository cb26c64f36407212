import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fieldFile, fieldValues, skyFile } from "../data.js";
import { median, ratio } from "../measure.js";
import { frameTime, minimalShader, plotlyContour } from "../peers/pages.js";
import { blankPage, changeBy, inWindow, STAGE, showContours, typingTime } from "../window.js";

const FRAMES = 60;
const PAN = ["ArrowLeft", "ArrowRight"];

/** The time of each of the peer's kinds of change. */
async function peerFrames(window, draw, frames, script) {
  const side = 1024;
  const values = fieldValues(
    [side, side],
    [side, side].map((count) => ({ start: 0, count, step: 1 })),
  );
  const page = await blankPage(window);
  if (script)
    await page.addScriptTag({ content: readFileSync(createRequire(import.meta.url).resolve(script), "utf8") });
  await page.evaluate(draw, { values, side, ...STAGE });
  const times = {};
  for (const name of await page.evaluate(() => Object.keys(window.changes))) {
    await page.evaluate((kind) => void Object.assign(window, { change: window.changes[kind] }), name);
    times[name] = await page.evaluate(frameTime, frames);
  }
  await page.close();
  return times;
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

export async function frames() {
  const minimal = await inWindow([await fieldFile([1024, 1024])], async (window) => {
    await showContours(window);
    const ours = {
      pan: await ourFrame(window, PAN),
      zoom: await ourFrame(window, ["+", "-"]),
      "level change": await ourFrame(window),
    };
    const { pan: shader } = await peerFrames(window, minimalShader, FRAMES);
    const plotly = await peerFrames(window, plotlyContour, 3, "plotly.js-dist-min");
    for (const [name, time] of Object.entries(ours))
      ratio(`a ${name}, against Plotly`, time, plotly[name], { faster: 50 });
    ratio("a pan, against a minimal shader", ours.pan, shader, { atMost: 2.5 });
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

/** Snakes through sixteen parts of a field. Each shows as many samples, and none was read before. */
async function freshPanTime(window, side) {
  const rangeAt = (step) => [200, 800].map((end) => end + (step * side) / 4).join();
  await showContours(window);
  for (const axis of ["x", "y"]) await window.type(`${axis} range`, rangeAt(0));
  await window.settled();
  const times = [];
  for (let row = 0; row < 4; row++) {
    if (row) times.push(await typingTime(window, "y range", rangeAt(row)));
    for (const column of row % 2 ? [2, 1, 0] : [1, 2, 3])
      times.push(await typingTime(window, "x range", rangeAt(column)));
  }
  return median(times);
}

export async function sizes() {
  const times = [];
  for (const side of [16_384, 4096])
    times.push(await inWindow([await fieldFile([side, side])], (window) => freshPanTime(window, side)));
  ratio("a move to an unread part of 16384², against one of 4096²", ...times, { atMost: 1.3 });
}
