import { describe, expect, test } from "vitest";
import { heldText } from "../../src/plot/data/subject/subject.ts";
import { dialsOf, frameAt } from "../../src/plot/dials.ts";
import { notesOn } from "../../src/plot/explain/notes.ts";
import { plottedOf } from "../../src/plot/layers/fields/plotted.ts";
import { array } from "../support/conventions.js";
import { integers, names, variable, writeFeatures, writeLayout } from "../support/features.js";
import { upTo } from "../support/files.js";
import { flatMarks, plotter, textsIn } from "../support/plot.js";

const LAYOUTS = ["incomplete", "transposed", "contiguous", "indexed"];
const probeAt = ({ picture: { panels } }, point) => panels[0].probe(panels[0].space.toPage(point));
const warningsOf = async ({ context, scene }) =>
  (await notesOn(context, scene, scene)).filter(({ warning }) => warning).map(({ text }) => text);
const pointsOf = ({ points: { x, y } }) => Array.from(x, (at, i) => [at, y[i]]);
/** How many unbroken lines are drawn. */
const strokesIn = ({ picture }) =>
  flatMarks(picture.panels[0].marks).flatMap(({ stroke, d }) => (stroke && d.match(/M[^M]*L/g)) || []).length;

const STATIONS = [
  { name: "Oslo", lon: 10, lat: 60, time: [0, 1, 2, 3], temp: [1, 2, 3, 4] },
  { name: "Rome", lon: 12, lat: 42, time: [1, 3], temp: [11, 13] },
  { name: "Lyon", lon: 5, lat: 46, time: [0, 1, 2], temp: [21, 22, 23] },
];

describe("stations", () => {
  test.each(LAYOUTS)("%s: are named dots on a map, and a click gives one's series", async (layout) => {
    const plot = plotter(await writeLayout("timeSeries", layout, STATIONS));
    const shown = await plot("/temp");
    expect(shown.scene.kind).toBe("map");
    expect(shown.picture.panels[0].layers.map(({ kind }) => kind)).toEqual(["dots"]);
    expect(await warningsOf(shown)).toEqual([]);
    expect(probeAt(shown, [5, 46])).toMatchObject({
      value: "21",
      place: expect.arrayContaining([expect.stringMatching(/^Lyon/)]),
    });
    const picked = await plot("/temp", { pick: probeAt(shown, [12, 42]).sample.index });
    expect(pointsOf(picked.scene.picked[0].layer.lines.curves[0])).toEqual([
      [1, 11],
      [3, 13],
    ]);
    expect(textsIn(picked.picture.marks).map(({ text }) => text)).toContain("time · Rome");
  });

  test.each(["contiguous", "indexed"])("%s: the slider's date is that of every dot", async (layout) => {
    const plot = plotter(await writeLayout("timeSeries", layout, STATIONS));
    const { view, scene } = await plot("/temp");
    const [dial] = dialsOf(scene);
    expect(dial).toMatchObject({ name: "time", size: 4 });
    const last = (await plot.show(frameAt(view, scene, dial, 3))).scene;
    expect(heldText(last.subjects[0])).toBe("time = 2020-01-04");
    expect([...last.fields[0].dots.values]).toEqual([4, 13, Number.NaN]);
  });

  test.each(LAYOUTS)("%s: with times of their own, the picture says what those span", async (layout) => {
    const own = STATIONS.map((station, i) => ({ ...station, time: station.time.map((time) => time + i / 4) }));
    const shown = await plotter(await writeLayout("timeSeries", layout, own))("/temp");
    expect(heldText(shown.scene.subjects[0])).toBe("time (index) = 0, time = 2020-01-01 00:00 to 2020-01-02 06:00");
    expect(probeAt(shown, [5, 46]).place.at(-1)).toBe("Lyon, 2020-01-01 12:00");
  });

  test("no line joins two of them", async () => {
    const plot = plotter(await writeLayout("timeSeries", "contiguous", STATIONS));
    const lines = await plot("/temp", { view: "line" });
    expect(lines.scene.lines.curves.map(({ label }) => label)).toEqual(["Oslo", "Rome", "Lyon"]);
    expect(strokesIn(lines)).toBe(3);
    expect(strokesIn(await plot("/temp[0:6]", { view: "line" }))).toBe(2);
    expect(strokesIn(await plot("/temp[:,1]", { view: "line" }))).toBe(0);
  });

  test("a formula and a table follow the features, and a plain table has the stored samples", async () => {
    const plot = plotter(await writeLayout("timeSeries", "indexed", STATIONS));
    const doubled = await plot("/temp[:,1]", { formulas: ["2 f"] });
    expect([...doubled.scene.fields[0].dots.values]).toEqual([4, 22, 44]);
    expect((await plot("/temp", { view: "table" })).scene.subjects[0].field.shape).toEqual([9]);
    expect((await plot("/temp[:,1]", { view: "table" })).scene.subjects[0].field.shape).toEqual([3, 4]);
  });

  test("a single one is a line under its name, and a dot at its nominal place", async () => {
    const time = 3;
    const path = await writeFeatures("TIMESERIES", [
      names({}, ["Buoy"], "timeseries_id"),
      variable("lon", {}, [3]),
      variable("lat", {}, [40]),
      array("/drift_lon", { time }, [3, 3.1, 3.2], { units: "degrees_east" }),
      array("/drift_lat", { time }, [40, 40.1, 40.2], { units: "degrees_north" }),
      variable("time", { time }, [0, 1, 2]),
      variable("temp", { time }, [5, 6, 7], { coordinates: "lat lon drift_lon drift_lat name" }),
    ]);
    const { scene } = await plotter(path)("/temp");
    expect([scene.kind, heldText(scene.subjects[0])]).toEqual(["line", "name = Buoy"]);
    expect(probeAt(await plotter(path)("/temp[2]", { view: "map" }), [3, 40]).value).toBe("7");
  });
});

describe("tracks", () => {
  const TRACKS = [
    { name: "A", lon: [178, 179, -180, -179], lat: [0, 1, 2, 3], time: [0, 1, 2, 3], temp: [1, 2, 3, 4] },
    {
      name: "B",
      lon: [170, 171, 172, 173, 174],
      lat: [9, 9, 9, 9, 9],
      time: [0, 1, 50, 51, 52],
      temp: [5, 6, 7, 8, 9],
    },
    { name: "C", lon: [175, 176, 177, 178], lat: [-5, -5, -5, -5], time: [0, 1, 2, 3], temp: [10, 11, Number.NaN, 12] },
  ];
  const PIECES = ["1,2", "10,11", "2,3", "3,4", "5,6", "7,8", "8,9"];
  function piecesOf({
    scene: {
      fields: [{ track, dots }],
    },
  }) {
    const valueAt = (edge, end) => dots.values[track.ends[8 * edge + 4 * end + 3]];
    return upTo(track.ends.length / 8)
      .map((edge) => `${valueAt(edge, 0)},${valueAt(edge, 1)}`)
      .sort();
  }

  test.each(LAYOUTS)("%s: are lines that break between features, at gaps and at missing values", async (layout) => {
    const plot = plotter(await writeLayout("trajectory", layout, TRACKS));
    const shown = await plot("/temp");
    expect(shown.scene.kind).toBe("map");
    expect(piecesOf(shown)).toEqual(PIECES);
    expect(shown.scene.fields[0].x.extent).toEqual([170, 181]);
    const probe = probeAt(shown, [172, 9]);
    expect([probe.value, probe.place.at(-1)]).toEqual(["7", "B, 2020-02-20"]);
    const { picked } = (await plot("/temp", { pick: probe.sample.index })).scene;
    expect([picked[0].marked, [...picked[0].layer.lines.curves[0].points.y]]).toEqual([2, [5, 6, 7, 8, 9]]);
    expect((await plot("/temp", { scatter: "dots" })).scene.fields[0].track).toBeUndefined();
  });

  test.each(LAYOUTS)("%s: get a warning if their times run both ways", async (layout) => {
    const warningsAt = async (time) =>
      warningsOf(
        await plotter(await writeLayout("trajectory", layout, TRACKS.with(0, { ...TRACKS[0], time })))("/temp"),
      );
    expect(await warningsAt([0, 2, 1, 3])).toEqual([expect.stringMatching(/1 track are out of time order/)]);
    expect(await warningsAt([3, 2, 2, 0])).toEqual([]);
  });

  test("rows that repeat their track's name are parted by it", async () => {
    const row = 13;
    const path = await writeFeatures("Trajectory", [
      names(
        { row },
        TRACKS.flatMap(({ name, temp }) => temp.map(() => name)),
        "trajectory_id",
      ),
      ...["lon", "lat", "time", "temp"].map((key) =>
        variable(
          key,
          { row },
          TRACKS.flatMap((track) => track[key]),
        ),
      ),
    ]);
    expect(piecesOf(await plotter(path)("/temp"))).toEqual(PIECES);
  });
});

describe("profiles", () => {
  const PROFILES = upTo(6).map((i) => {
    const z = upTo(3 + (i % 3)).map((level) => (10 + i) * (level + 1));
    return { name: `P${i}`, lon: i, lat: 2 * i, time: i, z, temp: z.map((depth) => 1000 * i + depth) };
  });

  test.each(LAYOUTS)("%s: make a section, each against its own depths", async (layout) => {
    const plot = plotter(await writeLayout("profile", layout, PROFILES));
    expect((await plot("/temp")).scene.kind).toBe("heatmap");
    for (const view of ["heatmap", "contour"]) {
      const shown = await plot("/temp", { view });
      expect(shown.picture.panels[0].space.y.domain[0]).toBeGreaterThan(shown.picture.panels[0].space.y.domain[1]);
      expect(probeAt(shown, [4.01, 27])).toMatchObject({
        value: "4028",
        place: [expect.anything(), expect.stringMatching(/^28/)],
      });
    }
  });

  test("a pick in a section is marked at its own depth, and its series says which depths it has", async () => {
    const { scene, picture } = await plotter(await writeLayout("profile", "contiguous", PROFILES))("/temp", {
      pick: [4, 1],
    });
    expect(plottedOf(scene.fields[0]).positionOf([4, 1])).toEqual([4, 28]);
    expect(textsIn(picture.marks).map(({ text }) => text)).toContain("time · 20 m to 30 m");
  });

  test("one stands upright, and a map says which depths it shows", async () => {
    const plot = plotter(await writeLayout("profile", "contiguous", PROFILES));
    const line = await plot("/temp[1,:]");
    const { space } = line.picture.panels[0];
    expect(space.y.domain).toEqual([44, 11]);
    expect(probeAt(line, [1022, 22]).marker).toEqual(space.toPage([1022, 22]));
    const { scene } = await plot("/temp[:,1]");
    expect(scene.kind).toBe("map");
    expect(heldText(scene.subjects[0])).toContain("z = 20 m to 30 m");
  });

  test.each([
    ["DEPH", { units: "m", positive: "down" }],
    ["PRES", { units: "dbar" }],
  ])("without a featureType lie at the %s beside them", async (name, facts) => {
    const dims = { TIME: 6, DEPTH: 3 };
    const path = await writeFeatures(undefined, [
      array("/TIME", { TIME: 6 }, (i) => i, { units: "days since 1950-01-01" }),
      array("/LATITUDE", { LATITUDE: 6 }, (i) => i, { units: "degree_north" }),
      array("/LONGITUDE", { LONGITUDE: 6 }, (i) => i, { units: "degree_east" }),
      array(`/${name}`, dims, (i) => 100 * (i % 3) + i, facts),
      array("/TEMP", dims, (i) => i),
    ]);
    const shown = await plotter(path)("/TEMP");
    expect(shown.scene.fields[0].y).toMatchObject({ label: expect.stringContaining(name), down: true });
    expect(plottedOf(shown.scene.fields[0]).positionOf([4, 1])).toEqual([4, 113]);
  });

  test("Argo's pressures serve though nothing names them, and adjusted values take the adjusted ones", async () => {
    const dims = { N_PROF: 5, N_LEVELS: 2 };
    const pressure = { units: "decibar", axis: "Z" };
    const plot = plotter(
      await writeFeatures(undefined, [
        array("/JULD", { N_PROF: 5 }, (i) => i, { units: "days since 1950-01-01" }),
        array("/PRES", dims, (i) => 100 * (i % 2) + i, pressure),
        array("/PRES_ADJUSTED", dims, (i) => 100 * (i % 2) + i + 1, pressure),
        array("/TEMP", dims, (i) => i),
        array("/TEMP_ADJUSTED", dims, (i) => i),
      ]),
    );
    expect((await plot("/TEMP")).scene.fields[0].y).toMatchObject({ extent: [0, 109], down: true });
    expect((await plot("/TEMP_ADJUSTED")).scene.fields[0].y.extent).toEqual([1, 110]);
  });

  test("a variable that only some casts have takes their depths, which are counted apart", async () => {
    const casts = 3;
    const plot = plotter(
      await writeFeatures("Profile", [
        ...["lon", "lat", "time"].map((key) => variable(key, { casts }, [1, 2, 3])),
        integers("z_row_size", { casts }, [2, 1, 2], { sample_dimension: "z_obs" }),
        integers("temp_row_size", { casts }, [2, 0, 2], { sample_dimension: "temp_obs" }),
        variable("z", { z_obs: 5 }, [1, 2, 3, 4, 5]),
        variable("temp", { temp_obs: 4 }, [10, 20, 40, 50]),
      ]),
    );
    const shown = await plot("/temp[2,:]");
    expect(pointsOf(shown.scene.lines.curves[0])).toEqual([
      [4, 40],
      [5, 50],
    ]);
    expect(await warningsOf(shown)).toEqual([]);
  });

  test.each([
    ["timeSeriesProfile", "map", "station"],
    ["trajectoryProfile", "line", "profile"],
  ])("%s has two levels of features", async (type, kind, placedAlong) => {
    const sizes = { station: 2, profile: 4 };
    const plot = plotter(
      await writeFeatures(type, [
        integers("owner", { profile: 4 }, [1, 0, 1, 0], { instance_dimension: "station" }),
        integers("row_size", { profile: 4 }, [1, 2, 3, 1], { sample_dimension: "obs" }),
        ...["lon", "lat"].map((key) => variable(key, { [placedAlong]: sizes[placedAlong] }, (i) => 5 + i)),
        variable("time", { profile: 4 }, [0, 0, 1, 1]),
        variable("z", { obs: 7 }, [1, 2, 3, 4, 5, 6, 7]),
        variable("temp", { obs: 7 }, (i) => 10 * (i + 1)),
      ]),
    );
    expect((await plot("/temp")).scene.kind).toBe(kind);
    const { scene } = await plot("/temp[1,1,:]");
    expect(pointsOf(scene.lines.curves[0])).toEqual([
      [4, 40],
      [5, 50],
      [6, 60],
    ]);
    expect(heldText(scene.subjects[0])).toContain("2020-01-02");
    const map = await plot("/temp[:,:,0]", { view: "map" });
    expect(probeAt(map, [6, 6]).value).toBe(kind === "map" ? "10" : "20");
  });
});

describe("counts and indices that contradict the data", () => {
  const counts = (values, along = "obs") => integers("row_size", { station: 2 }, values, { sample_dimension: along });
  const indices = (values) => integers("owner", { obs: 4 }, values, { instance_dimension: "station" });
  const fileWith = (tie, temp = [1, 2, 3, 4]) =>
    writeFeatures("timeSeries", [
      tie,
      ...["lon", "lat"].map((key) => variable(key, { station: 2 }, [1, 2])),
      variable("time", { obs: 4 }, [0, 1, 0, 1]),
      variable("temp", { obs: 4 }, temp, { coordinates: "time lat lon" }),
    ]);

  test.each([
    [counts([3, 2]), "/row_size counts 5 samples, but there are only 4"],
    [counts([2, 1]), "/row_size counts 3 samples, but /temp has values for more"],
    [counts([5, -1]), "/row_size has the count -1 at index 1"],
    [counts([2, 2], "samples"), "/row_size names the dimension samples"],
    [indices([1, 1, 2, 2]), "/owner has 2 at index 2, but its 2 features count from 0"],
  ])("are an error that names the variable: %#", async (tie, message) => {
    const plot = plotter(await fileWith(tie));
    await expect(plot("/temp")).rejects.toThrow(message);
    expect((await plot("/temp", { raw: true })).scene.lines.curves[0].points.y).toHaveLength(4);
  });

  test("storage in reserve is none", async () => {
    const { scene } = await plotter(await fileWith(counts([2, 1]), [1, 2, 3, Number.NaN]))("/temp");
    expect([...scene.fields[0].dots.values]).toEqual([1, 3]);
  });
});

describe("points on the Earth that follow no convention", () => {
  const spiral = (count) =>
    upTo(count).map((i) => [((i * 137.508) % 360) - 180, (Math.asin((2 * i + 1) / count - 1) * 180) / Math.PI]);
  const fileOf = (points) =>
    writeFeatures(undefined, [
      ...["lon", "lat"].map((key, axis) =>
        variable(
          key,
          { report: points.length },
          points.map((point) => point[axis]),
        ),
      ),
      array("/id", { report: points.length }, (i) => `S${i}`, {}, { class: "string" }),
      variable("temp", { report: points.length }, () => 1, { coordinates: "lon lat" }),
    ]);
  const valuesAt = ({ scene }, places) => places.map((place) => Math.round(plottedOf(scene.fields[0]).valueAt(place)));

  test("fill it where they cover it", async () => {
    expect(valuesAt(await plotter(await fileOf(spiral(200)))("/temp"), spiral(50))).toEqual(Array(50).fill(1));
  });

  test("are dots where they cluster, and their surface leaves the rest empty unless a longest edge is given", async () => {
    const cluster = (west) => upTo(100).map((i) => [west + (i % 10), 40 + Math.floor(i / 10) + (i % 2) / 4]);
    const plot = plotter(await fileOf([...cluster(-100), ...cluster(5), [-30, -20], [140, -30]]));
    expect(probeAt(await plot("/temp"), [140, -30]).place.at(-1)).toBe("S201");
    expect((await plot("/temp")).scene.fields[0].surface).toBeUndefined();
    const places = [
      [-95.5, 44.6],
      [9.5, 44.6],
      [-40, 45],
    ];
    for (const asked of [{ scatter: "contours" }, { draw: "isolines" }, { view: "contour" }])
      expect(valuesAt(await plot("/temp", asked), places)).toEqual([1, 1, Number.NaN]);
    expect(valuesAt(await plot("/temp", { longestEdge: 180 }), places)).toEqual([1, 1, 1]);
  });
});
