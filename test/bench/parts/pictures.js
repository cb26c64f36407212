import { createReadStream } from "node:fs";
import { join } from "node:path";
import { finished } from "node:stream/promises";
import { fieldFile, folder, healpixFile } from "../data.js";
import { here, median, medianOf, note, output, peer, python, ratio, timed } from "../measure.js";
import { clickTimes, inWindow } from "../window.js";

const LEVELS = 20;

const renderTime = (file, png) => {
  const args = [here("../../bin/isopleth.js"), "render", file, "/field", "--levels", String(LEVELS), "-o", png];
  return medianOf(5, () => timed(() => output(process.execPath, args)));
};

async function clickTime(file) {
  let levels;
  const time = await medianOf(3, () =>
    inWindow([file], async (window) => {
      // The app is open and idle, as when a user has looked at the graph.
      await window.page.locator("[data-previewed]").waitFor();
      await window.page.waitForTimeout(1000);
      const { last } = await clickTimes(window);
      levels = Number(await window.page.getByLabel("Count", { exact: true }).inputValue());
      return last;
    }),
  );
  return { time, levels };
}

function matplotlibTimes(file, png, levels) {
  const run = () => python("contours.py", "matplotlib, h5py", file, png, String(levels));
  const runs = peer("matplotlib with h5py", () => Array.from({ length: 5 }, run));
  return runs && { inside: median(runs.map(({ inside }) => inside)), whole: median(runs.map(({ whole }) => whole)) };
}

/** Both sides go through every sample of 4096², and draw the contours of its 1024² block means. */
export async function firstPicture() {
  const [file, png] = [await fieldFile([4096, 4096]), join(folder, "picture.png")];
  const click = await clickTime(file);
  const drawing = matplotlibTimes(file, png, click.levels)?.inside;
  ratio(`click to ${click.levels} contours, against matplotlib`, click.time, drawing, { faster: 3 });
  const script = matplotlibTimes(file, png, LEVELS)?.whole;
  ratio("isopleth render, against the matplotlib script", await renderTime(file, png), script, { faster: 1.5 });
}

export async function streaming() {
  const files = {
    "32768² in chunks": await fieldFile([32_768, 32_768], { chunks: [256, 256] }),
    "a line of 100 million points": await fieldFile([1e8]),
    "HEALPix of NSIDE 2048, RING": await healpixFile(2048, "RING"),
    "HEALPix of NSIDE 2048, NESTED": await healpixFile(2048, "NESTED"),
  };
  for (const [name, file] of Object.entries(files)) {
    // The system drops files that lie unused from its cache.
    await finished(createReadStream(file, { highWaterMark: 2 ** 22 }).resume());
    const { first, last } = await inWindow([file], clickTimes);
    note(`${name}, first picture`, first);
    note(`${name}, finished`, last);
  }
}
