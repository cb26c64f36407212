// Values that are read by our own chunk indexes, against the HDF5 library and against the rule that made them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fc from "fast-check";
import h5wasm from "h5wasm/node";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { MESSAGE } from "../../src/formats/hdf5/structures/object-header.ts";
import { Scratch } from "../../src/model/scratch.ts";
import { countsOf, forEachPosition, product, whole } from "../../src/model/selection.ts";
import { chunkFixture, NEVER_STOPPED, openHdf5, trueValues, writtenCorners } from "../support/chunks.js";
import { scratch as scratchPath } from "../support/files.js";

const FIXTURES = await Promise.all(["older", "newer", "large-indexes"].map(chunkFixture));
afterAll(() => {
  for (const { source } of FIXTURES) source.close();
});

/** Of at most 60 indices, with one of them at `anchor` if there is one. */
const rangeIn = (size, anchor) =>
  fc
    .tuple(
      fc.noBias(fc.nat(size - 1)),
      fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 5 }), fc.noBias(fc.integer({ min: 1, max: size }))),
      fc.nat(29),
      fc.nat(30),
    )
    .map(([anywhere, step, before, after]) => {
      const through = anchor ?? anywhere;
      const start = through - step * Math.min(before, Math.floor(through / step));
      return {
        start,
        step,
        count: (through - start) / step + 1 + Math.min(after, Math.floor((size - 1 - through) / step)),
      };
    });

const selectionIn = (dataset) =>
  fc
    .constantFrom(undefined, ...(writtenCorners(dataset) ?? []))
    .chain((corner) => fc.tuple(...dataset.shape.map((size, dim) => rangeIn(size, corner?.[dim]))));

function usedScratch() {
  const scratch = new Scratch();
  scratch.array(Uint8Array, 2 ** 16).fill(0xa5);
  return scratch.reclaim();
}

describe.each(FIXTURES)("$path", ({ source, datasets }) => {
  test.each(datasets.filter(({ name }) => !name.includes("lzf")))(
    "$name reads alike on both paths",
    async (dataset) => {
      const check = async (selection, reusing) => {
        const scratch = reusing ? usedScratch() : undefined;
        const direct = await source.readDirectly(dataset.path, selection, { ...NEVER_STOPPED, scratch });
        expect(Array.from(direct, Number).join()).toBe(trueValues(dataset, selection).join());
        // The library visits every chunk between the corners of a selection.
        if (product(selection.map(({ count, step }) => (count - 1) * step + 1)) > 2 ** 20) return;
        const library = source.read(dataset.path, selection);
        expect([direct.constructor, direct.join()]).toEqual([library.constructor, library.join()]);
      };
      if (product(dataset.shape) < 2 ** 14) await check(dataset.shape.map(whole), true);
      await fc.assert(fc.asyncProperty(selectionIn(dataset), fc.boolean(), check), { numRuns: 15 });
    },
  );

  test.each(datasets.filter(({ name }) => /sparse|paged|blank/.test(name)))(
    "the written parts of $name and one other value make up any selection",
    async (dataset) => {
      const property = fc.asyncProperty(selectionIn(dataset), async (selection) => {
        const written = await source.written(dataset.path, selection);
        fc.pre(written !== undefined);
        const values = new Map();
        forEachPosition(selection, dataset.shape, (position) => values.set(position));
        for (const part of written.parts) {
          expect(part.map(({ step }) => step)).toEqual(selection.map(({ step }) => step));
          const stored = source.read(dataset.path, part);
          forEachPosition(part, dataset.shape, (position, i) =>
            values.set(position, values.get(position) ? Number.NaN : stored[i]),
          );
        }
        const [rest] = source.read(dataset.path, written.gap);
        expect(product(countsOf(written.gap))).toBe(1);
        expect(Array.from(values.values(), (value) => value ?? rest).join()).toBe(
          trueValues(dataset, selection).join(),
        );
      });
      await fc.assert(property, { numRuns: 15 });
    },
  );
});

test("a filter that we lack leaves the values to the library", () => {
  expect(FIXTURES[0].source.readDirectly("/tree1 sparse lzf", [whole(1), whole(1)], NEVER_STOPPED)).toBeUndefined();
});

test("a dataset that is mostly written is not called sparse", async () => {
  expect(await FIXTURES[0].source.written("/tree1 deep", [7, 6, 11].map(whole))).toBeUndefined();
});

test("the indexes of HDF5 2.0, whose entries are wider, are read", async () => {
  await h5wasm.ready;
  const file = new h5wasm.File(scratchPath("latest.h5"), "w", { libver: "latest" });
  const data = Int32Array.from({ length: 35 }, (_, i) => i * i);
  const forms = {
    single: { chunks: [5, 7] },
    fixed: {},
    extensible: { maxshape: [null, 7] },
    tree: { maxshape: [null, null] },
  };
  for (const [name, form] of Object.entries(forms))
    file.create_dataset({ name, data, shape: [5, 7], chunks: [2, 3], compression: "gzip", ...form });
  file.close();
  const source = await openHdf5(scratchPath("latest.h5"));
  onTestFinished(() => source.close());
  for (const path of source.children("/")) {
    const { file, address } = source.place(path);
    expect(file.header(address).find(MESSAGE.layout).body[0]).toBe(5);
    expect(await source.readDirectly(path, [whole(5), whole(7)], NEVER_STOPPED)).toEqual(data);
  }
});

const SWMR_WRITER = `
  import h5wasm from "h5wasm/node";
  await h5wasm.ready;
  const first = new h5wasm.File(process.argv[1], "w", { libver: "v110" });
  first.create_dataset({ name: "v", data: Float64Array.of(1, 2), shape: [2], maxshape: [null], chunks: [64], compression: "gzip" });
  first.close();
  const file = new h5wasm.File(process.argv[1], "Sa", { libver: "v110" });
  console.log("open");
  process.stdin.on("data", () => {
    file.get("v").resize([4000]);
    file.get("v").write_slice([[1, 4000]], Float64Array.from({ length: 3999 }, (_, i) => Math.sqrt(i)));
    file.flush();
    console.log("grown");
  });`;

test("a chunk that a SWMR writer moves past the old end of the file is found there", async () => {
  const path = scratchPath("growing.h5");
  const writer = spawn(process.execPath, ["--input-type=module", "-e", SWMR_WRITER, path], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  onTestFinished(() => writer.kill());
  await once(writer.stdout, "data");
  const source = await openHdf5(path);
  onTestFinished(() => source.close());
  const read = async () => [...(await source.readDirectly("/v", [whole(2)], NEVER_STOPPED))];
  expect(await read()).toEqual([1, 2]);
  writer.stdin.write("grow\n");
  await once(writer.stdout, "data");
  expect(await read()).toEqual([1, 0]);
});
