import { setTimeout } from "node:timers/promises";
import { fieldFile } from "../data.js";
import { note, ratio } from "../measure.js";
import { inWindow, memoryOf } from "../window.js";

const LIMIT = 500;

/** `work` calls `sample` as it goes. Idle is the window on the file's graph. */
async function growth(name, file, work) {
  await inWindow([file], async (window) => {
    await setTimeout(1000);
    const idle = await memoryOf(window);
    const samples = [];
    await window.show("/field");
    await work(window, async () => samples.push((await memoryOf(window)) - idle));
    const half = samples.length >> 1;
    note(`${name}: peak above idle in the first half`, Math.max(...samples.slice(0, half)), "MB");
    ratio(
      `${name}: in the second half, against the limit`,
      Math.max(...samples.slice(half)),
      LIMIT,
      { atMost: 1 },
      "MB",
    );
  });
}

async function tour({ page, settled }, sample) {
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
    await sample();
  }
}

async function play({ page }, sample) {
  await page.getByRole("button", { name: /^Play along/ }).click();
  const start = performance.now();
  while (Number(await page.locator("#slider-0").inputValue()) < 1000) {
    await setTimeout(250);
    await sample();
  }
  note("playing 1024² frames", 1e6 / (performance.now() - start), "frames a second");
}

export async function memory() {
  await growth("touring 32768²", await fieldFile([32_768, 32_768], { chunks: [256, 256] }), tour);
  await growth("playing 1,000 frames", await fieldFile([1536, 1024, 1024]), play);
}
