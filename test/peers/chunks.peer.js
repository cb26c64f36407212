// Every plain dataset of the real HDF5 files in ../shared is read by our own chunk index and by the HDF5 library.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../build/steps/paths.js";
import { HDF5_SIGNATURE } from "../../src/formats/hdf5/structures/signature.ts";
import { unlessFaulty } from "../../src/model/errors.ts";
import { piecesOf } from "../../src/model/pieces.ts";
import { whole } from "../../src/model/selection.ts";
import { walk } from "../../src/model/walk.ts";
import { NEVER_STOPPED, openHdf5 } from "../support/chunks.js";

const SHARED = join(root, "../shared");
const MAX_PIECES = 64;

const FILES = (existsSync(SHARED) ? readdirSync(SHARED, { recursive: true }) : []).filter(
  (name) =>
    statSync(join(SHARED, name)).isFile() && readFileSync(join(SHARED, name)).includes(HDF5_SIGNATURE, "latin1"),
);

const bytesOf = (values) =>
  values && Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString("base64");

test.each(FILES)("%s reads alike on both paths, or fails on both", async (name) => {
  const source = await unlessFaulty(() => openHdf5(join(SHARED, name)));
  for (const { entry } of source ? walk(source, "/") : []) {
    if (entry.kind !== "dataset" || !entry.shape) continue;
    let pieces = 0;
    for (const part of piecesOf(unlessFaulty(() => source.describe(entry.path)) ?? {}, entry.shape.map(whole))) {
      const direct = source.readDirectly(entry.path, part, NEVER_STOPPED);
      if (!direct || ++pieces > MAX_PIECES) break;
      const [ours, theirs] = [await unlessFaulty(() => direct), unlessFaulty(() => source.read(entry.path, part))];
      const summary = (values) => values?.constructor.name ?? "a fault";
      expect.soft([summary(ours), bytesOf(ours) === bytesOf(theirs)], entry.path).toEqual([summary(theirs), true]);
    }
  }
  source?.close();
});
