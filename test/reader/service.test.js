import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { SeriesReducer } from "../../src/reader/requests/series-reducer.ts";
import { ReaderService } from "../../src/reader/service/service.ts";
import { fixture, sample, scratch } from "../support/files.js";
import { readerOf } from "../support/plot.js";

test("only granted files and well-formed requests are served", async () => {
  const answers = [];
  const service = new ReaderService();
  await service.receive({ type: "request", id: 1, file: 7, method: "summary", params: {} }, (answer) =>
    answers.push(answer),
  );
  await service.receive({ type: "request", id: 2, file: 7, method: "constructor" }, (answer) => answers.push(answer));
  expect(answers).toEqual([{ type: "error", id: 1, message: "the file is not open" }]);
  await expect(readerOf(fixture("netcdf/cf.nc"))("children", { path: 5 })).rejects.toThrow(/expected string/);
});

const CONVERSION = { output: 0, addresses: [], to: "netcdf-cdf5", existing: "overwrite", raw: false };

/** The service's last answer to one request. */
async function answerTo(service, file, method, params = {}) {
  let last;
  await service.receive({ type: "request", id: 1, file, method, params }, (answer) => {
    last = answer;
  });
  return last;
}

test("a request that overtakes its grants waits for them, be they of a file or of an output", async () => {
  const output = scratch("overtaken.nc");
  const inTransit = [
    () => service.grant({ id: 1, path: fixture("netcdf/cf.nc") }),
    () => service.grantOutput(0, output),
  ];
  const service = new ReaderService(async () => {
    await setImmediate();
    inTransit.shift()();
  });
  expect(await answerTo(service, 1, "convert", CONVERSION)).toMatchObject({ type: "result" });
  expect(readFileSync(output, "latin1").slice(0, 4)).toBe("CDF\x05");
  await service.revoke(1);
});

test("a number that was never granted is refused after one question, and a granted one needs none", async () => {
  const catchUp = vi.fn(async () => undefined);
  const service = new ReaderService(catchUp);
  service.grant({ id: 1, path: fixture("netcdf/cf.nc") });
  expect(await answerTo(service, 1, "summary")).toMatchObject({ type: "result" });
  expect(catchUp).toHaveBeenCalledTimes(0);
  expect(await answerTo(service, 2, "summary")).toMatchObject({ message: "the file is not open" });
  expect(catchUp).toHaveBeenCalledTimes(1);
  expect(await answerTo(service, 1, "convert", CONVERSION)).toMatchObject({
    message: "no place was chosen to write to",
  });
  expect(catchUp).toHaveBeenCalledTimes(2);
  await service.revoke(1);
});

test("a cancelled request is dropped", async () => {
  const answers = [];
  const service = new ReaderService();
  service.grant({ id: 1, path: fixture("netcdf/cf.nc") });
  const served = service.receive({ type: "request", id: 1, file: 1, method: "summary", params: {} }, (answer) =>
    answers.push(answer),
  );
  await Promise.all([served, service.receive({ type: "cancel", id: 1 })]);
  expect(answers).toEqual([{ type: "error", id: 1, message: "cancelled" }]);
  await service.revoke(1);
});

test("search finds names in groups that were never opened", async () => {
  const reader = readerOf(sample("detector.h5"));
  const paths = [];
  for (let from = 0; from !== undefined; ) {
    const { matches, next } = await reader("search", { text: "COUNTS", from });
    paths.push(...matches.map(({ path }) => path));
    from = next;
  }
  expect(paths).toEqual(["/entry/scan/counts", "/entry/scan/counts_errors"]);
});

test("a reduced series keeps each bucket's lowest and highest value, in order", () => {
  const value = fc.oneof({ weight: 9, arbitrary: fc.integer() }, { weight: 1, arbitrary: fc.constant(Number.NaN) });
  fc.assert(
    fc.property(fc.array(value, { maxLength: 400, size: "max" }), fc.integer({ min: 1, max: 50 }), (values, size) => {
      const reducer = new SeriesReducer();
      for (const [i, y] of values.entries()) reducer.add(i, y, i, Math.floor(i / size));
      const { y, position } = reducer.finish();
      for (let start = 0; start < values.length; start += size) {
        const all = values.slice(start, start + size).filter(Number.isFinite);
        const kept = y.filter(
          (height, i) => Number.isFinite(height) && position[i] >= start && position[i] < start + size,
        );
        expect([Math.min(...kept), Math.max(...kept)]).toEqual([Math.min(...all), Math.max(...all)]);
        expect(kept.length).toBeLessThanOrEqual(4);
      }
      expect([...position]).toEqual([...position].sort((a, b) => a - b));
    }),
  );
});
