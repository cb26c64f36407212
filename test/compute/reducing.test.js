// Reductions against their definitions, worked out sample by sample.
import { describe, expect, test } from "vitest";
import { computedField, openNumbers } from "../../src/compute/open.ts";
import { describeField } from "../../src/conventions/field.ts";
import { parseIndex } from "../../src/model/address.ts";
import { textOf } from "../../src/model/attributes.ts";
import { formatStep, parseStep, planSteps } from "../../src/model/computing.ts";
import { float, integer } from "../../src/model/data-type.ts";
import { indicesAt, product, whole } from "../../src/model/selection.ts";
import { forwardingTo } from "../../src/model/source.ts";
import { isopleth } from "../support/cli.js";
import { converted } from "../support/content.js";
import { array, writeFile } from "../support/conventions.js";
import { open, scratch, upTo, valuesAt } from "../support/files.js";

const DIMS = { time: 40, lat: 4, lon: 6 };
const SHAPE = Object.values(DIMS);
const LATITUDES = [67.5, 22.5, -22.5, -67.5];
const dayAt = (step) => 20.25 * step;
const FILL = -99;
const storedAt = (i) => (i % 24 === 0 || i % 7 === 3 ? FILL : (i * 7919) % 1013);
const PACKED = { units: "K", scale_factor: 0.5, add_offset: 100, _FillValue: [integer(2), FILL] };
const [EAST, NORTH] = ["degrees_east", "degrees_north"].map((units) => ({ units }));

const write = (name, ...datasets) => writeFile(scratch(name), { format: "netcdf4", datasets });
const climate = await write(
  "reduced.nc",
  array("/time", { time: 40 }, dayAt, { units: "days since 2000-01-01", calendar: "360_day" }),
  array("/lat", { lat: 4 }, LATITUDES, NORTH),
  array("/lon", { lon: 6 }, (i) => 60 * i, EAST),
  array("/t", DIMS, storedAt, PACKED, integer(2)),
  array("/single", DIMS, (i) => (storedAt(i) === FILL ? Number.NaN : 100 + storedAt(i) / 2), {}, float(4)),
  array("/limited", { lon: 6 }, [1, 2, 3, 50, 60, 70], { valid_max: 10 }),
  array("/cancelling", { lat: 4 }, [1e17, 1, -1e17, 2]),
  array("/offset", { lat: 4 }, [1e9 + 1, 1e9 + 3, 1e9 + 1, 1e9 + 3]),
);

const stepsIn = (text) =>
  text.split(" ").map((step) => parseStep(step.includes("less:") ? "anomaly" : "reduce", step.replace("less:", "")));

async function computed(source, address, text, progress) {
  const [, path, index] = address.match(/^([^[]+)(?:\[(.*)\])?$/);
  const { recipe, index: into } = planSteps(await describeField(source, path), index, stepsIn(text));
  const values = await openNumbers({ source, progress }, { path, recipe }, false);
  const field = await computedField({ source }, path, recipe, false);
  return { field, values: [...(await values.numbers(parseIndex(into, field.shape)))] };
}
const valuesOf = async (path, address, text) => (await computed(await open(path), address, text)).values;
const near = (values, digits = 8) =>
  values.map((value) => (Number.isNaN(value) ? value : expect.closeTo(value, digits)));

/** Quicker than `near` for long lists. */
function expectNear(values, expected) {
  const wrong = values.filter((value, i) => !Object.is(value, expected[i]) && !(Math.abs(value - expected[i]) < 1e-8));
  expect([values.length, wrong]).toEqual([expected.length, []]);
}

/** The same file as if stored in such chunks, with no result kept from before. */
async function inChunks(chunks, changes) {
  const source = await open(climate);
  const known = {};
  const describe = (path) => {
    known[path] ??= { ...source.describe(path), ...(["/t", "/single"].includes(path) && { chunks }) };
    return known[path];
  };
  return forwardingTo(source, { summary: { ...source.summary }, describe, ...changes });
}

const SAMPLES = upTo(product(SHAPE)).flatMap((i) => {
  const [time, lat, lon] = indicesAt(SHAPE, i);
  const day = dayAt(time);
  const month = Math.floor(day / 30) % 12;
  const dates = {
    month,
    season: Math.floor(((month + 1) % 12) / 3),
    year: Math.floor(day / 360),
    hour: (day % 1) * 24,
  };
  return storedAt(i) === FILL ? [] : { time, lat, lon, day, ...dates, value: 100 + storedAt(i) / 2 };
});
const SIZES = { ...DIMS, month: 12, season: 4, year: 3, hour: 24 };
const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
const DEFINITIONS = {
  mean,
  sum,
  min: (values) => Math.min(...values),
  max: (values) => Math.max(...values),
  count: (values) => values.length,
  std: (values) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2))),
  median: (values) => mean(values.toSorted((a, b) => a - b).slice((values.length - 1) >> 1, (values.length >> 1) + 1)),
};

/** `statistic` of the samples at each index of the dimensions `kept`. */
function over(kept, statistic, samples = SAMPLES) {
  const shape = kept.map((name) => SIZES[name]);
  const groups = {};
  for (const sample of samples) {
    const key = kept.map((name) => sample[name]);
    groups[key] = [...(groups[key] ?? []), sample];
  }
  return upTo(product(shape)).map((i) => {
    const own = groups[indicesAt(shape, i)];
    return own
      ? statistic(
          own.map(({ value }) => value),
          own,
        )
      : Number.NaN;
  });
}

describe.each([
  [undefined, ["mean"]],
  [
    [1, 4, 6],
    ["count", "median"],
  ],
  [[7, 3, 4], Object.keys(DEFINITIONS)],
])("in chunks of %s", (chunks, ops) => {
  test.each(ops)("%s of packed and of float32 values with gaps, in a 360-day calendar", async (op) => {
    const source = await inChunks(chunks);
    for (const [dims, kept] of [
      ["time", ["lat", "lon"]],
      ["lon", ["time", "lat"]],
      ["lon,time", ["lat"]],
      ...["month", "season", "year", "hour"].map((period) => [`time.${period}`, [period, "lat", "lon"]]),
    ]) {
      const expected = over(kept, DEFINITIONS[op]);
      for (const path of ["/t", "/single"])
        expectNear((await computed(source, path, `${op}:${dims}`)).values, expected);
    }
  });

  test("the index applies first, unless a step has a range of its own", async () => {
    const values = async (address, text) => (await computed(await inChunks(chunks), address, text)).values;
    const some = SAMPLES.filter(({ time, lat }) => time >= 3 && time < 30 && time % 2 && lat === 2);
    expect(await values("/t[29:2:-2,2,::-1]", "mean:time")).toEqual(near(over(["lon"], mean, some).reverse()));
    const july = SAMPLES.filter(({ month }) => month === 6);
    expect(await values("/t[6]", "mean:time[:].month")).toEqual(near(over(["lat", "lon"], mean, july)));
  });

  test.each([
    ["time", ["lat", "lon"]],
    ["lat", ["time", "lon"]],
    ["lon,time", ["lat"]],
    ["time.month", ["month", "lat", "lon"]],
  ])("an anomaly by %s", async (dims, kept) => {
    const alike = (one) => SAMPLES.filter((other) => kept.every((name) => other[name] === one[name]));
    const expected = over(Object.keys(DIMS), ([value], [one]) => value - mean(alike(one).map((other) => other.value)));
    const { field, values } = await computed(await inChunks(chunks), "/t", `less:${dims}`);
    expectNear(values, expected);
    expect(field).toMatchObject({ isDifference: true, units: "K", shape: SHAPE });
  });
});

test("a trend is the least-squares slope, per unit of the coordinate", async () => {
  const slope = (values, samples) => {
    const away = samples.map(({ day }) => day - mean(samples.map((one) => one.day)));
    return sum(away.map((x, i) => x * values[i])) / sum(away.map((x) => x * x));
  };
  const { field, values } = await computed(await open(climate), "/t", "trend:time");
  expect(values).toEqual(near(over(["lat", "lon"], slope)));
  expect(field.units).toBe("K day-1");
  expect((await computed(await open(climate), "/t", "mean:time.year trend:year")).field.units).toBe("K year-1");
});

test("sums and deviations keep their digits", async () => {
  expect(await valuesOf(climate, "/cancelling", "sum:lat")).toEqual([3]);
  expect(await valuesOf(climate, "/offset", "std:lat")).toEqual(near([1], 6));
});

test("a result says what was done, and has nothing that ran along a reduced dimension", async () => {
  const { field } = await computed(await open(climate), "/t[0:18]", "mean:time max:lon");
  expect(field.title).toBe("t, mean of 2000-01-01 to 2000-12-15, maximum of lon 0 to 300");
  expect(field.dims.map(({ size, coordinate }) => [size, coordinate?.name])).toEqual([
    [1, undefined],
    [4, "lat"],
    [1, undefined],
  ]);
  expect(field.geometry).toMatchObject({ surface: "plane", positions: undefined });
});

test("a reduction takes a formula for its input, and is one for another", async () => {
  const files = { source: await open(climate) };
  const formula = (text, of) => ({ by: "formula", text, parameters: [], of });
  const squares = await computedField(files, "/t", formula("t^2"), false);
  const recipe = formula("sqrt(f)", planSteps(squares, undefined, stepsIn("mean:time,lon")).recipe);
  const values = await (await openNumbers(files, { path: "/t", recipe }, false)).numbers([1, 4, 1].map(whole));
  expect([...values]).toEqual(near(over(["lat"], (own) => Math.sqrt(mean(own.map((value) => value ** 2))))));
});

test("what has been computed, even in pieces, is not read again; what was stopped is not kept", async () => {
  const file = await open(climate);
  let reads = 0;
  const read = (path, ...rest) => {
    if (path === "/t") reads++;
    return file.read(path, ...rest);
  };
  const source = await inChunks(undefined, { read });
  await expect(computed(source, "/t", "mean:time", () => Promise.reject(new Error("stop")))).rejects.toThrow("stop");
  const fractions = [];
  for (const half of ["/t[:,:2]", "/t[:,2:]"])
    await computed(source, half, "mean:time", async (done) => fractions.push(done));
  expect(fractions).toEqual([1, 1]);
  reads = 0;
  expect((await computed(source, "/t", "mean:time")).values).toEqual(near(over(["lat", "lon"], mean)));
  expect(reads).toBe(0);
});

describe("areas", () => {
  const SPHERE = 4 * Math.PI * 6_371_000 ** 2;
  const origin = async (path, address) =>
    (await computed(await open(path), address, "mean:area")).field.notes.map(({ text }) => text).join();

  test("on even latitudes go as their cosines", async () => {
    const weighted = (values, samples) => {
      const weights = samples.map(({ lat }) => Math.cos((LATITUDES[lat] * Math.PI) / 180));
      return sum(values.map((value, i) => value * weights[i])) / sum(weights);
    };
    expect(await valuesOf(climate, "/t", "mean:area")).toEqual(near(over(["time"], weighted)));
  });

  test("come from cell_measures before bounds", async () => {
    const path = await write(
      "measured.nc",
      array("/lat", { lat: 2 }, [-10, 60], { ...NORTH, bounds: "edges" }),
      array("/edges", { lat: 2, ends: 2 }, [-90, 30, 30, 90]),
      array("/lon", { lon: 2 }, [0, 180], EAST),
      array("/size", { lon: 2, lat: 2 }, [1, 2, 3, 10], { units: "km2" }),
      ...Object.entries({
        bounded: {},
        measured: { cell_measures: "area: size" },
        lacking: { cell_measures: "area: gone" },
      }).map(([name, facts]) => array(`/${name}`, { lat: 2, lon: 2 }, [1, 1, 5, 5], facts)),
    );
    expect(await valuesOf(path, "/bounded", "mean:area")).toEqual(near([2]));
    expect(await valuesOf(path, "/bounded", "std:area")).toEqual(near([Math.sqrt(3)]));
    expect(await valuesOf(path, "/bounded", "median:area")).toEqual([1]);
    expect((await valuesOf(path, "/bounded", "sum:area"))[0] / SPHERE).toBeCloseTo(2, 12);
    expect(await valuesOf(path, "/measured", "sum:area")).toEqual([64]);
    expect(await origin(path, "/measured")).toContain("from /size, by cell_measures");
    expect(await origin(path, "/lacking")).toMatch(
      /gone, which is not in the file.*from the spacing of \/lon and \/edges/,
    );
  });

  test("of octants, as a mesh and as a curvilinear grid, are eighths of the sphere", async () => {
    for (const dims of [{ cell: 4 }, { y: 2, x: 2 }]) {
      const path = await write(
        `octants-${Object.keys(dims)[0]}.nc`,
        array("/lon", dims, [45, 135, 45, 135], { ...EAST, bounds: "lon_bnds" }),
        array("/lat", dims, [-35, -35, 35, 35], { ...NORTH, bounds: "lat_bnds" }),
        array("/lon_bnds", { ...dims, nv: 3 }, [0, 90, 45, 90, 180, 135, 0, 90, 45, 90, 180, 135]),
        array("/lat_bnds", { ...dims, nv: 3 }, [0, 0, -90, 0, 0, -90, 0, 0, 90, 0, 0, 90]),
        array("/v", dims, [1, 2, 3, 4], { coordinates: "lon lat" }),
      );
      expect((await valuesOf(path, "/v", "sum:area"))[0] / SPHERE).toBeCloseTo(10 / 8, 6);
    }
  });

  test("of a curvilinear grid without bounds follow from its centres, and HEALPix's are equal", async () => {
    const dims = { y: 30, x: 20 };
    const path = await write(
      "curved.nc",
      array("/lon", dims, (i) => 170.5 + (i % 20) - (i % 20 >= 10 ? 360 : 0), EAST),
      array("/lat", dims, (i) => 0.5 + Math.floor(i / 20), NORTH),
      array("/v", dims, () => 1, { coordinates: "lon lat" }),
      array("/sky", { pixel: 48 }, () => 2, { PIXTYPE: "HEALPIX", ORDERING: "RING", COORDSYS: "G" }),
    );
    expect((await valuesOf(path, "/v", "sum:area"))[0] / (SPHERE / 4 / 18)).toBeCloseTo(1, 2);
    expect(await valuesOf(path, "/sky", "sum:area")).toEqual(near([8 * Math.PI]));
  });
});

test.each([
  ["/t[3]", "mean:time", "the index leaves no dimension time"],
  ["/t", "mean:depth", "/t has no dimension depth; it has time, lat, lon"],
  ["/t", "mean:lon max:lon", "lon has been reduced already"],
  ["/t", "mean:lat,area", "a dimension is named twice"],
  ["/t", "mean:lat.month", "lat has no dates"],
  ["/t", "trend:time,lat", "a trend runs along one dimension"],
  ["/t[5:5]", "mean:time", "time[5:5] is empty"],
  ["/offset", "mean:area", "has no horizontal positions"],
])("%s with %s is refused", async (address, text, message) => {
  await expect(valuesOf(climate, address, text)).rejects.toThrow(message);
});

test("a step is written as it is read", () => {
  for (const text of ["mean:time[0:12],lon", "sum:area[1:3,:]", "median:time[:].season"])
    expect(formatStep(parseStep("reduce", text))).toEqual(["reduce", text]);
  expect(() => parseStep("reduce", "mode:time")).toThrow("OP is one of mean");
});

const orNull = (values) => near(values).map((value) => (Number.isNaN(value) ? null : value));

test("convert writes a result with its coordinates, methods and history", async () => {
  const path = await converted(climate, "normals.nc", {
    addresses: ["/t[:,1:3]"],
    compute: stepsIn("mean:time.month max:lon"),
  });
  const means = over(["month", "lat", "lon"], mean);
  const expected = upTo(48).flatMap((row) =>
    [1, 2].includes(row % 4) ? Math.max(...means.slice(6 * row, 6 * row + 6).filter(Number.isFinite)) : [],
  );
  expect(await valuesAt(path, "/t")).toEqual(orNull(expected));
  expect([await valuesAt(path, "/lat"), await valuesAt(path, "/month[-2:]")]).toEqual([
    [22.5, -22.5],
    [11, 12],
  ]);
  const written = await open(path);
  expect(textOf(written.describe("/t"), "cell_methods")).toBe("time: mean (for each month) lon: maximum");
  expect(textOf(written.describe("/"), "history")).toMatch(
    /Z: isopleth convert \/t\[:,1:3\] --reduce mean:time.month --reduce max:lon$/,
  );
});

test("read takes the options in their order, and says what a valid range hides", async () => {
  const read = (...args) => isopleth("read", climate, "--json", ...args);
  const [plain, ordered, limited, wrong] = await Promise.all([
    read("/t", "--reduce", "mean:time"),
    read("/t[:,1]", "--reduce", "max:lon", "--anomaly", "time", "--reduce", "sum:time"),
    read("/limited", "--reduce", "mean:lon"),
    read("/t", "--reduce", "time"),
  ]);
  expect(JSON.parse(plain.stdout)).toMatchObject({ shape: [4, 6], values: orNull(over(["lat", "lon"], mean)) });
  expect(JSON.parse(ordered.stdout)).toMatchObject({ shape: [], values: near([0]) });
  expect([JSON.parse(limited.stdout).values, limited.stderr]).toEqual([[2], expect.stringContaining("hides 3 of 6")]);
  expect(wrong.status).toBe(2);
});

describe("values that are not plain numbers, or that place others", async () => {
  const SIGMA = { standard_name: "atmosphere_sigma_coordinate", formula_terms: "sigma: lev ps: ps ptop: ptop" };
  const path = await write(
    "meanings.nc",
    array("/time", { time: 2 }, [0, 1], { units: "days since 2000-01-01" }),
    array("/lev", { lev: 2 }, [0.9, 0.5], SIGMA),
    array("/ptop", {}, [100], { units: "Pa" }),
    array("/ps", { time: 2 }, [90000, 100000], { units: "Pa" }),
    array("/ta", { time: 2, lev: 2 }, [280, 250, 284, 252]),
    array("/onset", { time: 2 }, [100, 110], { units: "days since 2000-01-01", calendar: "360_day" }),
    array("/digits", { time: 2 }, [20001231, 20010102], { units: "yyyymmdd" }),
    array("/east", { time: 2 }, [179, -179], EAST),
  );
  const fieldOf = async (address, text) => (await computed(await open(path), address, text)).field;

  test("a spread of dates is a length of time, and longitudes get a warning", async () => {
    expect((await fieldOf("/onset", "mean:time")).units).toBe("days since 2000-01-01");
    for (const text of ["std:time", "less:time", "less:time sum:time", "mean:time.month std:month"])
      expect((await fieldOf("/onset", text)).units).toBe("days");
    expect((await fieldOf("/onset", "trend:time")).units).toBe("days day-1");
    await expect(fieldOf("/onset", "sum:time")).rejects.toThrow("no sum");
    await expect(fieldOf("/digits", "mean:time")).rejects.toThrow("spell dates");
    expect((await fieldOf("/east", "mean:time")).notes).toContainEqual(
      expect.objectContaining({ warning: true, text: expect.stringContaining("seam") }),
    );
  });

  test("convert keeps model levels where they are", async () => {
    const levels = await converted(path, "levels.nc", { addresses: ["/ta"] });
    const anomalies = await converted(levels, "anomalies.nc", { compute: stepsIn("less:time") });
    expect(await valuesAt(anomalies, "/ta")).toEqual([-2, -1, 2, 1]);
    expect(await valuesAt(anomalies, "/ps")).toEqual([90000, 100000]);
    expect(await valuesAt(await converted(levels, "means.nc", { compute: stepsIn("mean:time") }), "/ps")).toEqual([
      95000,
    ]);
    const both = { addresses: ["/ta", "/ps"], compute: stepsIn("std:time") };
    await expect(converted(levels, "spreads.nc", both)).rejects.toThrow("an output of its own");
  });
});

test("convert of a whole file leaves a mesh's corners as they are", async () => {
  const corners = [0, 1, 2, 0, 2, 3];
  const mesh = { cf_role: "mesh_topology", node_coordinates: "x y", face_node_connectivity: "corners" };
  const path = await write(
    "meshed.nc",
    array("/mesh", {}, [0], { ...mesh, topology_dimension: 2 }, integer(4)),
    array("/x", { node: 4 }, [0, 10, 10, 0], EAST),
    array("/y", { node: 4 }, [0, 0, 10, 10], NORTH),
    array("/corners", { face: 2, three: 3 }, corners, {}, integer(4)),
    array("/h", { face: 2 }, [1, 3], { mesh: "mesh", location: "face" }),
  );
  const written = await converted(path, "meshed-anomaly.nc", { compute: stepsIn("less:face") });
  expect([await valuesAt(written, "/h"), await valuesAt(written, "/corners")]).toEqual([[-1, 1], corners]);
});
