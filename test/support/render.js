import { Command } from "commander";
import { PNG } from "pngjs";
import { jobOf, withJobOptions } from "../../src/cli/render-job.ts";
import { withRenderer } from "../../src/launch/render.ts";

const GATHERING_MILLISECONDS = 150;
let waiting = [];

async function bytesOf(renderer, job) {
  let file = Buffer.alloc(0);
  await renderer.draw(job, {
    async write(bytes, { at = 0 }) {
      file = Buffer.concat([file], Math.max(file.length, at + bytes.length));
      file.set(bytes, at);
    },
  });
  return file;
}

function flush() {
  const batch = waiting;
  waiting = [];
  return withRenderer(async (renderer) => {
    const outcomes = [];
    for (const { job } of batch) outcomes.push(await bytesOf(renderer, job).catch((error) => error));
    return outcomes;
  }).then((outcomes) => {
    for (const [i, outcome] of outcomes.entries()) batch[i][outcome instanceof Error ? "reject" : "resolve"](outcome);
  });
}

export function jobFor(args) {
  const command = withJobOptions(new Command().exitOverride());
  return jobOf(
    command.parse([...(args.includes("-o") ? [] : ["-o", "unused.png"]), ...args.map(String)], { from: "user" }),
  );
}

/** The bytes that `isopleth render` would write. Calls that come together share one Electron. */
export function renderBytes(...args) {
  return new Promise((resolve, reject) => {
    if (waiting.push({ job: jobFor(args), resolve, reject }) === 1) setTimeout(flush, GATHERING_MILLISECONDS);
  });
}

export function decodePng(bytes) {
  const { width, height, data } = PNG.sync.read(Buffer.from(bytes));
  const rgba = (column, row) => [...data.subarray(4 * (row * width + column), 4 * (row * width + column + 1))];
  const hex = (column, row) =>
    rgba(column, row)[3] ? `#${Buffer.from(rgba(column, row).slice(0, 3)).toString("hex")}` : "none";
  return { width, height, data, rgba, hex };
}

export const render = async (...args) => decodePng(await renderBytes(...args));

const BAND_COLORS = [
  "#ff0000",
  "#00ff00",
  "#0000ff",
  "#ffff00",
  "#ff00ff",
  "#00ffff",
  "#800000",
  "#008000",
  "#000080",
  "#808000",
];

/** Options for a picture whose every pixel has the plain colour of its band. */
export function banded(levels, size = "200x150") {
  return [
    "--bare",
    "--size",
    size,
    "--lines",
    "none",
    "--levels",
    `${levels},`,
    "--colors",
    BAND_COLORS.slice(0, levels.length + 1).join(),
  ];
}

export const bandColor = (levels, value) =>
  Number.isFinite(value) ? BAND_COLORS[levels.filter((level) => value >= level).length] : "none";

/**
 * Compares each pixel with `expected(u, v)`, where u and v run from 0 to 1 rightwards and upwards.
 * A pixel may also have the colour that is due `slack` pixels away. Undefined leaves a pixel unchecked.
 */
export function compare(image, expected, slack = 0.05) {
  const wrong = [];
  const colors = new Set();
  let checked = 0;
  for (let row = 0; row < image.height; row++)
    for (let column = 0; column < image.width; column++) {
      const due = (dx, dy) =>
        expected((column + 0.5 + dx * slack) / image.width, 1 - (row + 0.5 + dy * slack) / image.height);
      const [got, want] = [image.hex(column, row), due(0, 0)];
      if (want === undefined) continue;
      checked++;
      colors.add(want);
      const nearby = () => [-1, 0, 1].some((dx) => [-1, 0, 1].some((dy) => due(dx, dy) === got));
      if (got !== want && !nearby()) wrong.push({ column, row, got, want });
    }
  if (checked < (image.width * image.height) / 10 || colors.size < 2)
    throw new Error(`the comparison is hollow: ${checked} pixels in ${colors.size} colours`);
  return wrong.length ? { count: wrong.length, first: wrong.slice(0, 3) } : "every pixel is right";
}

export const RIGHT = "every pixel is right";
export const lerp = (from, to, share) => from + (to - from) * share;

/** Where the pixels are that are more than a quarter opaque, from 0 to 1 rightwards and upwards. */
export function inkedPixels({ width, height, data }) {
  const inked = [];
  for (let i = 0; i < width * height; i++)
    if (data[4 * i + 3] > 64) inked.push([((i % width) + 0.5) / width, 1 - (Math.floor(i / width) + 0.5) / height]);
  return inked;
}
