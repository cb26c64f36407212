// A field is first sampled into a buffer with a texel for each pixel, then painted from there.
// A texel is (value, companion, branch, present). The companion is a complex value's imaginary part.
// The field is continuous only between texels of one branch.
const vec4 ABSENT = vec4(0.0);

vec4 present(float value) {
  return vec4(value, 0.0, 0.0, 1.0);
}

// isnan and isinf may be optimised away, so look at the exponent's bits.
bool isFinite(float value) {
  return (floatBitsToUint(value) & 0x7f800000u) != 0x7f800000u;
}

bvec4 areFinite(vec4 values) {
  return notEqual(floatBitsToUint(values) & 0x7f800000u, uvec4(0x7f800000u));
}
