// A long list, folded into rows of 4096.
vec4 item(sampler2D list, int index) {
  return texelFetch(list, ivec2(index & 4095, index >> 12), 0);
}
