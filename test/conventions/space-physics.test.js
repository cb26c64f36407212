// Times and energy tables of ISTP files that need more than a DEPEND_n of the right length.
import { describe, expect, test } from "vitest";
import { describeField } from "../../src/conventions/field.ts";
import { indexTexts } from "../../src/plot/data/subject/index-texts.ts";
import { converted } from "../support/content.js";
import { array, writeFile } from "../support/conventions.js";
import { open, scratch } from "../support/files.js";
import { plotter, readerOf } from "../support/plot.js";

const EPOCH = { class: "time", kind: "epoch" };
/** Milliseconds from the year 0 to 1970. */
const UNIX_EPOCH = 62_167_219_200_000;
const VIRTUAL = { VIRTUAL: "TRUE", FUNCT: "comp_themis_epoch", COMPONENT_0: "epoch0", COMPONENT_1: "time" };

let files = 0;
const cdfOf = (...datasets) => writeFile(scratch(`istp-${files++}.cdf`), { format: "cdf3", datasets });
const fieldOf = async (file) => describeField(await open(file), "/flux");
const warningsOf = (field) =>
  [field, field.dims[0].coordinate]
    .flatMap((noted) => noted?.notes ?? [])
    .filter(({ warning }) => warning)
    .map(({ text }) => text);

describe("seconds in place of an epoch", () => {
  const seconds = (first, UNITS = "sec") => array("/time", { record: 3 }, (i) => first + 60.25 * i, { UNITS });
  const base = (date) => array("/epoch0", {}, [UNIX_EPOCH + Date.parse(date)], {}, EPOCH);
  const epoch = (facts = VIRTUAL) => array("/epoch", { record: 0 }, [], facts, EPOCH);
  const flux = (facts) => array("/flux", { record: 3 }, (i) => i, facts);
  const datesOf = async (file, count = 2) =>
    indexTexts(readerOf(file), await fieldOf(file), 0, { start: 0, count, step: 1 });
  const JULY = Date.parse("2016-07-23T00:00Z") / 1000;

  test.each([
    ["a virtual epoch", [flux({ DEPEND_0: "epoch" }), epoch(), base("1970-01-01"), seconds(JULY)]],
    ["its own base date", [flux({ DEPEND_0: "epoch" }), epoch(), base("2016-07-22"), seconds(86_400)]],
    ["no base date", [flux({ DEPEND_0: "epoch", DEPEND_TIME: "time" }), epoch(), seconds(JULY)]],
    ["DEPEND_TIME alone", [flux({ DEPEND_TIME: "time" }), seconds(JULY)]],
    ["DEPEND_EPOCH0", [flux({ DEPEND_TIME: "time", DEPEND_EPOCH0: "epoch0" }), base("2016-07-23"), seconds(0)]],
  ])("with %s, they are dates, also after conversion", async (_, datasets) => {
    const file = await cdfOf(...datasets);
    expect(await datesOf(file)).toEqual(["2016-07-23 00:00", "2016-07-23 00:01:00.250"]);
    expect(warningsOf(await fieldOf(file))).toEqual([]);
    for (const extension of ["nc", "cdf", "h5"]) {
      const copy = await converted(file, `istp-${files++}.${extension}`, {
        addresses: ["/flux[1:]"],
      });
      expect(await datesOf(copy, 1)).toEqual(["2016-07-23 00:01:00.250"]);
    }
  });

  test.each([
    [/since when/, [flux({ DEPEND_TIME: "time" }), seconds(500)]],
    [/not seconds/, [flux({ DEPEND_TIME: "time" }), seconds(JULY, "ms")]],
    [/add_51s cannot/, [flux({ DEPEND_0: "epoch" }), epoch({ FUNCT: "add_51s" })]],
  ])("there are no dates, with the warning %s", async (warning, datasets) => {
    const field = await fieldOf(await cdfOf(...datasets));
    expect([field.dims[0].coordinate?.time, warningsOf(field)]).toEqual([undefined, [expect.stringMatching(warning)]]);
  });
});

describe("energies that depend on the look direction", () => {
  const energyAt = ({ record = 0, look, channel }) => 10 * 2 ** channel * (1 + look / 10) + record / 100;
  function spectra(sizes, tableDims, tableRecords = sizes.record) {
    const dims = Object.fromEntries(tableDims.map((name) => [name, name === "record" ? tableRecords : sizes[name]]));
    const indicesAt = (i) =>
      Object.fromEntries(
        tableDims.map((name, at) => [
          name,
          Math.floor(
            i /
              Object.values(dims)
                .slice(at + 1)
                .reduce((a, b) => a * b, 1),
          ) % dims[name],
        ]),
      );
    const unnamed = ({ dims, ...dataset }) => ({ ...dataset, dims: dims.map((dim) => (dim.record ? dim : {})) });
    const by = `DEPEND_${Object.keys(sizes).indexOf("channel")}`;
    return cdfOf(
      array("/epoch", { record: sizes.record }, (i) => UNIX_EPOCH + 1000 * i, {}, EPOCH),
      unnamed(array("/energy", dims, (i) => energyAt(indicesAt(i)), { UNITS: "keV" })),
      unnamed(array("/flux", sizes, (i) => i + 1, { DEPEND_0: "epoch", [by]: "energy", DISPLAY_TYPE: "spectrogram" })),
    );
  }

  test.each([
    [{ record: 5, look: 3, channel: 8 }, ["record", "look", "channel"]],
    [{ record: 5, look: 3, channel: 8 }, ["record", "look", "channel"], 1],
    [{ record: 5, channel: 8, look: 3 }, ["record", "channel", "look"]],
    [{ record: 5, look: 3, channel: 8 }, ["look", "channel"]],
    [{ record: 5, look: 3, channel: 8 }, ["channel", "look"]],
    [{ record: 8, look: 8, channel: 8 }, ["look", "channel"]],
    [{ record: 8, channel: 8, look: 8 }, ["record", "channel", "look"]],
  ])("data over %j take the energies of their direction from a table over %j", async (sizes, tableDims, records) => {
    const index = Object.keys(sizes).map((name) => (name === "look" ? 2 : ":"));
    const file = await spectra(sizes, tableDims, records);
    const axesOf = async (path, address) => (await plotter(path)(address)).scene.fields[0];
    const { x, y } = await axesOf(file, `/flux[${index}]`);
    const record = tableDims.includes("record") && records !== 1 ? sizes.record - 1 : 0;
    expect([x.role, y.units, y.log]).toEqual(["time", "keV", true]);
    expect(y.extent).toEqual([energyAt({ look: 2, channel: 0 }), energyAt({ record, look: 2, channel: 7 })]);
    const cut = Object.keys(sizes).map((name) => ({ record: ":", look: 2, channel: "1:4" })[name]);
    for (const extension of ["cdf", "nc"]) {
      const addresses = [`/flux[${cut}]`];
      const copy = await converted(file, `istp-${files++}.${extension}`, { addresses });
      const kept = [energyAt({ look: 2, channel: 1 }), energyAt({ record, look: 2, channel: 3 })];
      expect((await axesOf(copy, "/flux")).y.extent).toEqual(kept);
    }
  });
});
