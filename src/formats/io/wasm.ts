import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../package-root.ts";

/** Node's types leave WebAssembly out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

export interface WasmMemory {
  buffer: ArrayBuffer;
  grow(pages: number): void;
}

export const WASM_PAGE_BYTES = 2 ** 16;

/** Compiles one of the modules that build/steps/kernels.js assembles. Each call of the result gives it new memory. */
export function kernelsIn<Exports>(...path: string[]): () => Exports {
  const module = new WebAssembly.Module(readFileSync(join(PACKAGE_ROOT, "dist", ...path)));
  return () => new WebAssembly.Instance(module).exports as Exports;
}
