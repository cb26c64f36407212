import { describe, expect, test } from "vitest";
import { Table } from "../../src/plot/data/series/table.ts";
import { cornersOf, overlap } from "../../src/plot/drawing/label-placer.ts";
import { contains } from "../../src/plot/drawing/marks.ts";
import { layOutGraph } from "../../src/plot/graph/layout.ts";
import { openingOutline } from "../../src/plot/graph/outline.ts";
import { formatSetting, parseSetting } from "../../src/plot/settings.ts";
import { DEFAULT_VIEW, parseView } from "../../src/plot/view.ts";
import { fixture, gridOf, sample, upTo, writeHdf5 } from "../support/files.js";
import { flatMarks, pen, plotter, readerOf, textsIn } from "../support/plot.js";

const range = (start, count) => ({ start, count, step: 1 });

test.each([
  [sample("detector.h5"), "/entry/diffraction/intensity", "contour"],
  [sample("detector.h5"), "/entry/diffraction/intensity[5]", "line"],
  [sample("detector.h5"), "/entry/title", "table"],
  [sample("detector.h5"), "/entry/analysis/peaks", "table"],
  [sample("detector.h5"), "/entry/analysis/peaks.height", "line"],
  [sample("solar-wind.cdf"), "/B", "line"],
  [sample("solar-wind.cdf"), "/ion_flux", "heatmap"],
  [fixture("hdf5/conventions.h5"), "/rgb", "heatmap"],
])("%s %s opens as a %s", async (file, address, kind) => expect((await plotter(file)(address)).scene.kind).toBe(kind));

test("a change of levels, colours or zoom reads nothing", async () => {
  const plot = plotter(sample("detector.h5"));
  const address = { path: "/entry/diffraction/intensity" };
  const before = await plot(address);
  plot.reader.calls.length = 0;
  const after = await plot(address, { levels: { by: "count", count: 5 }, colors: "magma", xRange: [-1, 1] });
  expect(plot.reader.calls).toEqual([]);
  expect(after.scene.fields[0].overview.values).toBe(before.scene.fields[0].overview.values);
});

test.each([
  [320, 240],
  [800, 600],
  [1600, 300],
  [300, 900],
])("at %ix%i no label overlaps another or leaves the page", async (width, height) => {
  for (const [file, address] of [
    ["climate.nc", "/temperature"],
    ["solar-wind.cdf", "/ion_flux"],
    ["solar-wind.cdf", "/B"],
  ]) {
    const { picture } = await plotter(sample(file), { width, height })(
      address,
      address === "/temperature" ? { view: "contour" } : {},
    );
    const boxes = textsIn(picture.marks).map((text) => cornersOf(pen, text));
    expect(boxes.length).toBeGreaterThan(5);
    expect(boxes.flat().every((corner) => contains({ x: 0, y: 0, width, height }, corner))).toBe(true);
    expect(boxes.some((box, i) => boxes.slice(0, i).some((other) => overlap(box, other)))).toBe(false);
  }
});

test("longitude goes along x and runs on across the date line, whatever the order of the dimensions", async () => {
  const { picture } = await plotter(fixture("netcdf/cf.nc"))("/unlinked[1]", { view: "contour" });
  const [{ space, probe }] = picture.panels;
  expect([space.x.domain, space.y.domain]).toEqual([
    [170, 190],
    [10, 30],
  ]);
  expect(probe([space.x.toPixel(189), space.y.toPixel(11)])).toMatchObject({
    value: "121",
    sample: { index: [1, 2, 1] },
  });
});

test("a constant or missing field says so, and a coordinate that repeats gives way to indices", async () => {
  const flat = (value) => gridOf(upTo(3), upTo(3), () => value);
  const plot = plotter(
    await writeHdf5("flat.h5", { constant: flat(7), missing: flat(Number.NaN), repeats: [1, 1, 2] }),
  );
  expect(textsIn((await plot("/constant")).picture.marks).map(({ text }) => text)).toContain("Every value is 7");
  expect(textsIn((await plot("/missing")).picture.marks).map(({ text }) => text)).toContain("Every value is missing");
  expect((await plot("/constant", { coords: [{ path: "/repeats" }] })).picture.notes).toEqual([
    expect.stringMatching(/repeats.*shows indices/),
  ]);
});

describe("lines", () => {
  test("series have labels, gaps and error bars", async () => {
    const { scene, picture } = await plotter(fixture("cdf/istp.cdf"))("/B");
    expect(scene.lines.curves.map(({ label }) => label)).toEqual(["Bx", "By", "Bz"]);
    expect([...scene.lines.curves[1].points.y]).toEqual([2, Number.NaN, 8, 11]);
    const [bars, line] = flatMarks(picture.panels[0].marks).slice(3);
    expect([bars.d.match(/M/g).length, line.d.match(/M/g).length]).toEqual([9, 2]);
  });

  test("one spike in three million samples is kept, and a zoom brings every sample", async () => {
    const data = Float32Array.from({ length: 3e6 }, (_, i) => (i === 1_234_567 ? 99 : Math.sin(i)));
    const plot = plotter(await writeHdf5("spike.h5", { y: { data } }));
    const [{ points }] = (await plot("/y")).scene.lines.curves;
    expect(points.x.length).toBeLessThan(70_000);
    expect(points.x[points.y.indexOf(99)]).toBe(1_234_567);
    const [zoomed] = (await plot("/y", { xRange: [1_234_500, 1_234_600] })).scene.lines.curves;
    expect([
      ...zoomed.points.y.filter((_, i) => zoomed.points.x[i] >= 1_234_500 && zoomed.points.x[i] <= 1_234_600),
    ]).toEqual([...data.subarray(1_234_500, 1_234_601)]);
  });
});

describe("tables", () => {
  const tableOf = async (file, address, settings) => {
    const plot = plotter(fixture(file));
    return [new Table((await plot(address, { view: "table", ...settings })).scene.subjects[0]), plot.reader];
  };

  test("a compound's members are columns, and a list runs downwards", async () => {
    const [table, reader] = await tableOf("hdf5/types.h5", "/nested");
    expect([table.rows, table.columns]).toEqual([2, 3]);
    expect((await table.columnHeadings(reader, range(0, 3))).map(({ text }) => text)).toEqual([
      "id",
      "inner.v",
      "inner.s",
    ]);
    expect(await table.cells(reader, range(0, 1), range(0, 1))).toEqual([["9223372036854775808"]]);
  });

  test("any two dimensions can be rows and columns", async () => {
    const [table, reader] = await tableOf("netcdf/classic.nc", "/cube[:,2]", { xDim: "time", yDim: "x" });
    expect(await table.cells(reader, range(1, 2), range(4, 2))).toEqual([
      [421, 521],
      [422, 522],
    ]);
  });

  test("characters show as text", async () => {
    const [table, reader] = await tableOf("netcdf/classic.nc", "/names");
    expect(await table.cells(reader, range(0, 3), range(0, 1))).toEqual([["ab"], [""], ["cdefg"]]);
  });
});

test.each(["hdf5/types.h5", "hdf5/links.h5", "hdf5/conventions.h5"])(
  "in the graph of %s each node has an edge and a place of its own",
  async (name) => {
    const outline = await openingOutline(readerOf(fixture(name)));
    const { nodes, edges } = layOutGraph(pen, outline, outline.entries.get("/"), name);
    expect([nodes.length, edges.length]).toEqual([outline.entries.size, outline.entries.size - 1]);
    const collide = (a, b) =>
      a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    expect(nodes.some((node, i) => nodes.slice(0, i).some((other) => collide(node, other)))).toBe(false);
  },
);

test("settings survive their text form, and the document refuses what it does not know", () => {
  const texts = {
    levels: "5,",
    colors: "#f00,rgb(0, 0, 9)",
    xRange: "-1,2020-01-01",
    lines: "none",
    valueRange: "1,2",
    aspect: "equal",
    coords: ",/y[0,:]",
  };
  for (const [name, text] of Object.entries(texts))
    expect(formatSetting(name, parseSetting(name, text))).toEqual([text]);
  expect(parseView(JSON.parse(JSON.stringify(DEFAULT_VIEW)))).toEqual(DEFAULT_VIEW);
  expect(() => parseView({ colours: "red" })).toThrow(/colours/);
});

test("a region stored on both sides of the seam is drawn in one piece", async () => {
  const file = await writeHdf5("seam.h5", {
    lon: [5, 335, 345, 355],
    lat: [0, 10, 20],
    t: gridOf(upTo(4), upTo(3), (x) => x),
  });
  const { scene } = await plotter(file)("/t", { view: "contour" });
  expect(scene.fields[0].x.extent).toEqual([-25, 5]);
  expect([...scene.fields[0].overview.values.subarray(0, 4)]).toEqual([1, 2, 3, 0]);
});

test("profiles along a track open as a curtain, and ensemble members get a row each whatever their numbers", async () => {
  const plot = plotter(
    await writeHdf5("kinds.h5", {
      profiles: { ...gridOf(upTo(9), upTo(15), (level, i) => level + i), attributes: { coordinates: "lon lat" } },
      lon: upTo(15),
      lat: upTo(15),
      flux: {
        ...gridOf(upTo(14), upTo(16), (i, t) => 1 + i + t),
        attributes: { DEPEND_1: "time", DEPEND_2: "energy", DISPLAY_TYPE: "spectral" },
      },
      energy: { data: Float64Array.from(upTo(14), (i) => 2 ** i), attributes: { units: "keV" } },
      runs: {
        ...gridOf(upTo(16), upTo(13), (t, run) => t + run),
        attributes: { DEPEND_1: "member", DEPEND_2: "time" },
      },
      member: [...upTo(12), 101],
      time: { data: Float64Array.from(upTo(16)), attributes: { units: "days since 2000-01-01" } },
    }),
  );
  const [curtain, flux, runs] = await Promise.all(
    ["/profiles", "/flux", "/runs"].map(async (path) => (await plot(path)).scene),
  );
  expect([curtain.kind, curtain.fields[0].kind]).toEqual(["heatmap", "grid"]);
  expect([flux.kind, flux.fields[0].y.log]).toEqual(["heatmap", true]);
  expect([runs.fields[0].y.extent, runs.fields[0].y.indices.names.get(12)]).toEqual([[0, 12], "101"]);
});
