/**
 * VAX floats are little-endian 16-bit words, the most significant word first, holding
 * sign, exponent and fraction of 0.1fff... × 2^(exponent − bias).
 */
export function vaxFloats(bytes: Uint8Array, size: number, exponentBits: number): Float32Array | Float64Array {
  const values = new (size === 4 ? Float32Array : Float64Array)(bytes.length / size);
  const word = (at: number): number => bytes[at] | (bytes[at + 1] << 8);
  const leadingBits = 15 - exponentBits;
  for (let i = 0; i < values.length; i++) {
    const first = word(i * size);
    const negative = first >> 15 === 1;
    const exponent = (first & 0x7fff) >> leadingBits;
    let tail = 0;
    for (let at = size - 2; at > 0; at -= 2) tail = (tail + word(i * size + at)) / 65536;
    const significand = 1 + ((first & ((1 << leadingBits) - 1)) + tail) / 2 ** leadingBits;
    const magnitude = significand * 2 ** (exponent - 2 ** (exponentBits - 1) - 1);
    // A zero exponent is zero, or with the sign set a "reserved operand".
    if (exponent === 0) values[i] = negative ? Number.NaN : 0;
    else values[i] = negative ? -magnitude : magnitude;
  }
  return values;
}
