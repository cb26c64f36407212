// Assembles the loops that unshuffle chunks into dist/hdf5/kernels.wasm.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import loadAssembler from "wabt";
import { root } from "./paths.js";

/** The instruction that interleaves one half of two vectors. */
function interleaving(_, half, bits) {
  const width = bits / 8;
  const bytes = Array.from({ length: 16 }, (_, byte) => {
    const lane = Math.floor(byte / width);
    return (lane % 2) * 16 + (half === "HIGH" ? 8 : 0) + (lane >> 1) * width + (byte % width);
  });
  return `i8x16.shuffle ${bytes.join(" ")}`;
}

export async function buildKernels() {
  const text = readFileSync(join(root, "src/formats/unpack/kernels.wat"), "utf8");
  const module = (await loadAssembler()).parseWat("kernels.wat", text.replace(/(LOW|HIGH)_(\d+)/g, interleaving));
  module.validate();
  writeFileSync(join(root, "dist/hdf5/kernels.wasm"), module.toBinary({}).buffer);
}
