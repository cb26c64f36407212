// The adapter between a blocking file and an asynchronous source.
import { expect, test, vi } from "vitest";
import { LocalSource } from "../../src/formats/read/local-source.ts";
import { DataError } from "../../src/model/errors.ts";
import { countsOf, forEachPosition, product, single, whole } from "../../src/model/selection.ts";
import { upTo } from "../support/files.js";

/** One dataset, whose elements are their own flat positions; a member of one is that and its negative. */
function counting(shape, chunks) {
  const node = { kind: "dataset", path: "/v", shape, chunks };
  return {
    entry: () => node,
    describe: () => node,
    read: vi.fn((_, selection, member) => {
      const values = new Int32Array(product(countsOf(selection)));
      forEachPosition(selection, shape, (position, ordinal) => {
        values[ordinal] = position;
      });
      return member ? [...values].flatMap((value) => [value, -value]) : values;
    }),
    batch: vi.fn((calls) => calls()),
    close: vi.fn(),
  };
}

const STACK = [6, 2048, 2048];
const FRAME = [1, 2048, 2048];

test.each([
  ["chunked", FRAME],
  ["plain", undefined],
])("a large %s read stops at the piece in which it is cancelled", async (_, chunks) => {
  const file = counting(STACK, chunks);
  const controller = new AbortController();
  file.read.mockImplementation(() => {
    if (file.read.mock.calls.length === 2) controller.abort(new Error("enough"));
    return new Uint8Array(product(FRAME));
  });
  const reading = new LocalSource(file).read("/v", STACK.map(whole), { signal: controller.signal });
  await expect(reading).rejects.toThrow("enough");
  expect(file.read).toHaveBeenCalledTimes(2);
});

test("pieces that follow the chunks join to the selection, also with several values for an element", async () => {
  const file = counting([3, 4096, 4096], [1, 2048, 2048]);
  const source = new LocalSource(file);
  const selection = [whole(3), { start: 2047, count: 2, step: 1 }, { start: 1, count: 3, step: 2000 }];
  const expected = upTo(3).flatMap((frame) =>
    [2047, 2048].flatMap((row) => [1, 2001, 4001].map((column) => (frame * 4096 + row) * 4096 + column)),
  );
  expect([...(await source.read("/v", selection))]).toEqual(expected);
  expect(file.read).toHaveBeenCalledTimes(12);
  expect(await source.read("/v", selection, { member: [0] })).toEqual(expected.flatMap((value) => [value, -value]));
});

test("reads that wait together share batches, and one's fault or cancellation is not another's", async () => {
  const file = counting([1000]);
  const source = new LocalSource(file);
  file.read.mockImplementationOnce(() => {
    throw new DataError("a bad chunk");
  });
  const signals = [undefined, AbortSignal.abort(new Error("enough"))];
  const [faulty, cancelled, ...others] = await Promise.allSettled(
    upTo(200).map((i) => source.read("/v", [single(i)], { signal: signals[i] })),
  );
  expect([faulty.reason.message, cancelled.reason.message]).toEqual(["a bad chunk", "enough"]);
  expect(others.map(({ value }) => value[0])).toEqual(upTo(200).slice(2));
  expect(file.read).toHaveBeenCalledTimes(199);
  expect(file.batch.mock.calls.length).toBeLessThan(50);
});

test("a read that waits while the file is closed never reaches it, and is no fault of the data", async () => {
  const file = counting([4]);
  const source = new LocalSource(file);
  const reading = source.read("/v", [whole(4)]).catch((error) => error);
  source.close();
  source.close();
  expect(await reading).toMatchObject({ message: "the file was closed" });
  expect(await reading).not.toBeInstanceOf(DataError);
  expect(() => source.describe("/v")).toThrow("closed");
  expect([file.read.mock.calls.length, file.close.mock.calls.length]).toEqual([0, 1]);
});

test("a crash is a fault of the data only for the request that caused it", async () => {
  const file = counting([4]);
  file.read.mockImplementation(() => {
    file.spent = true;
    throw new DataError("it crashed");
  });
  const source = new LocalSource(file);
  const [culprit, bystander] = upTo(2).map(() => new AbortController().signal);
  const outcomes = await Promise.allSettled(
    [culprit, bystander, culprit].map((signal) => source.read("/v", [whole(4)], { signal })),
  );
  expect(outcomes.map(({ reason }) => reason instanceof DataError)).toEqual([true, false, true]);
});
