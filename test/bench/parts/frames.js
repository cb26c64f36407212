import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fieldFile, fieldValues, skyFile } from "../data.js";
import { median, note, ratio, timed } from "../measure.js";
import { frameTimes, minimalShader, plotlyContour } from "../peers/pages.js";
import { blankPage, changeBy, frameTime, inWindow, ourFrames, PAN, STAGE, showContours } from "../window.js";

const FRAMES = 60;

/** The time of each of the peer's kinds of change. */
async function peerFrames(window, draw, frames, { script, size = STAGE } = {}) {
  const side = 1024;
  const values = fieldValues(
    [side, side],
    [side, side].map((count) => ({ start: 0, count, step: 1 })),
  );
  const page = await blankPage(window);
  if (script)
    await page.addScriptTag({ content: readFileSync(createRequire(import.meta.url).resolve(script), "utf8") });
  await page.evaluate(draw, { values, side, ...size });
  const times = {};
  for (const name of await page.evaluate(() => Object.keys(window.changes))) {
    await page.evaluate((kind) => void Object.assign(window, { change: window.changes[kind] }), name);
    times[name] = await frameTime(page, frames);
  }
  await page.close();
  return times;
}

const ourFrame = async (window, keys) => median(await ourFrames(window, keys, FRAMES));

/** The field's frame is smaller than the stage, so the minimal shader is also timed over no more pixels than that. */
async function againstMinimal(window, work, ours, atMost) {
  const size = await window.page.locator(".plot canvas").evaluate(({ width, height }) => ({ width, height }));
  const [onStage, onFrame] = [
    await peerFrames(window, minimalShader, FRAMES),
    await peerFrames(window, minimalShader, FRAMES, { size }),
  ];
  ratio(`${work}, against a minimal shader that fills the stage`, ours, onStage.pan, { atMost });
  ratio(`${work}, against one on our canvas's ${size.width}x${size.height}`, ours, onFrame.pan, { atMost });
}

export async function frames() {
  await inWindow([await fieldFile([1024, 1024])], async (window) => {
    await showContours(window);
    const ours = {
      pan: await ourFrame(window, PAN),
      zoom: await ourFrame(window, ["+", "-"]),
      "level change": await ourFrame(window),
    };
    await againstMinimal(window, "a pan", ours.pan, 2);
    const plotly = await peerFrames(window, plotlyContour, 3, { script: "plotly.js-dist-min" });
    for (const [name, time] of Object.entries(ours))
      ratio(`a ${name}, against Plotly`, time, plotly[name], { faster: 50 });
  });
  await inWindow([await skyFile(1024)], async (window) => {
    await showContours(window);
    await window.page.getByLabel("Projection", { exact: true }).selectOption({ label: "Mollweide" });
    await window.page.getByText("Axes and grids").click();
    for (const frame of await window.page.locator(".frame-switches:not([aria-label*=date])").all())
      await frame.getByLabel("Axis").check();
    await againstMinimal(window, "a Mollweide sky with four axes", await ourFrame(window, PAN), 3.5);
  });
}

/** Pans a view of 400² samples, by a tenth in each frame. */
async function panTimes(window, keys) {
  const { page } = window;
  await showContours(window);
  for (const axis of ["x", "y"]) await window.type(`${axis} range`, "50,450");
  await window.settled();
  await ourFrame(window, ["ArrowRight", "ArrowLeft"]);
  await changeBy(page, keys);
  const times = await page.evaluate(frameTimes, 2 * FRAMES);
  return { times, lag: await timed(window.settled) };
}

/** The large field is crossed diagonally, so what comes into view was never read. The small one is held whole. */
export async function sizes() {
  const large = await inWindow([await fieldFile([16_384, 16_384])], (window) =>
    panTimes(window, ["ArrowRight", "ArrowUp"]),
  );
  const small = await inWindow([await fieldFile([512, 512])], (window) =>
    panTimes(window, ["ArrowRight", "ArrowLeft"]),
  );
  const [usual, slowest] = [median, (times) => Math.max(...times)].map((of) => [of(large.times), of(small.times)]);
  ratio("the median frame of a pan over unread parts of 16384², against that of 512²", ...usual, { atMost: 1.5 });
  ratio("the slowest, against the slowest", ...slowest, { atMost: 1.5 });
  note(
    "frames over 1.5x the median of 512²",
    large.times.filter((time) => time > 1.5 * usual[1]).length,
    `of ${2 * FRAMES}`,
  );
  note("those of 512² itself", small.times.filter((time) => time > 1.5 * usual[1]).length, `of ${2 * FRAMES}`);
  note("from the last frame to the finished picture", large.lag);
}
