// The pool of workers, and what they do to a chunk.
import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { root } from "../../build/steps/paths.js";
import { openSource } from "../../src/formats/open.ts";
import { fastestInflate, inflateByCopy } from "../../src/formats/unpack/inflate.ts";
import { Pool, pool as sharedPool } from "../../src/formats/unpack/pool.ts";
import { DataError } from "../../src/model/errors.ts";
import { single, whole } from "../../src/model/selection.ts";
import { chunkFixture, NEVER_STOPPED, openHdf5 } from "../support/chunks.js";
import { open, scratchFile, upTo, writeHdf5 } from "../support/files.js";

test("this runtime inflates in place", () => expect(fastestInflate()).not.toBe(inflateByCopy));

test.each([
  ["in place", fastestInflate()],
  ["by a copy", inflateByCopy],
])("inflating %s tells a sound stream from one that is cut, changed or too long", (_, inflate) => {
  const property = fc.property(fc.uint8Array({ minLength: 2, max: 5, size: "large" }), fc.nat(), (bytes, at) => {
    const [packed, target] = [deflateSync(bytes), new Uint8Array(bytes.length + 1)];
    expect(inflate(packed.subarray(0, at % packed.length), target)).toBe(-1);
    expect(inflate(packed.with(-1, packed.at(-1) ^ 1), target)).toBe(-1);
    expect(inflate(packed, target.subarray(2))).toBe(bytes.length - 1);
    expect([inflate(packed, target.fill(9)), target.slice(0, -1)]).toEqual([bytes.length, bytes]);
  });
  fc.assert(property, { numRuns: 50 });
});

test("a changed byte in a chunk with a checksum is an error", async () => {
  const { path, source, datasets } = await chunkFixture("newer");
  for (const dataset of datasets.filter(({ name }) => /^single .*(gzip|fletcher32)/.test(name))) {
    const { file, address } = source.place(dataset.path);
    const { index } = file.dataset(address, dataset.path);
    const bytes = readFileSync(path);
    bytes[index.address + (index.only.bytes >> 1)] ^= 4;
    const changed = await openHdf5(scratchFile("changed.h5", bytes));
    await expect(changed.readDirectly(dataset.path, [single(0), single(0)], NEVER_STOPPED)).rejects.toThrow(/damaged/);
    changed.close();
  }
  source.close();
});

describe("a pool", () => {
  const COUNT = 2 ** 20;
  const bytes = new Uint8Array(COUNT).map((_, i) => i % 251);
  const packed = deflateSync(bytes);
  const descriptor = openSync(scratchFile("chunk", packed), "r");
  afterAll(() => closeSync(descriptor));

  function newPool(...options) {
    const pool = new Pool(...options);
    onTestFinished(() => pool.restIfIdle());
    return pool;
  }

  /** The element at `index` of the one chunk. */
  async function elementAt(pool, index, { length = packed.length, check = () => undefined } = {}) {
    const packing = { shape: [COUNT], elementBytes: 1, steps: ["gzip"] };
    const chunks = [{ place: [0], offset: 0, bytes: length, skipped: 0 }];
    let element;
    const take = (result) => ([element] = result);
    await pool.run({ job: { descriptor, packing, selection: [single(index)], chunks }, check, take });
    return element;
  }

  const elementsOf = (pool, count) => Promise.all(upTo(count).map((i) => elementAt(pool, i)));

  async function startedPool() {
    const pool = newPool(2);
    await elementsOf(pool, 20);
    await expect.poll(() => pool.readyWorkers).toBe(2);
    return pool;
  }

  test("starts no worker for a little work", async () => {
    const pool = newPool(2);
    expect([await elementsOf(pool, 8), pool.members]).toEqual([upTo(8), []]);
  });

  test("leaves the work to its workers once they are ready, and goes on after a rest", async () => {
    const pool = await startedPool();
    const runHere = vi.spyOn(pool, "runHere");
    expect([await elementsOf(pool, 60), runHere.mock.calls.length]).toEqual([upTo(60), 0]);
    pool.restIfIdle();
    expect([pool.readyWorkers, await elementsOf(pool, 2)]).toEqual([0, upTo(2)]);
  });

  test("reports a damaged chunk as the file's fault, and to its own job alone", async () => {
    const pool = await startedPool();
    const [bad, good] = await Promise.allSettled([elementAt(pool, 1, { length: 100 }), elementAt(pool, 2)]);
    expect([bad.reason instanceof DataError, good.value]).toEqual([true, 2]);
  });

  test("finishes the jobs of a worker that is lost", async () => {
    const pool = await startedPool();
    const elements = elementsOf(pool, 60);
    await Promise.all(pool.members.map(({ worker }) => worker.terminate()));
    expect(await elements).toEqual(upTo(60));
  });

  test("does the work itself where no worker can start", async () => {
    const pool = newPool(2, scratchFile("broken.cjs", "throw new Error()"));
    expect(await elementsOf(pool, 40)).toEqual(upTo(40));
    await expect.poll(() => pool.members).toEqual([]);
    expect(await elementsOf(pool, 40)).toEqual(upTo(40));
  });
});

describe("a large compressed dataset", async () => {
  const shape = [48, 512, 512];
  const data = new Int32Array(48 * 512 * 512).map((_, i) => i >> 6);
  const path = await writeHdf5("frames.h5", { v: { data, shape, chunks: [1, 500, 300], compression: "gzip" } });

  test("is read exactly, before the workers are ready and after", async () => {
    for (let round = 0; round < 3; round++) {
      const values = await (await open(path)).read("/v", shape.map(whole));
      expect(Buffer.from(values.buffer).equals(Buffer.from(data.buffer))).toBe(true);
    }
  });

  test.each([
    ["cancelled", (_, controller) => controller.abort(new Error("enough")), "enough"],
    ["closed", (source) => source.close(), "the file was closed"],
  ])("stops being read once it is %s", async (_, stop, message) => {
    const [source, controller] = [await openSource(path), new AbortController()];
    const run = vi.spyOn(sharedPool, "run").mockImplementation((errand) => {
      if (run.mock.calls.length === 3) stop(source, controller);
      return Pool.prototype.run.call(sharedPool, errand);
    });
    onTestFinished(() => [run.mockRestore(), source.close()]);
    await expect(source.read("/v", shape.map(whole), { signal: controller.signal })).rejects.toThrow(message);
    expect(run).toHaveBeenCalledTimes(3);
  });

  test("leaves no worker to keep the command line from ending", () => {
    const args = [join(root, "bin/isopleth.js"), "read", path, "/v[:,0,0]", "--json"];
    const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8", timeout: 9000 });
    expect([status, JSON.parse(stdout).values]).toEqual([0, upTo(48).map((frame) => frame * 4096)]);
  });
});
