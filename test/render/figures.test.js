import { existsSync, readFileSync } from "node:fs";
import { ALL_FORMATS, BufferSource, Input } from "mediabunny";
import { beforeAll, describe, expect, test } from "vitest";
import { isopleth } from "../support/cli.js";
import { gridOf, linspace, sample, scratch, upTo, writeHdf5 } from "../support/files.js";
import { bandColor, banded, compare, decodePng, lerp, RIGHT, render, renderBytes } from "../support/render.js";

const wave = (x, y) => Math.sin(x / 23) * Math.cos(y / 31) + x / 900;
const LEVELS = [0.5, 1, 1.5, 2];
const HOSTILE = ["<script>", "=1+1", "a'b $(c)"];
const svgOf = async (...args) => Buffer.from(await renderBytes(...args, "-o", "unused.svg")).toString();

let path;
beforeAll(async () => {
  const part = gridOf(
    upTo(400).map((i) => 900 + i),
    upTo(300).map((i) => 900 + i),
    wave,
    Float32Array,
  );
  const small = gridOf(linspace(0, 1, 9), linspace(0, 1, 9), (x, y) => x + y);
  path = await writeHdf5("figures.h5", {
    large: { ...gridOf(upTo(2400), upTo(2400), wave, Float32Array), chunks: [64, 64] },
    part,
    small,
    frames: { data: Float64Array.from(upTo(3 * 4), (i) => Math.floor(i / 4)), shape: [3, 2, 2] },
    ...Object.fromEntries(HOSTILE.map((name) => [name, small])),
  });
});

describe.concurrent("figures", () => {
  test.for(["linear", "smooth"])(
    "a field that is read in tiles equals one that is read whole, with %s interpolation",
    async (interpolation) => {
      const options = [
        "--bare",
        "--size",
        "600x400",
        "--levels",
        `${LEVELS}`,
        "--interpolation",
        interpolation,
        "--x-range",
        "950,1250",
        "--y-range",
        "950,1150",
      ];
      const [tiled, whole] = await Promise.all([
        render(path, "/large", ...options),
        render(path, "/part", ...options, "--x-data", "900,1299", "--y-data", "900,1199"),
      ]);
      expect(new Set(tiled.data).size).toBeGreaterThan(50);
      expect(tiled.data.findIndex((byte, i) => Math.abs(byte - whole.data[i]) > 1)).toBe(-1);
    },
  );

  test("a PNG beyond the texture limit is right across its tiles", async () => {
    const image = await render(
      "--formula",
      "sin(x) + y",
      ...banded(LEVELS, "9000x40"),
      "--x-range",
      "0,20",
      "--y-range",
      "0,2",
    );
    expect(compare(image, (u, v) => bandColor(LEVELS, Math.sin(lerp(0, 20, u)) + lerp(0, 2, v)))).toBe(RIGHT);
  });

  test("an isoline runs on unchanged from tile to tile", async () => {
    const image = await render(
      "--formula",
      "y",
      "--bare",
      "--size",
      "4200x1100",
      "--levels",
      "0.1,",
      "--x-range",
      "0,1",
      "--y-range",
      "0,1.4474",
    );
    const column = (x) => upTo(12).map((i) => image.hex(x, 1018 + i));
    expect(new Set(column(5)).size).toBeGreaterThan(2);
    for (const x of [2047, 2048, 4095, 4096]) expect(column(x)).toEqual(column(5));
  });

  test("the resolution is stated, and scales the whole figure", async () => {
    const [plain, fine] = await Promise.all([
      renderBytes(path, "/small", "--size", "300x200"),
      renderBytes(path, "/small", "--size", "900x600", "--dpi", "288"),
    ]);
    expect(fine.readUInt32BE(fine.indexOf("pHYs") + 4)).toBe(Math.round(288 / 0.0254));
    const [a, b] = [plain, fine].map(decodePng);
    const alike = upTo(300 * 200).filter(
      (i) => a.hex(i % 300, Math.floor(i / 300)) === b.hex(3 * (i % 300) + 1, 3 * Math.floor(i / 300) + 1),
    );
    expect(alike.length / (300 * 200)).toBeGreaterThan(0.8);
  });

  test("an SVG has contours as paths, and a heatmap as an image", async () => {
    const [contour, heatmap] = await Promise.all([
      svgOf(path, "/small", "--levels", "1,", "--colors", "#ff0000,#0000ff"),
      svgOf(path, "/small", "--view", "heatmap"),
    ]);
    expect(contour).not.toContain("<image");
    expect(contour).toMatch(/<path d="M[^"]+" fill="#0000ff" fill-rule="evenodd"/);
    expect(heatmap).toMatch(/<image [^>]*href="data:image\/png/);
    expect(heatmap).toMatch(/<text[^>]*>small<\/text>/);
  });

  test.for(HOSTILE)("the name %s stays text in an SVG", async (name) => {
    for (const svg of await Promise.all([svgOf(path, `/${name}`), svgOf(path)])) {
      expect(svg).toContain(`>${name.replace("<", "&lt;").replace(">", "&gt;")}</text>`);
      expect(svg).not.toContain("<script");
    }
  });

  test.for(["webm", "mp4"])("a .%s file has a frame for each step", async (format) => {
    const bytes = await renderBytes(
      sample("climate.nc"),
      "/temperature",
      "--size",
      "321x200",
      "--fps",
      "6",
      "-o",
      `unused.${format}`,
    );
    const track = await new Input({ source: new BufferSource(bytes), formats: ALL_FORMATS }).getPrimaryVideoTrack();
    expect([track.displayWidth, (await track.computePacketStats()).packetCount]).toEqual([322, 12]);
    expect(await track.computeDuration()).toBeCloseTo(2, 0);
  });

  test("numbered PNGs step through a dimension on one scale", async () => {
    const { status, stderr } = await isopleth(
      "render",
      path,
      "/frames",
      "--animate",
      "0",
      "--bare",
      "--size",
      "8x8",
      "--view",
      "heatmap",
      "--colors",
      "#000000,#ffffff",
      "-o",
      scratch("f%02d.png"),
    );
    expect([status, stderr, existsSync(scratch("f03.png"))]).toEqual([0, "", false]);
    const greys = upTo(3).map((i) => decodePng(readFileSync(scratch(`f0${i}.png`))).rgba(4, 4)[0]);
    expect([greys[0], greys[1] > 100 && greys[1] < 155, greys[2]]).toEqual([0, true, 255]);
  });

  test("a field without a third dimension makes no movie", async () => {
    await expect(renderBytes(path, "/small", "-o", "unused.webm")).rejects.toThrow("no other dimension to play along");
  });

  test("--minus plots the difference between two files", async () => {
    const other = await writeHdf5("other.h5", {
      small: gridOf(linspace(0, 1, 9), linspace(0, 1, 9), (x, y) => 3 * y - x),
    });
    const levels = [-1, 0.1, 1];
    const image = await render(path, "/small", "--minus", other, ...banded(levels));
    expect(compare(image, (u, v) => bandColor(levels, 2 * u - 2 * v))).toBe(RIGHT);
  });
});
