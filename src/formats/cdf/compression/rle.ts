import type { Decompressor } from "./bit-reader.ts";

/** CDF encodes only runs of zeros: a zero, then how many more follow it. */
export const rle: Decompressor = (input) => {
  let zerosLeft = 0;
  return () => {
    if (zerosLeft > 0) {
      zerosLeft--;
      return 0;
    }
    const byte = input.byteOrEnd();
    if (byte === 0) zerosLeft = input.byte();
    return byte;
  };
};
