import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { describedBy, restatedBy } from "../../src/conventions/core/convention.ts";
import { describeField } from "../../src/conventions/field.ts";
import { CONVENTIONS } from "../../src/conventions/list.ts";
import { neighboursOf, openVariable } from "../../src/conventions/open.ts";
import { openSource } from "../../src/formats/open.ts";
import { DataError } from "../../src/model/errors.ts";
import { ignoring } from "../../src/model/ignoring.ts";
import { forwardingTo } from "../../src/model/source.ts";
import { walk } from "../../src/model/walk.ts";
import { fixture, open, sample, writeHdf5 } from "../support/files.js";

const FILES = [
  ...["conventions", "mappings", "radar", "sky", "sphere", "winds"].flatMap((folder) =>
    readdirSync(fixture(folder))
      .filter((name) => /\.(nc|h5)$/.test(name))
      .map((name) => join(folder, name)),
  ),
  "cdf/istp.cdf",
];
const CASES = [...FILES.map((name) => [name, fixture(name)]), ["detector.h5", sample("detector.h5")]];

/** The elements of a typed array cannot be frozen. */
function frozen(value) {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  for (const member of Object.values(value)) frozen(member);
  return Object.freeze(value);
}

const ON_FROZEN_INPUT = CONVENTIONS.map(({ restate, describe }) => ({
  restate: restate && ((dataset, source) => restate(frozen(dataset), source)),
  describe: describe && ((field, neighbours) => describe(frozen(field), neighbours)),
}));

const datasetsOf = (source) =>
  [...walk(source, "/", 16)].map(({ entry }) => entry).filter(({ kind, shape }) => kind === "dataset" && shape);

describe.each(CASES)("%s", (_name, file) => {
  test("no convention changes what it is given", async () => {
    const opened = await open(file);
    for (const source of [opened, ignoring(opened, ["guesses", "positions"])])
      for (const { path } of datasetsOf(source)) {
        const variable = await openVariable(source, { path });
        expect(await restatedBy(ON_FROZEN_INPUT, source, source.describe(path))).toEqual(variable.dataset);
        const neighbours = neighboursOf(source, variable.dataset, variable.quantity.shape);
        const { dims, auxiliary, notes } = await describedBy(ON_FROZEN_INPUT, variable, neighbours);
        expect(await describeField(source, path)).toMatchObject({ dims, auxiliary, notes });
      }
  });

  test("every field has its geometry, and can pass between processes", async () => {
    const source = await open(file);
    for (const { path } of datasetsOf(source))
      for (const raw of [false, true]) {
        const field = structuredClone(await describeField(source, path, raw));
        for (const { geometry } of [field, field.unfolded ?? field]) expect(geometry.kind).toBeDefined();
      }
  });
});

describe("a read that a convention needs", () => {
  const failingWith = (source, error) => forwardingTo(source, { read: () => Promise.reject(error) });
  const cancelled = new Error("cancelled");

  /** NWB's data × channel_conversion, where the factors must be read. */
  async function withChannels(name, check) {
    const data = { data: Int16Array.of(1, 1), shape: [1, 2], attributes: { conversion: 1, unit: "V" } };
    const source = await openSource(await writeHdf5(name, { data, channel_conversion: [2, 3] }));
    await check(source);
    const variable = await openVariable(source, { path: "/data" });
    expect([...(await variable.numbers())]).toEqual([2, 3]);
    source.close();
  }

  test("passes its cancellation on, and is tried again", () =>
    withChannels("cancelled.h5", (source) =>
      expect(describeField(failingWith(source, cancelled), "/data")).rejects.toBe(cancelled),
    ));

  test("gives a warning where it fails, and is tried again", () =>
    withChannels("failed.h5", async (source) => {
      const { notes } = await describeField(failingWith(source, new DataError("unreadable")), "/data");
      expect(notes).toContainEqual(
        expect.objectContaining({ warning: true, text: expect.stringContaining("shown as stored") }),
      );
    }));
});
