import { kernelsIn, type WasmMemory } from "../../formats/io/wasm.ts";
import type { FloatArray } from "../../model/values.ts";

/** So many values stay in the processor's cache from one pass over them to the next. */
export const MOMENTS_BLOCK = 2 ** 12;
/** The addresses of the samples and of their copy. The results come before. */
const SAMPLES = 128;
const DOUBLES = 2 ** 16;

/** See moments.wat. */
interface Kernel {
  memory: WasmMemory;
  moments(at: number, end: number, size: number, doubles: number): void;
}

let loaded: Kernel | undefined;

export interface Moments {
  count: number;
  sum: number;
  min: number;
  max: number;
  minPositive: number;
  /** About their own mean. */
  squares: number;
}

/** Of the finite among at most `MOMENTS_BLOCK` values. */
export function momentsOf(values: FloatArray): Moments {
  loaded ??= kernelsIn<Kernel>("moments.wasm")();
  const { buffer } = loaded.memory;
  const samples = new (values instanceof Float32Array ? Float32Array : Float64Array)(
    buffer,
    SAMPLES,
    values.length + 2,
  );
  samples.set(values);
  // The kernel takes whole pairs, and at least one.
  samples.fill(Number.NaN, values.length);
  loaded.moments(SAMPLES, SAMPLES + values.byteLength, values.BYTES_PER_ELEMENT, DOUBLES);
  const halves = new Float64Array(buffer, 0, 12);
  return {
    count: halves[0] + halves[1],
    sum: halves[2] + halves[3],
    min: Math.min(halves[4], halves[5]),
    max: Math.max(halves[6], halves[7]),
    minPositive: Math.min(halves[8], halves[9]),
    squares: halves[10] + halves[11],
  };
}
