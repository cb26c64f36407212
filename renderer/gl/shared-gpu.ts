import { Gpu } from "./gpu.ts";

let gpu: Gpu | undefined;

/** A page has one GL context, whose canvas moves to whichever plot is on the stage. */
export function sharedGpu(): Gpu {
  gpu ??= new Gpu(document.createElement("canvas"));
  return gpu;
}
