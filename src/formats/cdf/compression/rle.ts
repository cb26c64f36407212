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

export function compressRle(bytes: Uint8Array): Uint8Array {
  const result = new Uint8Array(2 * bytes.length);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    result[length++] = bytes[i];
    if (bytes[i]) continue;
    for (; bytes[i + 1] === 0 && result[length] < 255; i++) result[length]++;
    length++;
  }
  return result.subarray(0, length);
}
