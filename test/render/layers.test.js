import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { isopleth } from "../support/cli.js";
import { fixture, linspace, sample, scratch, writeHdf5 } from "../support/files.js";
import { axis, fieldOver, fileOver } from "../support/layers.js";
import { decodePng, inkedPixels, lerp, render, renderBytes } from "../support/render.js";

const coarse = { lat: axis(linspace(-90, 90, 19), "degrees_north"), lon: axis(linspace(0, 360, 37), "degrees_east") };
const fine = { y: axis(linspace(89, -89, 90), "degrees_north"), x: axis(linspace(-179, 179, 180), "degrees_east") };
const wave = (latitude, longitude) => latitude - 30 * Math.sin((longitude * Math.PI) / 180);
const BARE = ["--bare", "--size", "360x180"];

let lead;
let other;
beforeAll(async () => {
  lead = await writeHdf5("lead.h5", { ...coarse, f: fieldOver(coarse, (y) => y), ...fine, g: fieldOver(fine, wave) });
  other = await fileOver("other.h5", fine, wave);
});

describe.concurrent("a layer", () => {
  test.each([
    ["a plane", ["--view", "contour"], [0, 360]],
    ["a map", ["--projection", "equirectangular"], [-180, 180]],
  ])(
    "of another grid and file has its isoline where the maths has it, all round %s",
    async (_, options, longitudes) => {
      const layer = ["--layer", "/f", "--file", other, "--draw", "isolines", "--levels", "10,"];
      const inked = inkedPixels(await render(lead, "/f", "--hidden", ...BARE, ...options, ...layer));
      const misses = inked.map(([u, v]) => Math.abs(wave(lerp(-90, 90, v), lerp(...longitudes, u)) - 10));
      expect(Math.max(...misses)).toBeLessThan(1.5);
      expect(new Set(inked.map(([u]) => u)).size).toBe(360);
    },
  );

  test("from --overlay is labelled in an SVG, and named in its legend", async () => {
    const svg = Buffer.from(await renderBytes(lead, "/f", "--overlay", "/g", "-o", "a.svg")).toString();
    const [, step] = /g every (\d+)</.exec(svg);
    const alone = Buffer.from(await renderBytes(lead, "/f", "-o", "a.svg")).toString();
    const labels = (text) => text.split(`>${step}</text>`).length;
    expect(labels(svg)).toBeGreaterThan(labels(alone));
  });

  test("that comes later covers the labelled lines and the colours of those before", async () => {
    const red = ["--layer", "/g", "--levels", "1000,", "--colors", "red,red"];
    const lines = ["--overlay", "/g"];
    const colorsIn = ({ data }) => new Set(new Uint32Array(Uint8Array.from(data).buffer).subarray(360 * 20, 360 * 160));
    const common = [lead, "/f", ...BARE, "--projection", "equirectangular"];
    const [covered, onTop] = await Promise.all([
      render(...common, ...lines, ...red),
      render(...common, ...red, ...lines),
    ]);
    expect([...colorsIn(covered)]).toEqual([0xff0000ff]);
    expect(colorsIn(onTop).size).toBeGreaterThan(10);
  });

  test("that cannot be drawn fails the command, by name", async () => {
    await expect(renderBytes(lead, "/f", "--overlay", "/nothing")).rejects.toThrow(
      /layer \/?nothing: there is no \/nothing/,
    );
    await expect(renderBytes(lead, "/f", "--view", "surface", "--overlay", "/g")).rejects.toThrow(
      "layer g: a surface shows only one layer",
    );
  });

  test("follows the date through the frames of an animation", async () => {
    const { lat, lon } = coarse;
    const daily = await fileOver(
      "daily.h5",
      { time: axis([0, 1, 2], "days since 2000-01-01"), lat, lon },
      (day) => day,
    );
    const hours = axis([48, 24, 0, -24], "hours since 2000-01-01");
    const hourly = await fileOver("hourly.h5", { time: hours, lat, lon }, (hour) => hour);
    const layer = ["--layer", "/f", "--file", hourly, "--levels", "12,36", "--colors", "red,lime,blue"];
    await isopleth("render", daily, "/f", ...BARE, "--animate", "time", "-o", scratch("frame.png"), ...layer);
    const frames = [0, 1, 2].map((frame) => decodePng(readFileSync(scratch(`frame-000${frame}.png`))));
    expect(frames.map(({ hex }) => hex(180, 90))).toEqual(["#ff0000", "#00ff00", "#0000ff"]);
  });
});

test("a view of version 1 draws what the same settings draw as options", async () => {
  const saved = fixture("views/version-1.isoview");
  const options = [
    "--view",
    "map",
    "--levels",
    "-10,0,10,20",
    "--colors",
    "blue-red",
    "--labels",
    "--projection",
    "orthographic",
    "--center",
    "20,45",
    "--title",
    "April, in °C",
  ];
  const [a, b] = await Promise.all([render(saved), render(sample("climate.nc"), "/temperature[3]", ...options)]);
  expect(Buffer.compare(a.data, b.data)).toBe(0);
});

test("a view of version 2 draws its stack", async () => {
  const svg = Buffer.from(await renderBytes(fixture("views/version-2.isoview"), "-o", "a.svg")).toString();
  expect(svg.match(/A shock arrives|Synthetic \w+/g)).toEqual([
    "A shock arrives",
    "Synthetic ion",
    "Synthetic magnetic",
  ]);
});
