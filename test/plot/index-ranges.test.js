import { writeFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { readViewFile } from "../../src/launch/view-file.ts";
import { withRangesAsMeant } from "../../src/plot/index-ranges.ts";
import { array } from "../support/conventions.js";
import { fixture, scratch } from "../support/files.js";
import { counting, curved, fileOf, squares } from "../support/grid-files.js";
import { plotter } from "../support/plot.js";

const onFaces = { mesh: "mesh", location: "face" };
let plot;
beforeAll(async () => {
  const datasets = [
    ...squares(8, 20),
    array("/time", { time: 3 }, [0, 1, 2], { units: "days since 2020-01-01" }),
    array("/series", { time: 3, face: 8 }, counting, onFaces),
    array("/list", { face: 8 }, counting, onFaces),
    ...curved(["/lon", "/lat"], { y: 4, x: 5 }),
    array("/sheet", { y: 4, x: 5 }, counting, { coordinates: "lon lat" }),
    array("/PRES", { N_PROF: 6, N_LEVELS: 5 }, (i) => 2 * (i % 5) + i / 100, { units: "decibar", axis: "Z" }),
    array("/JULD", { N_PROF: 6 }, counting, { units: "days since 1950-01-01" }),
    array("/TEMP", { N_PROF: 6, N_LEVELS: 5 }, counting),
  ];
  plot = plotter(await fileOf(datasets, { path: scratch("data.nc") }));
});

/** The labels of the axes, and the number of warnings. */
async function opened(version, path, { view, xRange, yRange }) {
  const data = [{ path }];
  const layer = version === 1 ? { files: ["data.nc"], data } : { files: [{ path: "data.nc" }], layers: [{ data }] };
  writeFileSync(scratch("a.isoview"), JSON.stringify({ version, ...layer, view, xRange }));
  const saved = readViewFile(scratch("a.isoview"));
  const { context } = await plot(path);
  const asWritten = { ...saved.view, layers: saved.view.layers.map((first) => ({ ...first, yRange: yRange ?? null })) };
  const meant = await withRangesAsMeant({ ...context, view: asWritten }, saved.isVersion1);
  const { fields, lines } = (await plot.show(meant.view)).scene;
  return [(fields[0] ?? lines).x.label.split(" ")[0], meant.notes.length];
}

test.each([
  [1, "/series", { view: "heatmap", xRange: ["2020-01-01", "2020-01-02"], yRange: [2, 5] }, ["time", 1]],
  [2, "/series", { view: "heatmap", xRange: [0, 1] }, ["time", 1]],
  [1, "/sheet", { view: "contour", xRange: [1, 3], yRange: [1, 2] }, ["x", 1]],
  [1, "/list", { xRange: [2, 5] }, ["face", 1]],
  [1, "/series", { view: "contour", xRange: [21, 23] }, ["longitude", 0]],
  [2, "/series", { view: "heatmap", xRange: [21, 23] }, ["longitude", 0]],
  [1, "/sheet", { view: "heatmap", xRange: [11, 12] }, ["lon", 0]],
  [2, "/sheet", { view: "heatmap", xRange: [100, 120] }, ["lon", 0]],
])("version %d of %s with %j", async (version, path, settings, expected) => {
  expect(await opened(version, path, settings)).toEqual(expected);
});

test("where a range meets both the mesh and the array, the version of the view decides", async () => {
  const path = await fileOf([...squares(8), array("/v", { level: 3, face: 8 }, counting, onFaces)]);
  const { context } = await plotter(path)("/v", { view: "heatmap", xRange: [1, 2] });
  const layouts = [true, false].map(async (old) => (await withRangesAsMeant(context, old)).view.layers[0].layout);
  expect(await Promise.all(layouts)).toEqual(["grid", null]);
});

test("profiles that version 1 zoomed keep the numbers of their levels", async () => {
  const { context } = await plot("/TEMP", { view: "heatmap", yRange: [1, 3] });
  const alongY = async (isVersion1) => {
    const { view, notes } = await withRangesAsMeant(context, isVersion1);
    return [(await plot.show(view)).scene.fields[0].y.label, notes.length];
  };
  expect(await alongY(true)).toEqual(["N_LEVELS (index)", 1]);
  expect(await alongY(false)).toEqual(["PRES [decibar]", 0]);
});

test("an HDF-EOS grid that was zoomed by its indices is drawn over them", async () => {
  const grid = plotter(fixture("satellites/eos.he5"));
  const { context } = await grid("/HDFEOS/GRIDS/sinusoidal/Data Fields/v", { view: "heatmap", xRange: [1, 2] });
  const { view, notes } = await withRangesAsMeant(context, true);
  const [{ x, subject }] = (await grid.show(view)).scene.fields;
  expect([x.extent[1] < subject.field.shape[1], notes.length]).toEqual([true, 1]);
});
