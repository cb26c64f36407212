// Reads that are cancelled, late or out of order.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { openNumbers } from "../../src/compute/open.ts";
import { describeField } from "../../src/conventions/field.ts";
import { compareSources } from "../../src/convert/compare.ts";
import { convert } from "../../src/convert/convert.ts";
import { Hdf5Source } from "../../src/formats/hdf5/hdf5-source.ts";
import { InputFile } from "../../src/formats/io/input-file.ts";
import { MergedSource } from "../../src/formats/merged-source.ts";
import { whole } from "../../src/model/selection.ts";
import { cancelledBy } from "../../src/model/source.ts";
import { walk } from "../../src/model/walk.ts";
import { handle } from "../../src/reader/requests/handlers.ts";
import { Task } from "../../src/reader/requests/task.ts";
import { ReaderService } from "../../src/reader/service/service.ts";
import { fixture, open, sample, scratch, upTo, writeHdf5 } from "../support/files.js";
import { lateSource } from "../support/late-source.js";

const checkpoint = async () => undefined;
const datasetsIn = (source) =>
  [...walk(source, "/")].filter(({ entry }) => entry.kind === "dataset").map(({ entry }) => entry.path);

afterEach(() => vi.restoreAllMocks());

describe("in the service", () => {
  const COUNT = 2 ** 20;
  const slice = { address: { path: "/v" }, raw: false, selection: [whole(COUNT)] };
  const indices = Float64Array.from(upTo(100), (i) => 10_000 * i);
  const REQUESTS = { gather: { slice, dim: 0, indices }, data: slice };
  let written;

  /** Calls `interrupt` during the second of a request's reads. */
  async function interrupted(method, interrupt) {
    written ??= await writeHdf5("long.h5", { v: { data: new Float32Array(COUNT).map((_, i) => i) } });
    const service = new ReaderService();
    service.grant({ id: 1, path: written });
    const { readInto } = InputFile.prototype;
    const started = vi.spyOn(Hdf5Source.prototype, "readDirectly");
    let [reads, answer] = [0, undefined];
    vi.spyOn(InputFile.prototype, "readInto").mockImplementation(function (...request) {
      readInto.apply(this, request);
      if (started.mock.calls.length && ++reads === 2) interrupt(service);
    });
    await service.receive({ type: "request", id: 1, file: 1, method, params: REQUESTS[method] }, (message) => {
      answer = message;
    });
    await service.revoke(1);
    return { reads, answer };
  }

  test.each(Object.keys(REQUESTS))("a cancelled %s request reads no more", async (method) => {
    const cancel = (service) => service.receive({ type: "cancel", id: 1 });
    expect(await interrupted(method, cancel)).toMatchObject({ reads: 2, answer: { message: "cancelled" } });
  });

  test("a revoked file is read no more", async () => {
    const outcome = await interrupted("gather", (service) => service.revoke(1));
    expect(outcome).toMatchObject({ reads: 2, answer: { message: "cancelled" } });
  });

  test("a request finishes on a file that is reopened meanwhile", async () => {
    const { reads, answer } = await interrupted("gather", (service) => service.receive({ type: "reopen", file: 1 }));
    expect([reads, [...answer.result]]).toEqual([100, [...indices]]);
  });
});

const FILES = [
  fixture("netcdf/cf.nc"),
  fixture("radar/odim.h5"),
  fixture("radar/cfradial.nc"),
  fixture("conventions/dates.nc"),
  fixture("conventions/scalings.h5"),
  fixture("mappings/gdal-turned.nc"),
  sample("detector.h5"),
];

describe.each(FILES.map((path) => [basename(path), path]))("%s", (_, path) => {
  test("has the same fields from a late source, all asked for at once", async () => {
    const source = await open(path);
    const fieldsOf = (from) => Promise.allSettled(datasetsIn(source).map((at) => describeField(from, at)));
    expect(await fieldsOf(lateSource(source))).toEqual(await fieldsOf(source));
  });

  test("has the same fields after requests for them were cancelled", async () => {
    const source = await open(path);
    const late = lateSource(source);
    const cancelled = cancelledBy(late, AbortSignal.abort(new Error("cancelled")));
    const fieldsOf = (from) => Promise.allSettled(datasetsIn(source).map((at) => describeField(from, at)));
    const expected = await fieldsOf(source);
    const [stopped, beside] = await Promise.all([fieldsOf(cancelled), fieldsOf(late)]);
    expect([beside, await fieldsOf(late)]).toEqual([expected, expected]);
    for (const [i, outcome] of stopped.entries())
      if (outcome.reason?.message !== "cancelled") expect(outcome).toEqual(expected[i]);
  });
});

describe("a late source", () => {
  const pair = async () => [
    await open(await writeHdf5("a.h5", { t: [5, 7, 9], u: [1, 2, 3] })),
    await open(await writeHdf5("b.h5", { t: [1, 2, 3], u: [0, 4, 3] })),
  ];
  let opened;

  test("gives the same computed values", async () => {
    opened ??= await pair();
    const late = opened.map(lateSource);
    const recipe = { by: "formula", text: "10*f + u", parameters: [], of: { by: "difference" } };
    const values = await openNumbers({ source: new MergedSource(late), pair: late }, { path: "/t", recipe }, false);
    expect([...(await values.numbers([whole(3)]))]).toEqual([41, 48, 60]);
    expect(late[0].overtaken).toBe(true);
  });

  test("gives gathered values their places", async () => {
    const source = lateSource(await open(await writeHdf5("ramp.h5", { v: upTo(50_000) })));
    const indices = Float64Array.of(49_999, 3, 20_000, 10_000, 3, 30_000);
    const slice = { address: { path: "/v" }, raw: false, selection: [whole(50_000)] };
    const caller = { files: { source }, task: new Task(() => undefined) };
    expect(await handle("gather", { slice, dim: 0, indices }, caller)).toEqual(indices);
    expect(source.overtaken).toBe(true);
  });

  test("gives the same differences", async () => {
    opened ??= await pair();
    const differences = await compareSources(...opened.map(lateSource), { tolerance: 0, checkpoint });
    expect(differences).toMatchObject([
      { path: "/t", values: { count: 3, largest: 6, at: [2] } },
      { path: "/u", values: { count: 2, largest: 2, at: [1] } },
    ]);
  });

  test.each(["hdf5", "netcdf4", "netcdf-cdf5", "cdf3", "csv", "npy"])("is converted to the same %s", async (to) => {
    const input = sample("climate.nc");
    const source = await open(input);
    const bytesFrom = async (from, name) => {
      await convert(from, input, scratch(name), { addresses: ["/temperature[1,::-3,2:20]"], to, checkpoint });
      return readFileSync(scratch(name));
    };
    const expected = await bytesFrom(source, `prompt.${to}`);
    expect((await bytesFrom(lateSource(source), `late.${to}`)).equals(expected)).toBe(true);
  });
});
