// On straight axes a pixel's place in the grid splits into its column's and its row's, which lookup.ts tabulates.
#include "sampling/grid.glsl"

uniform sampler2D xLookup;
uniform sampler2D yLookup;

bool placeInGrid(vec2 pixel, out GridPlace place) {
  vec4 column = texelFetch(xLookup, ivec2(pixel.x, 0), 0);
  vec4 row = texelFetch(yLookup, ivec2(pixel.y, max(column.z, 0.0)), 0);
  place.cell = ivec2(column.x, row.x);
  place.fraction = vec2(column.y, row.y);
#ifdef SMOOTH
  place.xWeights = texelFetch(xLookup, ivec2(pixel.x, 1), 0);
  place.yWeights = texelFetch(yLookup, ivec2(pixel.y, 1), 0);
#endif
  return column.x >= 0.0 && row.x >= 0.0;
}
