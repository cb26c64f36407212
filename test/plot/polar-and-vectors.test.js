import h5wasm from "h5wasm/node";
import { expect, test } from "vitest";
import { cornersOf, overlap } from "../../src/plot/drawing/label-placer.ts";
import { settingsOf } from "../../src/plot/edit.ts";
import { plottedOf } from "../../src/plot/layers/fields/plotted.ts";
import { flowOf } from "../../src/plot/layers/vectors/flow.ts";
import { streamlines } from "../../src/plot/layers/vectors/streamlines.ts";
import { arrowsOf } from "../../src/plot/layers/vectors/vector-marks.ts";
import { parseView } from "../../src/plot/view.ts";
import { polarCurvesOf } from "../../src/plot/views/polar/curves.ts";
import { measuresOf } from "../../src/plot/views/polar/measure.ts";
import { gridOf, linspace, sample, scratch, valuesAt, writeHdf5 } from "../support/files.js";
import { pen, plotter, textsIn } from "../support/plot.js";

const measure = (formulas, evenOdd = false) =>
  measuresOf(polarCurvesOf(settingsOf(parseView({ view: "polar", formulas })), []), evenOdd);

test.each([
  ["1 + cos(theta)", (3 * Math.PI) / 2],
  ["cos(3 theta)", Math.PI / 4],
  ["cos(2 theta)", Math.PI / 2],
  ["sqrt(cos(2 theta))", 1],
  ["1 + 2 cos(theta)", 2 * Math.PI + 1.5 * Math.sqrt(3)],
])("the area inside %s is its closed form", (formula, area) => {
  expect(measure([formula]).area / area).toBeCloseTo(1, 4);
});

test("lengths, the even-odd rule, bands and poles", () => {
  expect(measure(["1 + cos(theta)"]).length).toBeCloseTo(8, 3);
  expect(measure(["1 + 2 cos(theta)"], true).area).toBeCloseTo(Math.PI + 3 * Math.sqrt(3), 3);
  expect(measure(["2", "1"]).area).toBeCloseTo(3 * Math.PI, 3);
  expect(measure(["tan(theta)"])).toBeUndefined();
});

test("each curve has a callout, clear of the other labels, and the probe gives theta and r", async () => {
  const formulas = ["1 + cos(theta)", "1 + 0.9 cos(theta)", "cos(3 theta)"];
  const { picture } = await plotter(sample("radar.nc"))([], { view: "polar", formulas });
  const labels = textsIn(picture.marks);
  expect(labels.map(({ text }) => text)).toEqual(
    expect.arrayContaining([...formulas.map((text) => `r = ${text}`), "π/2", "length 8"]),
  );
  const boxes = labels.map((label) => cornersOf(pen, label));
  expect(labels.filter((_, i) => boxes.slice(0, i).some((box) => overlap(box, boxes[i])))).toEqual([]);
  const [panel] = picture.panels;
  expect(panel.probe(panel.space.toPage([0, 2]))).toMatchObject({
    value: "r 2",
    place: ["r = 1 + cos(theta)", "θ 0° (0 rad)"],
  });
});

test("an ODIM scan is unpacked, and lies by its ray and gate", async () => {
  await h5wasm.ready;
  const file = new h5wasm.File(scratch("odim.h5"), "w");
  file.create_attribute("Conventions", "ODIM_H5/V2_2");
  const groups = {
    dataset1: {},
    "dataset1/where": { elangle: 0.5, rscale: 500, rstart: 1 },
    "dataset1/data1": {},
    "dataset1/data1/what": { gain: 0.5, offset: -32, nodata: 255, undetect: 0, quantity: "DBZH" },
  };
  for (const [path, attributes] of Object.entries(groups)) {
    const group = file.create_group(path);
    for (const [name, value] of Object.entries(attributes))
      group.create_attribute(name, value, null, typeof value === "number" ? "<d" : undefined);
  }
  file.create_dataset({
    name: "dataset1/data1/data",
    data: Uint8Array.of(0, 255, 100, 102, 104, 106, 108, 110),
    shape: [4, 2],
  });
  file.close();
  expect(await valuesAt(scratch("odim.h5"), "/dataset1/data1/data[:2]")).toEqual([null, null, 18, 19]);
  const [{ frame, probe }] = (await plotter(scratch("odim.h5"))("/dataset1/data1/data")).picture.panels;
  expect(probe([frame.x + 0.8 * frame.width, frame.y + 0.8 * frame.height])).toMatchObject({
    value: "19",
    units: "dBZ",
    place: ["θ 135°", "r 1750 m"],
  });
});

async function flowIn(u, v, settings) {
  const [lon, lat] = [linspace(0, 355, 72), linspace(-90, 90, 37)];
  const path = await writeHdf5(`wind-${u}-${v}-${settings.projection}.h5`, {
    lon,
    lat,
    u: gridOf(lon, lat, () => u),
    v: gridOf(lon, lat, () => v),
  });
  const { scene, picture } = await plotter(path)("/u", { vectors: "arrows", ...settings });
  const [{ space, frame }] = picture.panels;
  return { flow: flowOf(space, scene.vectors[0].map(plottedOf)), space, frame };
}

test.each([
  [10, 0, 90],
  [0, 10, 0],
  [-3, -3, -135],
])(
  "over the north pole, a wind of %d east and %d north is turned %d degrees from the way to the pole",
  async (u, v, turn) => {
    const { flow, space, frame } = await flowIn(u, v, { projection: "stereographic", center: [0, 90] });
    const arrows = arrowsOf(flow, frame).filter(
      ({ at }) => Math.hypot(at[0] - space.origin[0], at[1] - space.origin[1]) > 5,
    );
    expect(arrows.length).toBeGreaterThan(200);
    for (const { at, run } of arrows) {
      const [x, y] = [space.origin[0] - at[0], space.origin[1] - at[1]];
      expect((Math.atan2(x * run[1] - y * run[0], x * run[0] + y * run[1]) * 180) / Math.PI).toBeCloseTo(turn, 1);
    }
  },
);

test("streamlines of a westerly are evenly spaced circles round the pole", async () => {
  const { flow, space, frame } = await flowIn(5, 0, { projection: "lambert-azimuthal", center: [0, 90] });
  const radii = streamlines(flow, frame).map((line) =>
    line.map(([x, y]) => Math.hypot(x - space.origin[0], y - space.origin[1])),
  );
  expect(radii.length).toBeGreaterThan(10);
  for (const line of radii) expect(Math.max(...line) - Math.min(...line)).toBeLessThan(8);
  const sorted = radii.map(([first]) => first).sort((a, b) => a - b);
  expect(Math.max(...sorted.slice(1).map((radius, i) => radius - sorted[i]))).toBeLessThan(34);
});

test("a surface calls out its extremes, and probes the sample in sight", async () => {
  const { picture } = await plotter(sample("detector.h5"))("/entry/diffraction/intensity", {
    view: "surface",
    camera: [0, 90],
  });
  expect(textsIn(picture.marks).map(({ text }) => text)).toEqual(expect.arrayContaining(["max 1120", "min 20"]));
  const [{ frame, probe }] = picture.panels;
  expect(probe([frame.x + frame.width / 2, frame.y + frame.height / 2])).toMatchObject({
    value: "1120",
    sample: { index: [100, 100] },
  });
});
