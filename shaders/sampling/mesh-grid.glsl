// A pixel's place in a grid whose samples a mesh places. The twin of src/plot/sampling/placement.ts.
#include "sampling/grid.glsl"
#include "sampling/mesh.glsl"

uniform vec2 stride;
uniform vec2 counts;
// The middle of the grid's first cell, its step, and the places between which it is drawn, all counted in the slice's samples.
uniform vec2 first;
uniform vec2 spacing;
uniform vec2 start;
uniform vec2 reach;

// Where the bilinear map of a quadrilateral reaches the origin, by Newton's method.
vec2 fractionsIn(vec2 a, vec2 b, vec2 c, vec2 d) {
  vec2 t = vec2(0.5);
  for (int pass = 0; pass < 5; pass++) {
    vec2 alongS = mix(b - a, c - d, t.y);
    vec2 alongT = mix(d - a, c - b, t.x);
    vec2 here = mix(a, b, t.x) + t.y * alongT;
    float area = turning(alongS, alongT);
    if (area != 0.0) t = clamp(t - vec2(turning(here, alongT), turning(alongS, here)) / area, 0.0, 1.0);
  }
  return t;
}

vec2 sampleAtNode(vec2 node) {
  return mix(min(node * stride, counts - 1.0), counts, greaterThanEqual((node - 1.0) * stride, counts - 1.0));
}

bool placeInGrid(vec2 pixel, out GridPlace place) {
  mat4x3 around;
  int cell = cellAt(pixel, around);
  if (cell < 0) return false;
  vec2 node = vec2(cell % columns, cell / columns);
  vec2 at = mix(sampleAtNode(node), sampleAtNode(node + 1.0), fractionsIn(around[0].xy, around[1].xy, around[2].xy, around[3].xy));
  if (any(lessThan(at, start)) || any(greaterThan(at, reach))) return false;
  at = max(at - first, 0.0) / spacing;
#ifdef NEAREST
  at = floor(at + 0.5);
#endif
  place = evenPlace(ivec2(at), fract(at));
  return true;
}
