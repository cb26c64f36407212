// The little-endian fields of which HDF5's structures are made.
import { lookup3 } from "../structures/lookup3.ts";

export const joined = (...parts: Uint8Array[]): Buffer => Buffer.concat(parts);
export const bytesOf = (...values: number[]): Uint8Array => Uint8Array.from(values);
export const signature = (letters: string): Uint8Array => Buffer.from(letters, "latin1");
export const terminated = (text: string): Uint8Array => Buffer.from(`${text}\0`);
export const roundedUp = (size: number, unit: number): number => Math.ceil(size / unit) * unit;

/** Without a value, every bit is set: an address of nothing, or a size without limit. */
export function field(value: number | bigint | undefined, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let rest = BigInt(value ?? -1);
  for (let i = 0; i < size; i++, rest >>= 8n) bytes[i] = Number(rest & 255n);
  return bytes;
}

export const padded = (bytes: Uint8Array, size: number): Buffer => Buffer.concat([bytes], size);

export function checksummed(...parts: Uint8Array[]): Buffer {
  const bytes = Buffer.concat(parts);
  return joined(bytes, field(lookup3(bytes), 4));
}
