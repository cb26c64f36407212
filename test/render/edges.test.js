import { geoInterpolate } from "d3-geo";
import { expect, test } from "vitest";
import { upTo } from "../support/files.js";
import { meshFile, quadsOver } from "../support/mesh-files.js";
import { bandColor, banded, inkedPixels, render, renderBytes } from "../support/render.js";

const [WIDTH, HEIGHT] = [360, 180];
const LEVELS = [0.5, 1.5];
// One edge crosses the date line, one passes close by the pole, and one is far from both.
const nodes = [
  [140, -30],
  [-150, 20],
  [-80, 60],
  [95, 55],
  [-40, -50],
  [60, -45],
];
const edges = [
  [0, 1],
  [2, 3],
  [4, 5],
];
const network = await meshFile("arcs.nc", { x: nodes.map(([x]) => x), y: nodes.map(([, y]) => y), edges });

const pixelOf = ([longitude, latitude]) => [longitude + 180, 90 - latitude];
const arcs = edges.map(([from, to]) =>
  upTo(4001).map((i) => pixelOf(geoInterpolate(nodes[from], nodes[to])(i / 4000))),
);

test.concurrent.for([
  ["--projection", "equirectangular"],
  ["--view", "heatmap", "--x-range", "-180,180", "--y-range", "-90,90"],
])("with %s %s, edges are great circles in the colours of their values", async (options) => {
  const image = await render(
    network,
    "/onedge",
    ...options,
    ...banded(LEVELS, `${WIDTH}x${HEIGHT}`),
    "--line-widths",
    3,
  );
  for (const [edge, arc] of arcs.entries()) {
    const colors = arc.map(([x, y]) => image.hex(Math.min(WIDTH - 1, Math.floor(x)), Math.floor(y)));
    expect([...new Set(colors)]).toEqual([bandColor(LEVELS, edge)]);
  }
  const points = arcs.flat();
  const isStray = ([u, v]) => points.every(([x, y]) => Math.hypot(x - u * WIDTH, y - (1 - v) * HEIGHT) > 2.5);
  expect(inkedPixels(image).filter(isStray)).toEqual([]);
});

test.concurrent("in SVG, a wireframe is a path with a line for each edge", async () => {
  const file = await meshFile("wires.nc", { ...quadsOver([0, 1, 2, 3], [0, 1, 2]), units: "m" });
  const svg = String(await renderBytes(file, "/onface", "--mesh", "--bare", "-o", "wires.svg"));
  const lineCounts = [...svg.matchAll(/<path[^>]* d="([^"]*)"/g)].map(([, d]) => d.split("M").length - 1);
  expect(lineCounts).toContain(3 * 3 + 4 * 2);
});
