import { describe, expect, test } from "vitest";
import { isGeographic } from "../../src/conventions/core/positions.ts";
import { describeField } from "../../src/conventions/field.ts";
import { neighboursOf } from "../../src/conventions/open.ts";
import { ignoring } from "../../src/model/ignoring.ts";
import { indexTexts } from "../../src/plot/data/subject/index-texts.ts";
import { heldText } from "../../src/plot/data/subject/subject.ts";
import { formatTime, timeTicks } from "../../src/plot/scales/time-ticks.ts";
import { placeOnAxis } from "../../src/time/axis-time.ts";
import { fixture, gridOf, open, sample, valuesAt, writeHdf5 } from "../support/files.js";
import { plotter, readerOf, textsIn } from "../support/plot.js";

const [DATES, LINKS, NEXUS] = ["dates.nc", "links.nc", "scalings.h5"].map((name) => fixture(`conventions/${name}`));
const fieldOf = async (file, path, ...ignored) => describeField(ignoring(await open(file), ignored), path);
const axesOf = ({ dims }) => dims.map(({ coordinate, labels }) => (coordinate?.path ?? labels)?.split("/").at(-1));

function warningsOf(field) {
  const notes = [field, ...field.dims.map(({ coordinate }) => coordinate)].flatMap((noted) => noted?.notes ?? []);
  return notes.filter(({ warning }) => warning).map(({ text }) => text);
}

describe("dates", () => {
  const reader = readerOf(DATES);
  const labelsOf = (field) => indexTexts(reader, field, 0, { start: 0, count: 2, step: 1 });

  test.each([
    ["yyyymm", "1979-11", "1979-12"],
    ["yyyymmdd", "1999-12-31", "2000-01-01"],
    ["yyyymmddhh", "1999-12-31 18:00", "2000-01-01 00:00"],
    ["absolute", "2020-01-01 00:00", "2020-01-01 18:00"],
    ["months", "1958-01", "1959-02"],
    ["years", "2000", "2003"],
    ["model_months", "1960-01", "1961-02"],
    ["daily", "2000-01-01", "2000-01-02"],
    ["single", "2000-01-01 00:00", "2000-01-02 01:00"],
    ["coarse", "2020-01-02 01:01:52", "2020-01-03 00:00"],
    ["paleo", "0001-01-34", "0002-02-01"],
    ["leaping", "0001-12-35", "0002-01-01"],
  ])("%s is labelled %s and %s", async (name, ...labels) => {
    const field = await fieldOf(DATES, `/${name}`);
    expect([await labelsOf(field), warningsOf(field)]).toEqual([labels, []]);
  });

  test.each([
    ["half_months", 0, /0.5 has two readings/],
    ["month_13", 197912, /197913 is no date/],
    ["rounded", 20200104, /float32/],
    ["lunar", 0, /calendar "lunar"/],
    ["launch", 0, /not understood/],
  ])("%s stays numbers in every slice, with a warning", async (name, first, warning) => {
    expect(await valuesAt(DATES, `${name}_time[0]`)).toEqual([first]);
    expect(warningsOf(await fieldOf(DATES, `/${name}`))).toEqual([expect.stringMatching(warning)]);
  });

  test("a time without the calendar of the time that it runs along is a warning", async () =>
    expect(warningsOf(await fieldOf(DATES, "/average_T1"))).toEqual([expect.stringMatching(/names "noleap"/)]));

  test("a part of a month after many whole ones is no date", async () => {
    const data = Float64Array.from({ length: 70_001 }, (_, i) => (i < 70_000 ? 1 : 1.5));
    const file = await writeHdf5("late.h5", { time: { data, attributes: { units: "months since 2000-01-01" } } });
    expect(await valuesAt(file, "/time[-2:]")).toEqual(["2000-02-01T00:00:00", 1.5]);
  });

  test("a readout in days does not fall back over midnight", async () => {
    const { time } = await fieldOf(DATES, "/daily_time");
    expect(formatTime(1 - 1e-9, time, 2)).toBe("2000-01-02");
  });

  test.each(["own_units", "own_calendar", "scalar", "plane"])("the bounds %s inherit what they lack", async (name) =>
    expect(await valuesAt(DATES, name)).toEqual(["2000-01-01T00:00:00", "2000-02-01T00:00:00"]),
  );
});

describe("an axis of dates", () => {
  const plot = plotter(DATES);

  test("in yyyymm does not jump at the new year", async () => {
    const { scene, picture } = await plot("/yyyymm");
    const { x } = scene.lines.curves[0].points;
    expect(Array.from(x, (day) => day - x[0])).toEqual([0, 30, 61, 92]);
    expect(textsIn(picture.marks).map(({ text }) => text)).toEqual(expect.arrayContaining(["1979", "1980"]));
  });

  test("takes a range in the stored digits", async () => {
    const { x } = (await plot("/yyyymm")).scene.lines;
    expect([197911, 198002].map((end) => placeOnAxis(x.time, end))).toEqual(x.extent);
    expect(x.extent.map((end) => placeOnAxis(x.time, end))).toEqual(x.extent);
  });

  test("in months has its ticks on whole months", async () => {
    const { x } = (await plot("/months")).scene.lines;
    const ticks = timeTicks(x.extent, 3, x.time).map(({ value, label }) => `${value} ${label}`);
    expect(ticks).toEqual(["0 Jan", "6 Jul", "12 Jan"]);
  });
});

describe("the slice is named", () => {
  const plot = plotter(LINKS);

  test.each([
    ["/labelled[0]", "valid_time = 2024-09-01 00:00"],
    ["/sites[1]", "site = Bern"],
    ["/forecast[1]", "holds = 2024-09-01 12:00"],
    ["/unlinked[1]", "valtime = 2024-09-01 12:00"],
    ["/nemo[1]", "time_centered = 2024-09-02 12:00"],
    ["/wrf[1]", "Time = 2020-06-01 06:00"],
    ["/snapshot", "moment = 2024-09-02 06:00"],
    ["/steps[1]", "step = 12 hours, valid = 2024-09-01 12:00"],
  ])("%s: %s", async (address, subtitle) => {
    const [subject] = (await plot(address, { view: "heatmap" })).scene.subjects;
    expect([heldText(subject), warningsOf(subject.field)]).toEqual([subtitle, []]);
  });
});

describe("links that lead nowhere", () => {
  test("the coordinates attribute", async () => {
    expect(warningsOf(await fieldOf(LINKS, "/astray"))).toEqual([
      "the coordinates attribute names absent, which is not in the file",
      "/step (2), named by the coordinates attribute, does not fit /astray (2 × 3), so it is not used",
    ]);
  });

  test("a DEPEND_n is not moved to another dimension, nor taken for edges", async () => {
    const flux = { ...gridOf([0, 1], [0, 1], () => 1), attributes: { DEPEND_0: "three", DEPEND_1: "two" } };
    const field = await fieldOf(await writeHdf5("depend.h5", { flux, two: [1, 2], three: [1, 2, 3] }), "/flux");
    expect([axesOf(field), warningsOf(field)]).toEqual([[undefined, "two"], [expect.stringMatching(/DEPEND_0/)]]);
  });

  test.each([
    ["crossed", ["b", "a"], []],
    ["sized", [undefined, "a"], []],
    ["channels", ["a", undefined], []],
    ["short", [undefined, undefined], [/several fit/]],
    ["misfit", [undefined, undefined], [/names absent/, /does not fit/]],
  ])("NeXus axes: %s", async (group, axes, warnings) => {
    const field = await fieldOf(NEXUS, `/${group}/counts`);
    expect([axesOf(field), warningsOf(field)]).toEqual([axes, warnings.map((text) => expect.stringMatching(text))]);
  });
});

describe("guesses", () => {
  test("positions by name alone are a warning, and can be ignored", async () => {
    const [guessed, plain] = await Promise.all([fieldOf(LINKS, "/named"), fieldOf(LINKS, "/named", "guesses")]);
    expect(guessed.notes.filter(({ warning }) => warning)).toMatchObject([{ remedy: "guesses" }]);
    expect([guessed, plain].map(isGeographic)).toEqual([true, false]);
    expect([axesOf(plain), warningsOf(plain)]).toEqual([["lat", "lon"], []]);
  });

  test("ra and dec need no warning, unless they may be in hours or radians", async () => {
    const warningsAt = async (name, ra) =>
      warningsOf(await fieldOf(await writeHdf5(name, { ra, dec: [-1, 1], flux: [1, 2] }), "/flux"));
    expect(await warningsAt("degrees.h5", [10, 300])).toEqual([]);
    expect(await warningsAt("hours.h5", [1, 23])).toEqual([expect.stringMatching(/by name alone/)]);
    expect(warningsOf(await fieldOf(sample("sky.h5"), "/sources"))).toEqual([]);
  });

  test("a CDF's records are not taken for a fixed dimension of their size", async () => {
    const records = { name: "record", record: true };
    const source = await open(await writeHdf5("records.h5", { epoch: [1, 2, 3] }));
    const epoch = { ...source.describe("/epoch"), dims: [records] };
    const shared = async (...dims) => (await neighboursOf(source, { path: "/v", dims }, [3, 3]).shared(epoch))?.dims;
    expect([await shared(records, {}), await shared({}, {})]).toEqual([[0], undefined]);
  });

  test("an unlinked time serves neither another time nor a dataset that names its own", async () => {
    const pair = (attributes) => ({ data: Float64Array.of(1, 2), attributes });
    const dates = pair({ units: "days since 2000-01-01" });
    const file = await writeHdf5("times.h5", {
      time: dates,
      epoch: dates,
      named: pair({ DEPEND_0: "gone" }),
      v: [1, 2],
    });
    const fields = await Promise.all(["/epoch", "/named", "/v"].map((path) => fieldOf(file, path)));
    expect(fields.map(({ dims }) => Boolean(dims[0].coordinate))).toEqual([false, false, true]);
  });

  test("positions in degrees need only a reason, though only their sizes link them", async () => {
    const degrees = (...values) => ({ data: Float64Array.from(values), attributes: { units: "degrees" } });
    const t = gridOf([0, 1, 2], [0, 1], () => 0);
    const file = await writeHdf5("sized.h5", { lon: degrees(1, 2, 3), lat: degrees(3, 4), t });
    const field = await fieldOf(file, "/t");
    expect([axesOf(field), warningsOf(field)]).toEqual([["lat", "lon"], []]);
    expect(axesOf(await fieldOf(file, "/t", "guesses"))).toEqual([undefined, undefined]);
  });
});
