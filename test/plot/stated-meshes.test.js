import { describe, expect, test } from "vitest";
import { Cache } from "../../src/plot/data/cache/cache.ts";
import { dialsOf } from "../../src/plot/dials.ts";
import { layoutFactsOf } from "../../src/plot/explain/layout-facts.ts";
import { notesOn } from "../../src/plot/explain/notes.ts";
import { loadPreview } from "../../src/plot/graph/preview.ts";
import { plottedOf } from "../../src/plot/layers/fields/plotted.ts";
import { wireframeMark } from "../../src/plot/layers/fields/wireframe.ts";
import { flowOf } from "../../src/plot/layers/vectors/flow.ts";
import { switchKind, tabsFor } from "../../src/plot/switch-kind.ts";
import { array } from "../support/conventions.js";
import { upTo } from "../support/files.js";
import { axis, fileOver, viewOf } from "../support/layers.js";
import { fileOf, ints, NODES, padded, pair, TRIANGLES, topology, values } from "../support/mesh-conventions.js";
import { meshFile, quadsOver } from "../support/mesh-files.js";
import { plotter, textsIn } from "../support/plot.js";

const SIZE = { width: 800, height: 600 };
const probeAt = ({ picture: { panels } }, point) => panels[0].probe(panels[0].space.toPage(point));
const layersOf = ({ picture }) => picture.panels[0].layers;

// Four by three cells across the date line. The sixth, from 175 to 180 and 45 to 50, is an island.
const pacific = quadsOver([170, 175, 180, -175, -170], [40, 45, 50, 55], [5]);
const file = await meshFile("pacific.nc", pacific, ({ face }, on) => [
  array("/deep", { level: 2, face, time: 3 }, (i) => i, on("face")),
  array("/u", { time: 3, face }, () => 3, { ...on("face"), standard_name: "eastward_sea_water_velocity" }),
  array("/v", { time: 3, face }, () => 4, { ...on("face"), standard_name: "northward_sea_water_velocity" }),
]);
const plot = plotter(file);

describe("a geographic mesh", () => {
  test.each(["/onface", "/onnode", "/onedge"])("%s opens as a map that reaches across the date line", async (path) => {
    const { scene } = await plot(path);
    expect(layoutFactsOf(scene)).toMatchObject({
      view: "map",
      geometry: "mesh",
      slice: { time: "2020-01-01" },
      extent: { longitude: [170, 190], latitude: [40, 55] },
    });
  });

  test.each(["map", "globe", "contour", "heatmap"])(
    "in a %s, the readout names the cell and its value",
    async (view) => {
      const shown = await plot("/onface[2]", { view });
      const probe = probeAt(shown, [183, 47]);
      expect([probe.place.at(-1), probe.value, probe.sample.index]).toEqual(["cell 5", "205", [2, 5]]);
      expect(probeAt(shown, [177, 47]).value).toBeUndefined();
    },
  );

  test("the readout names the nearest node or edge", async () => {
    const node = probeAt(await plot("/onnode[1]"), [184, 54]);
    expect([node.place.at(-1), node.value]).toEqual(["node 18", "118"]);
    const edges = await plot("/onedge[1]");
    const edge = probeAt(edges, [175.05, 42]);
    expect([edge.place.at(-1), edge.value]).toEqual(["edge 1", "101"]);
    expect(probeAt(edges, [172.5, 42.5]).value).toBeUndefined();
  });

  test("its dimension may stand between others, which get sliders and series", async () => {
    const shown = await plot("/deep[1,:,2]", { pick: [0, 5, 0] });
    expect(dialsOf(shown.scene).map(({ name }) => name)).toEqual(["level", "time"]);
    expect(probeAt(shown, [183, 47]).value).toBe(String(33 + 5 * 3 + 2));
    const series = shown.scene.picked.map(({ layer }) => [...layer.lines.curves[0].points.y]);
    expect(series).toEqual([
      [17, 50],
      [48, 49, 50],
    ]);
  });

  test("an index shows only its cells, in their places", async () => {
    const shown = await plot("/onface[1,2:7:3]");
    expect(layoutFactsOf(shown.scene).extent).toEqual({ longitude: [-180, -175], latitude: [40, 50] });
    expect([42, 47].map((latitude) => probeAt(shown, [183, latitude]).value)).toEqual(["102", "105"]);
    expect(probeAt(shown, [187, 47]).value).toBeUndefined();
  });

  test("picked nodes that make no face are dots", async () => {
    const shown = await plot("/onnode[1,::2]");
    expect(layersOf(shown)[0].kind).toBe("dots");
    expect(probeAt(shown, [180, 40]).value).toBe("102");
  });

  test("one cell is a series, and its map is of the whole mesh again", async () => {
    const { view, scene } = await plot("/onface[:,5]");
    expect([scene.kind, ...scene.lines.curves[0].points.y]).toEqual(["line", 5, 105, 205]);
    expect((await plot.show(switchKind(view, scene, "map"))).scene.fields[0].values).toHaveLength(11);
  });

  test.each([
    [{ view: "heatmap", layout: "grid" }, "grid"],
    [{ xDim: "face", yDim: "time" }, "grid"],
    [{ scatter: "dots" }, "points"],
    [{ view: "heatmap", sizeBy: "/u" }, "points"],
  ])("%j leaves the cells aside", async (settings, kind) => {
    expect((await plot("/onface", settings)).scene.fields[0].kind).toBe(kind);
  });

  test.each([
    [{}, "nearest", "continuous"],
    [{ interpolation: "linear" }, "linear", "bands"],
    [{ scatter: "contours" }, "linear", "bands"],
    [{ view: "contour" }, "linear", "bands"],
  ])("with %j, faces are sampled %s", async (settings, interpolation, fill) => {
    const [{ samplers, paint }] = layersOf(await plot("/onface", settings));
    expect([samplers[0].interpolation, paint.fill]).toEqual([interpolation, fill]);
  });

  test("a wireframe's path has each of the file's edges once, less those of cells that are too long", async () => {
    const wires = async (settings) => {
      const [{ frame, space, layers }] = (await plot("/onface", { mesh: true, ...settings })).picture.panels;
      return wireframeMark(layers[0].samplers[0], { frame, space, pixelRatio: 1 }).d.split("M").length - 1;
    };
    expect(await wires({})).toBe(4 * 4 + 5 * 3);
    expect(await wires({ longestEdge: 4.9 })).toBe(0);
  });

  test("values on edges are offered no view that needs an area", async () => {
    expect(tabsFor((await plot("/onface")).scene)).toEqual(expect.arrayContaining(["contour", "heatmap", "surface"]));
    const tabs = tabsFor((await plot("/onedge")).scene);
    expect(tabs.filter((tab) => ["map", "contour", "surface"].includes(tab))).toEqual(["map"]);
    await expect(plot("/onedge", { view: "surface" })).rejects.toThrow("/onedge lies along edges");
  });

  test.each([2 ** 28, 64])("with a cache of %d bytes, other times and variables read no mesh again", async (budget) => {
    const fresh = plotter(file, SIZE, new Cache(budget));
    const meshes = [];
    for (const address of ["/onface[0]", "/onface[1]", "/u"])
      meshes.push(layersOf(await fresh(address))[0].samplers[0].mesh);
    expect(new Set(meshes).size).toBe(1);
  });

  test("arrows come from components on faces, over values on nodes", async () => {
    const { scene, picture } = await plot("/onnode", { vectors: "arrows", view: "contour" });
    const { space } = picture.panels[0];
    const flow = flowOf(space, scene.vectors[0].map(plottedOf));
    const [right, down] = flow.at(space.toPage([183, 47]));
    expect(Math.hypot(right, down)).toBeCloseTo(5, 4);
    expect(right / -down).toBeCloseTo(3 / 4 / Math.cos((47 * Math.PI) / 180), 2);
    expect(flow.at(space.toPage([177, 47]))).toBeUndefined();
  });

  test("components keep their own cells and follow the time, or in a section the cell", async () => {
    const components = [{ path: "/deep" }, { path: "/deep" }];
    const first = async (address) => (await plot(address, { vectors: "arrows", components })).scene.vectors[0][0];
    const overNodes = await first("/onnode[2]");
    expect(overNodes.subject.address.index).toBe("0,:,2");
    expect(overNodes.findings.map(({ text }) => text)).toContainEqual(expect.stringContaining("drawn at level = 0"));
    expect((await first("/deep[:,5,:]")).subject.plan.picks[1]).toMatchObject({ start: 5, count: 1 });
  });

  test("the preview has the first cell at its lower left, and the last at its upper right", async () => {
    const { values } = await loadPreview(plot.reader, "/onface");
    expect([values[0], values.at(-1)]).toEqual([0, 10]);
  });
});

describe("with a grid", async () => {
  const axes = {
    time: axis([24, 48], "hours since 2020-01-01"),
    lat: axis([37, 47, 57], "degrees_north"),
    lon: axis([163, 173, 183, 193], "degrees_east"),
  };
  const both = plotter(file, SIZE, undefined, [await fileOver("grid.h5", axes, (hours, _, lon) => 1000 * hours + lon)]);
  const [mesh, grid] = [{ path: "/onface" }, { file: 1 }];

  test.each(["map", "contour"])("in a %s, each follows the other's date", async (view) => {
    const overMesh = await both.show(
      viewOf(
        [
          { ...mesh, index: "2" },
          { ...grid, draw: "isolines" },
        ],
        { view },
      ),
    );
    expect(probeAt(overMesh, [183, 47]).others[0].value).toBe("48183");
    const overGrid = await both.show(
      viewOf(
        [
          { ...grid, index: "0" },
          { ...mesh, draw: "isolines" },
        ],
        { view },
      ),
    );
    expect(probeAt(overGrid, [183, 47]).others).toMatchObject([{ name: "onface (cell 5)", value: "105" }]);
  });

  test("a series of either takes the other's to its place", async () => {
    const followed = async (...layers) => (await both.show(viewOf(layers))).scene.layers[1].lines.curves[0].points.y;
    expect([...(await followed({ ...grid, index: ":,1,2" }, mesh))]).toEqual([5, 105, 205]);
    expect([...(await followed({ ...mesh, index: ":,5" }, grid))]).toEqual([24_183, 48_183]);
  });
});

describe("a mesh in a plane", async () => {
  const cells = (step) =>
    quadsOver(
      upTo(5).map((i) => step * (5000 + i)),
      [0, step, 2 * step],
    );
  const kilometres = await meshFile("kilometres.nc", { ...cells(0.1), units: "km" });
  const flat = plotter(await meshFile("plane.nc", { ...cells(100), units: "m" }), SIZE, undefined, [kilometres]);

  test.each([
    ["/onface", "heatmap"],
    ["/onnode", "contour"],
    ["/onedge", "heatmap"],
  ])("%s opens as a %s with one scale, over the nodes' coordinates", async (path, view) => {
    const { scene, picture } = await flat(path);
    const [origin, other] = [
      [5e5, 0],
      [5e5 + 100, 100],
    ].map((point) => picture.panels[0].space.toPage(point));
    expect(scene.kind).toBe(view);
    expect((other[0] - origin[0]) / (origin[1] - other[1])).toBeCloseTo(1, 2);
    expect(textsIn(picture.marks).map(({ text }) => text)).toContain("x of the nodes [m]");
    expect(tabsFor(scene)).not.toContain("map");
  });

  test("a long mesh keeps one scale too", async () => {
    const strip = plotter(await meshFile("strip.nc", { ...quadsOver([0, 10, 20], [0, 1]), units: "m" }));
    const { space } = (await strip("/onface")).picture.panels[0];
    const [origin, other] = [space.toPage([0, 0]), space.toPage([1, 1])];
    expect((other[0] - origin[0]) / (origin[1] - other[1])).toBeCloseTo(1, 1);
  });

  test("a layer in other units is converted", async () => {
    const shown = await flat.show(viewOf([{ path: "/onface" }, { path: "/onface", file: 1, draw: "isolines" }]));
    expect(probeAt(shown, [500_250, 150])).toMatchObject({ value: "6", others: [{ value: "6" }] });
  });
});

test("a network has its values on its edges or at their ends", async () => {
  const edges = [
    [0, 1],
    [1, 2],
    [1, 3],
  ];
  const river = plotter(await meshFile("river.nc", { x: [5, 6, 7, 6], y: [50, 50, 50, 51], edges }));
  expect(probeAt(await river("/onedge[2]"), [6, 50.8]).value).toBe("202");
  expect(probeAt(await river("/onnode[2]"), [6, 50.8]).value).toBe("203");
});

test("nodes that no face has are counted in a warning, and have no part in the colours", async () => {
  const cornerless = plotter(await meshFile("lone.nc", quadsOver([0, 1, 2], [0, 1], [1])));
  const { context, scene } = await cornerless("/onnode");
  const warnings = (await notesOn(context, scene, scene)).filter(({ warning }) => warning);
  expect(warnings.map(({ text }) => text)).toEqual([expect.stringMatching(/^2 nodes are in no cell/)]);
  expect(plottedOf(scene.fields[0]).statistics).toMatchObject({ count: 4, max: 4 });
});

test("connectivity that points outside the mesh is an error that names its variable", async () => {
  const broken = plotter(await meshFile("broken.nc", { ...pacific, faces: pacific.faces.with(3, [0, 1, 2, 99]) }));
  await expect(broken("/onface")).rejects.toThrow("/faces");
});

test("dots at the middles of cells come with the doubts of their mesh", async () => {
  const path = await fileOf([
    topology({ face_node_connectivity: "faces" }),
    ...pair(["lon", "lat"], { node: 7 }, NODES),
    ints("/faces", { face: 5, three: 3 }, padded(TRIANGLES, 3, 1)),
    values("/v", { face: 5 }),
  ]);
  const [{ kind, findings }] = (await plotter(path)("/v", { scatter: "dots" })).scene.fields;
  expect([kind, findings[0].text]).toEqual(["points", expect.stringContaining("is taken to count from 1")]);
});
