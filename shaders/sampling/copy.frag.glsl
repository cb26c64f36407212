// A field that the CPU has sampled.
uniform sampler2D raster;
out vec4 result;

void main() {
  result = texelFetch(raster, ivec2(gl_FragCoord.xy), 0);
}
