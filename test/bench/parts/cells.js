import { join } from "node:path";
import { folder, globeFile } from "../data.js";
import { here, median, medianOf, note, output, peer, python, ratio, timed } from "../measure.js";
import { meshFile } from "../mesh-data.js";
import {
  changeBy,
  clickTimes,
  frameTime,
  inWindow,
  ourFrames,
  PAN,
  peakOf,
  playAtFullSpeed,
  playingTime,
  showContours,
} from "../window.js";

/** 2,620,880 triangles, and a grid of 2,620,905 samples. */
const PARTS = 362;
const GRID = [1145, 2289];
/** More than the page's cache holds. */
const STEPS = 40;
/** Presses of +. The cells are then a seventh of a pixel, about one, tens and thousands. */
const ZOOMS = [0, 4, 8, 16];

/** Both sides open the file, read the mesh and one step, and draw every cell. */
export async function meshPicture() {
  const [file, png] = [await meshFile(PARTS, STEPS), join(folder, "mesh.png")];
  const click = await medianOf(3, () =>
    inWindow([file], async (window) => {
      await window.page.waitForTimeout(2000);
      return (await clickTimes(window)).last;
    }),
  );
  const render = [here("../../bin/isopleth.js"), "render", file, "/field", "-o", png];
  const whole = await medianOf(3, () => timed(() => output(process.execPath, render)));
  const theirs = peer("matplotlib with netCDF4", () => python("tripcolor.py", "matplotlib, netCDF4", file, png));
  ratio("click to a map of 2.6 million triangles, against tripcolor", click, theirs?.inside, { faster: 5 });
  ratio("isopleth render of it, against the matplotlib script", whole, theirs?.whole, { faster: 5 });
}

const timesIn = (file, prepare) =>
  inWindow([file], async (window) => {
    const { page, settled } = window;
    await prepare?.(window);
    await showContours(window);
    await changeBy(page, ["+"]);
    const times = { "a zoom to a new scale": await frameTime(page, 12) };
    await page.locator(".plot").press("0");
    for (let presses = 0; presses <= ZOOMS.at(-1); presses++) {
      if (ZOOMS.includes(presses)) times[`a pan after ${presses} zooms`] = median(await ourFrames(window, PAN, 20));
      await page.locator(".plot").press("+");
      await settled();
    }
    await page.locator(".plot").press("0");
    await playAtFullSpeed(window);
    await page.evaluate(playingTime, STEPS / 2);
    return { ...times, "the next time step": await page.evaluate(playingTime, STEPS / 2) };
  });

async function smooth(window) {
  await window.show("/field");
  await window.page.getByLabel("Mesh as").selectOption({ label: "Smooth contours" });
}

/** Both are maps of 20 contours. */
export async function meshFrames() {
  const [mesh, grid] = [
    await timesIn(await meshFile(PARTS, STEPS), smooth),
    await timesIn(await globeFile([STEPS, ...GRID])),
  ];
  for (const [work, time] of Object.entries(mesh))
    ratio(`${work}: 2.6 million triangles, against a grid of as many samples`, time, grid[work], { atMost: 2 });
}

/** The larger has as many triangles as ICON's R2B9. */
export async function meshMemory() {
  const perCell = [];
  for (const parts of [PARTS, 1024]) {
    const cells = 20 * parts ** 2;
    const peak = await peakOf(await meshFile(parts, 1), async ({ page, settled }) => {
      for (let presses = 0; presses < 16; presses++) await page.locator(".plot").press("+").then(settled);
    });
    note(`peak above idle for ${cells.toLocaleString("en")} triangles, with a zoom down to single ones`, peak, "MB");
    perCell.push((peak * 2 ** 20) / cells);
  }
  ratio("for each cell, the larger against the smaller", perCell[1], perCell[0], { atMost: 1 }, "bytes");
}
