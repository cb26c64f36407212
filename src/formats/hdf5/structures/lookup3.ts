const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));
const MIX_ROTATIONS = [4, 6, 8, 16, 19, 4];
const FINAL_ROTATIONS = [14, 11, 25, 16, 4, 14, 24];

/** Bob Jenkins's lookup3 hash, with which HDF5 checks its structures. */
export function lookup3(bytes: Uint8Array): number {
  const words = new Int32Array(3 * Math.ceil(bytes.length / 12));
  new Uint8Array(words.buffer).set(bytes);
  let a = (0xdeadbeef + bytes.length) | 0;
  let [b, c] = [a, a];
  for (let at = 0; at < words.length; at += 3) {
    a = (a + words[at]) | 0;
    b = (b + words[at + 1]) | 0;
    c = (c + words[at + 2]) | 0;
    if (at + 3 === words.length) break;
    for (const bits of MIX_ROTATIONS) {
      const mixed = (a - c) ^ rotated(c, bits);
      a = b;
      b = (c + b) | 0;
      c = mixed;
    }
  }
  for (const bits of FINAL_ROTATIONS) {
    const mixed = ((c ^ b) - rotated(b, bits)) | 0;
    c = a;
    a = b;
    b = mixed;
  }
  return b >>> 0;
}
