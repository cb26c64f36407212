import { describe, expect, test } from "vitest";
import { layoutFactsOf } from "../../src/plot/explain/layout-facts.ts";
import { notesOn } from "../../src/plot/explain/notes.ts";
import { gridOf, linspace, upTo, writeHdf5 } from "../support/files.js";
import { plotter, textsIn } from "../support/plot.js";

async function explained(plot, addresses, settings) {
  let context;
  const { scene, picture } = await plot(addresses, settings, (made) => {
    context = made;
    return made;
  });
  const notes = await notesOn(context, scene, scene);
  return { ...layoutFactsOf(scene), scene, picture, notes, warnings: notes.filter(({ warning }) => warning) };
}

const said = async (drawing) => textsIn((await drawing).picture.marks).map(({ text }) => text);

describe("a valid range", async () => {
  const values = gridOf(upTo(5), upTo(4), (x, y) => (x + y ? 10 * y + x : -999));
  const limits = { valid_range: Float64Array.of(0, 12), _FillValue: -999 };
  const plot = plotter(
    await writeHdf5("limited.h5", {
      limited: { ...values, attributes: limits },
      roomy: { ...values, attributes: { ...limits, valid_range: Float64Array.of(0, 100) } },
      cube: { data: Float64Array.from([...upTo(4), ...Array(4).fill(50)]), shape: [2, 2, 2], attributes: limits },
      series: { data: Float64Array.of(1, 2, 3), attributes: { coordinates: "height" } },
      height: { data: Float64Array.of(5, 10, 15), attributes: { valid_max: 12, positive: "up" } },
    }),
  );
  const texts = async (...args) => (await explained(plot, ...args)).warnings.map(({ text }) => text);

  test.each(["contour", "table", "line"])("is counted without the fill values, in a %s", async (view) => {
    expect((await explained(plot, "/limited", { view })).warnings).toEqual([
      { text: "valid_range hides 12 of 20 values", warning: true, remedy: "valid-range" },
    ]);
  });

  test("gives no warning where it hides nothing in the slice", async () => {
    expect(await texts("/roomy")).toEqual([]);
    expect(await texts("/cube[0]")).toEqual([]);
    expect(await texts("/cube[1]")).toEqual(["valid_range hides 4 of 4 values"]);
  });

  test("is reported of an axis, and of one among several, by its path", async () => {
    expect(await texts("/series")).toEqual(["valid_max hides 1 of 3 values of /height"]);
    expect(await texts(["/roomy", "/limited"])).toEqual(["valid_range hides 12 of 20 values of /limited"]);
  });

  test("can be ignored, with the fill still missing and nothing stale from the cache", async () => {
    const { scene, warnings } = await explained(plot, "/limited", { view: "contour", ignore: ["valid-range"] });
    expect([...scene.fields[0].overview.values]).toEqual([Number.NaN, ...values.data.subarray(1)]);
    expect(warnings).toEqual([]);
  });
});

test.each([
  [280, 300, [-80, -60]],
  [170, 200, [170, 200]],
  [0, 359.5, [0, 359.5]],
])("longitudes from %d to %d have the extent %j", async (west, east, longitude) => {
  const [lon, lat] = [linspace(west, east, 30), linspace(60, -10, 20)];
  const plot = plotter(
    await writeHdf5(`extent-${west}.h5`, {
      v: { ...gridOf(lon, lat, (x, y) => x + y), attributes: { coordinates: "lon lat" } },
      lon: { data: Float64Array.from(lon), attributes: { units: "degrees_east" } },
      lat: { data: Float64Array.from(lat), attributes: { units: "degrees_north" } },
    }),
  );
  expect(await explained(plot, "/v")).toMatchObject({
    view: "map",
    geometry: "rectilinear",
    extent: { longitude, latitude: [-10, 60] },
  });
});

describe("a note on a flat panel is true of what it speaks of", async () => {
  const SIDE = 2100;
  const spike = { data: new Float32Array(SIDE ** 2), shape: [SIDE, SIDE] };
  spike.data[1501 * SIDE + 1499] = 1e6;
  const small = (f) => gridOf(upTo(3), upTo(3), f);
  const plot = plotter(
    await writeHdf5("flat.h5", {
      spike,
      infinite: small(() => Number.POSITIVE_INFINITY),
      nearly: small((x) => (x ? 2 : Number.NEGATIVE_INFINITY)),
      fine: small(() => 1.000000001),
    }),
  );

  test("a field with a spike is not called flat", async () => {
    expect((await said(plot("/spike"))).join()).not.toMatch(/Every/);
  });

  test("a zoom finds and colours a spike that single samples skip", async () => {
    const sampled = (settings) => plot("/spike", { overview: "sample", ...settings });
    expect(await said(sampled())).toContain("Every sampled value is 0");
    const zoomed = sampled({ xRange: [1480, 1520], yRange: [1480, 1520] });
    expect((await said(zoomed)).join()).not.toMatch(/Every/);
    expect((await zoomed).picture.panels[0].layers[0].paint.range).toEqual([0, 1e6]);
    expect(await said(sampled({ xRange: [0, 40], yRange: [0, 40] }))).toContain("Every sampled value is 0");
  });

  test.each([
    ["/infinite", "Every value is infinite or missing"],
    ["/infinite[0]", "Every value is missing, infinite or without an x"],
    ["/nearly", "Every finite value is 2"],
    ["/fine", "Every value is 1.000000001"],
  ])("%s", async (address, note) => {
    expect(await said(plot(address))).toContain(note);
  });
});

test("one row of a curvilinear grid, with its levels, is a section", async () => {
  const positions = (f, units) => ({ ...gridOf(upTo(9), upTo(7), f), attributes: { units } });
  const plot = plotter(
    await writeHdf5("section.h5", {
      v: { data: Float64Array.from(upTo(8 * 63)), shape: [8, 7, 9], attributes: { coordinates: "lon lat" } },
      lon: positions((x, y) => 10 + x + y / 4, "degrees_east"),
      lat: positions((x, y) => 40 + y + x / 4, "degrees_north"),
    }),
  );
  const { scene, geometry } = await explained(plot, "/v[:,3,:]");
  expect(geometry).toBe("rectilinear");
  expect([...scene.fields[0].overview.values]).toEqual(upTo(8).flatMap((z) => upTo(9).map((x) => 63 * z + 27 + x)));
});
