import { fieldFile } from "../data.js";
import { ratio } from "../measure.js";
import { peakOf, playAtFullSpeed } from "../window.js";

const LIMIT = 600;
/** Collections come when they will, so two peaks of the same work differ by about this. */
const FLAT = 1.15;

function report(work, small, large) {
  ratio(`${work}: peak above idle, against the limit`, Math.max(small, large), LIMIT, { atMost: 1 }, "MB");
  ratio(`${work}: the larger against the smaller`, large, small, { atMost: FLAT }, "MB");
}

async function tour({ page, settled }) {
  const times = (count, key) => Array(count).fill(key);
  const round = (across, along) => [
    ...times(10, "+"),
    ...times(40, across),
    ...times(30, along),
    ...times(8, "-"),
    "0",
  ];
  await page.locator(".plot").focus();
  for (const key of [
    round("ArrowLeft", "ArrowUp"),
    round("ArrowDown", "ArrowRight"),
    round("ArrowRight", "ArrowUp"),
    round("ArrowDown", "ArrowLeft"),
  ].flat()) {
    await page.keyboard.press(key);
    await settled();
  }
}

const play = (frames) => async (window) => {
  await playAtFullSpeed(window);
  await window.page.waitForFunction((last) => document.querySelector("#slider-0").valueAsNumber >= last, frames - 10, {
    polling: 20,
  });
};

export async function memory() {
  const toured = [];
  for (const side of [10_240, 32_768])
    toured.push(await peakOf(await fieldFile([side, side], { chunks: [256, 256] }), tour));
  report("touring 10240² and 32768²", ...toured);
  // These are compressed, so the reader's workers run.
  const played = [];
  for (const frames of [120, 1200]) {
    const file = await fieldFile([frames, 721, 1440], {
      target: "netcdf4",
      chunks: [1, 721, 1440],
      compression: "gzip",
    });
    played.push(await peakOf(file, play(frames)));
  }
  report("playing 120 and 1,200 frames of 721x1440", ...played);
}
