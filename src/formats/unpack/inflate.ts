// Node's zlib is native code with SIMD, but `inflateSync` takes fresh memory for each result, which halves its speed.
// The handle beneath it writes where it is told to. It is not documented, so it is used only where it passes a trial.

import { constants, createInflate, inflateSync } from "node:zlib";

/** Gives how many bytes came of `packed`: -1 if it is damaged, and the whole length of `target` if that is too short. */
export type Inflate = (packed: Uint8Array, target: Uint8Array) => number;

interface Internals {
  _writeState: Uint32Array;
  _handle: {
    onerror(): void;
    reset(): void;
    writeSync(flush: number, ...inputAndOutput: [Uint8Array, number, number, Uint8Array, number, number]): void;
  };
}

export const inflateByCopy: Inflate = (packed, target) => {
  try {
    const bytes = inflateSync(packed, { chunkSize: Math.max(64, target.length), maxOutputLength: target.length });
    target.set(bytes);
    return bytes.length;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE" ? target.length : -1;
  }
};

function inflaterInPlace(): Inflate {
  const stream = createInflate() as unknown as Internals;
  let failed = false;
  stream._handle.onerror = () => {
    failed = true;
  };
  return (packed, target) => {
    failed = false;
    stream._handle.reset();
    stream._handle.writeSync(constants.Z_FINISH, packed, 0, packed.length, target, 0, target.length);
    return failed ? -1 : target.length - stream._writeState[0];
  };
}

/** The one byte 7, with its checksum. */
const TRIAL = Uint8Array.of(0x78, 0x9c, 0x63, 0x07, 0, 0, 8, 0, 8);

export function fastestInflate(): Inflate {
  try {
    const [inflate, target] = [inflaterInPlace(), new Uint8Array(4)];
    const refusesDamage = inflate(TRIAL.with(-1, 9), target) < 0 && inflate(TRIAL.subarray(0, -1), target) < 0;
    return refusesDamage && inflate(TRIAL, target.fill(0)) === 1 && target[0] === 7 ? inflate : inflateByCopy;
  } catch {
    return inflateByCopy;
  }
}
