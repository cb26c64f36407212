// Assembles the loops that are written as WebAssembly text.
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

const swapped = (_, name) =>
  `i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get ${name}) (local.get ${name})`;

const KERNELS = {
  "src/formats/unpack/kernels.wat": "dist/hdf5/kernels.wasm",
  "src/reader/requests/moments.wat": "dist/moments.wasm",
  "src/reader/requests/totals.wat": "dist/totals.wasm",
};

export async function buildKernels() {
  const assembler = await loadAssembler();
  for (const [source, binary] of Object.entries(KERNELS)) {
    const text = readFileSync(join(root, source), "utf8");
    const spelled = text.replace(/(LOW|HIGH)_(\d+)/g, interleaving).replace(/SWAPPED (\$\w+)/g, swapped);
    const module = assembler.parseWat(source, spelled);
    module.validate();
    writeFileSync(join(root, binary), module.toBinary({}).buffer);
  }
}
