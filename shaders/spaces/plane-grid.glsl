// On straight axes a pixel's place in the grid splits into its column's and its row's, which lookup.ts tabulates.
#include "sampling/grid.glsl"

uniform sampler2D xLookup;
uniform sampler2D yLookup;
// The width and height of each.
uniform ivec4 lookupSizes;

bool placeInGrid(vec2 pixel, out GridPlace place) {
  vec4 column = texelOf(xLookup, ivec2(pixel.x, 0), lookupSizes.xy);
  vec4 row = texelOf(yLookup, ivec2(pixel.y, column.z), lookupSizes.zw);
  place.cell = ivec2(column.x, row.x);
  place.fraction = vec2(column.y, row.y);
#ifdef SMOOTH
  place.xWeights = texelOf(xLookup, ivec2(pixel.x, 1), lookupSizes.xy);
  place.yWeights = texelOf(yLookup, ivec2(pixel.y, 1), lookupSizes.zw);
#endif
  return column.x >= 0.0 && row.x >= 0.0;
}
