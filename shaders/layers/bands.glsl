// From a value to its colour. Values and levels are normalised alike (see normaliser.ts). Colours are premultiplied.

// A texel for each band: the levels below and above it, then the widths of their lines in pixels.
uniform sampler2D bands;
uniform int levelCount;
// The first level, and how many follow it in one unit if they are evenly spaced.
uniform vec2 levelSpacing;
// Row 0 has the colours of the bands or of the ramp, row 1 those of the lines.
uniform sampler2D palette;
uniform int colorCount;
uniform vec2 range;
uniform vec4 belowColor;
uniform vec4 aboveColor;

struct Band {
  int index;
  vec2 levels;
  vec2 widths;
};

Band bandAt(int index) {
  vec4 texel = texelFetch(bands, ivec2(index, 0), 0);
  return Band(index, texel.xy, texel.zw);
}

vec4 paletteColor(int index, int row) {
  return texelFetch(palette, ivec2(index, row), 0);
}

// A value on a level belongs to the band above it. A fetch is dear on software renderers, so the search starts
// where even spacing would put the value, and mostly ends there.
Band bandOf(float value) {
  Band band = bandAt(int(clamp(floor((value - levelSpacing.x) * levelSpacing.y) + 1.0, 0.0, float(levelCount))));
  int low = 0;
  int high = levelCount;
  while (low < high && (value < band.levels.x || value >= band.levels.y)) {
    if (value < band.levels.x) high = max(band.index - 1, low);
    else low = min(band.index + 1, high);
    band = bandAt((low + high) >> 1);
  }
  return band;
}

vec4 rampColor(float share) {
  float place = clamp(share, 0.0, 1.0) * float(colorCount - 1);
  return mix(paletteColor(int(floor(place)), 0), paletteColor(int(ceil(place)), 0), fract(place));
}

vec4 fillColor(vec2 value, int band) {
#ifdef OUTSIDE
  if (value.x < range.x) return belowColor;
  if (value.x > range.y) return aboveColor;
#endif
#if defined(FILL_BANDS)
  return paletteColor(band, 0);
#elif defined(FILL_CONTINUOUS)
  return rampColor((value.x - range.x) / (range.y - range.x));
#elif defined(FILL_RGB)
  uint packed = uint(value.x);
  return vec4(vec3((uvec3(packed) >> uvec3(16, 8, 0)) & 255u) / 255.0, 1.0);
#elif defined(FILL_DOMAIN)
  // The hue is the phase; each doubling of the modulus runs once from dark to light.
  vec4 hue = rampColor(value == vec2(0.0) ? 0.5 : atan(value.y, value.x) / radians(360.0) + 0.5);
  return vec4(hue.rgb * (0.72 + 0.28 * fract(log2(max(length(value), 1e-30)))), hue.a);
#else
  return vec4(0.0);
#endif
}

// How much of a pixel a line covers, at a distance from its middle.
float lineCoverage(float distance, float width) {
  return clamp(max(width, 1.0) / 2.0 + 0.5 - distance, 0.0, 1.0) * min(width, 1.0);
}

vec4 over(vec4 top, vec4 bottom) {
  return top + bottom * (1.0 - top.a);
}
