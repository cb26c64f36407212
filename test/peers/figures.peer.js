// An SVG and a PDF, as librsvg and Poppler draw them, against our PNG.
import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { sample, scratchFile, upTo } from "../support/files.js";
import { decodePng, renderBytes } from "../support/render.js";

const [WIDTH, HEIGHT, BLOCK] = [640, 480, 8];
const FIGURES = {
  contours: [sample("climate.nc"), "/temperature[0]", "--view", "contour", "--labels"],
  map: [sample("climate.nc"), "/temperature[0]", "--projection", "orthographic"],
  holes: ["--formula", "sqrt(sin(x) + cos(y))", "--formula", "x^2 + y^2 == 9"],
  heatmap: [sample("detector.h5"), "/entry/diffraction/intensity", "--view", "heatmap"],
  surface: [sample("detector.h5"), "/entry/diffraction/intensity", "--view", "surface"],
  polar: ["--view", "polar", "--formula", "1 + 2 cos(theta)", "--fill"],
  graph: [sample("detector.h5")],
};
const RASTERISERS = { svg: ["rsvg-convert"], pdf: ["pdftoppm", "-r", "96", "-png", "-singlefile"] };

/** Programs smooth edges and letters differently, so the mean colours of small blocks are compared. */
function blockColors(image) {
  return upTo((WIDTH / BLOCK) * (HEIGHT / BLOCK)).map((block) => {
    const [left, top] = [(block * BLOCK) % WIDTH, Math.floor((block * BLOCK) / WIDTH) * BLOCK];
    const pixels = upTo(BLOCK ** 2).map((i) => image.rgba(left + (i % BLOCK), top + Math.floor(i / BLOCK)));
    return [0, 1, 2].map((channel) => pixels.reduce((sum, pixel) => sum + pixel[channel], 0) / pixels.length);
  });
}

describe.concurrent.each(Object.entries(RASTERISERS))("%s", (format, [program, ...options]) => {
  test.for(Object.keys(FIGURES))("matches the PNG of the %s", async (name) => {
    const [png, vector] = await Promise.all(
      ["png", format].map((extension) =>
        renderBytes(...FIGURES[name], "--size", `${WIDTH}x${HEIGHT}`, "-o", `unused.${extension}`),
      ),
    );
    const theirs = blockColors(
      decodePng(execFileSync(program, [...options, scratchFile(`${name}.${format}`, vector)])),
    );
    const ours = blockColors(decodePng(png));
    const gaps = ours.map((color, i) => Math.max(...color.map((channel, k) => Math.abs(channel - theirs[i][k]))));
    const inked = ours.filter((color) => Math.min(...color) < 245).length;
    expect(inked).toBeGreaterThan(200);
    expect(gaps.filter((gap) => gap > 40).length / inked).toBeLessThan(0.04);
    expect(gaps.reduce((sum, gap) => sum + gap) / gaps.length).toBeLessThan(2.5);
  });
});

test("a PDF has real text", async () => {
  const pdf = scratchFile(
    "text.pdf",
    await renderBytes(...FIGURES.map, "--title", "<b>Tromsø</b>", "-o", "unused.pdf"),
  );
  expect(execFileSync("pdftotext", [pdf, "-"], { encoding: "utf8" })).toContain("<b>Tromsø</b>");
});
