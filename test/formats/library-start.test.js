import { renameSync } from "node:fs";
import h5wasm from "h5wasm/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { Engine } from "../../src/formats/hdf5/engine.ts";
import { openSource } from "../../src/formats/open.ts";
import { whole } from "../../src/model/selection.ts";
import { scratch } from "../support/files.js";

async function written(name, word) {
  await h5wasm.ready;
  const file = new h5wasm.File(scratch(name), "w");
  file.create_dataset({ name: "numbers", data: Float32Array.of(1, 2) });
  file.create_dataset({ name: "words", data: [word] });
  file.close();
  return scratch(name);
}

async function opened(path) {
  const source = await openSource(path);
  onTestFinished(() => source.close());
  return source;
}

test("the HDF5 library starts only for values that need it", async () => {
  const path = await written("lazy.h5", "one");
  const start = vi.spyOn(Engine.prototype, "start");
  const source = await opened(path);
  expect(source.describe("/words").shape).toEqual([1]);
  expect(await source.read("/numbers", [whole(2)])).toEqual(Float32Array.of(1, 2));
  expect(start).not.toHaveBeenCalled();
  expect(await source.read("/words", [whole(1)])).toEqual(["one"]);
  expect(start).toHaveBeenCalled();
});

test("a file that took the name of an open one is not read in its place", async () => {
  const [path, other] = [await written("first.h5", "one"), await written("second.h5", "two")];
  const source = await opened(path);
  renameSync(other, path);
  await expect(source.read("/words", [whole(1)])).rejects.toThrow(/replaced or deleted; open it again/);
});
