export const FLETCHER_BYTES = 4;
/** So many bytes cannot overflow the sums. */
const BLOCK_BYTES = 512;

/** A remainder of 65535 that is 0 only for 0, as the HDF5 library has it. */
const folded = (sum: number): number => sum && ((sum - 1) % 65535) + 1;
const swapped = (word: number): number => ((word & 255) << 8) | (word >> 8);

/** Whether the bytes end in the checksum of those before. */
export function endsInFletcher32(bytes: Uint8Array): boolean {
  const end = bytes.length - FLETCHER_BYTES;
  if (end < 0) return false;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let low = 0;
  let high = 0;
  for (let at = 0; at < end - 1; low = folded(low), high = folded(high >>> 0))
    for (const stop = Math.min(end - 1, at + BLOCK_BYTES); at < stop; at += 2) {
      low = (low + view.getUint16(at)) | 0;
      high = (high + low) | 0;
    }
  if (end % 2) {
    low = folded(low + (bytes[end - 1] << 8));
    high = folded(high + low);
  }
  const [first, second] = [view.getUint16(end, true), view.getUint16(end + 2, true)];
  // Before version 1.6.3 the library summed in the machine's own byte order.
  return (first === low && second === high) || (first === swapped(low) && second === swapped(high));
}
