#include "sampling/sample.glsl"
#include "sampling/texel.glsl"

// A place in a grid: the sample at or before it, the fraction of the way to the next, and for SMOOTH the cubic
// weights of the samples from -1 to 2. Nearest sampling has the fraction 0.
struct GridPlace {
  ivec2 cell;
  vec2 fraction;
  vec4 xWeights;
  vec4 yWeights;
};

uniform ivec2 gridSize;

// Catmull-Rom, which takes the samples to be evenly spaced.
vec4 evenWeights(float t) {
  return 0.5 * vec4(t * ((2.0 - t) * t - 1.0), t * t * (3.0 * t - 5.0) + 2.0, t * ((4.0 - 3.0 * t) * t + 1.0), t * t * (t - 1.0));
}

GridPlace evenPlace(ivec2 cell, vec2 fraction) {
  return GridPlace(cell, fraction, evenWeights(fraction.x), evenWeights(fraction.y));
}

float gridValue(sampler2D grid, ivec2 cell) {
#ifdef WRAPPED
  cell.x += cell.x < 0 ? gridSize.x : cell.x >= gridSize.x ? -gridSize.x : 0;
#endif
#ifdef FOLDED
  if (cell.y >= gridSize.y) cell = ivec2(gridSize.x - 1, 2 * gridSize.y - 1) - cell;
#endif
  return texelOf(grid, cell, gridSize).r;
}

// A hole is exactly the cell of its missing sample. Around it, the other corners share out that sample's weight.
vec4 sampleLinear(sampler2D grid, GridPlace place) {
  vec4 corners = vec4(
    gridValue(grid, place.cell),
    gridValue(grid, place.cell + ivec2(1, 0)),
    gridValue(grid, place.cell + ivec2(0, 1)),
    gridValue(grid, place.cell + ivec2(1, 1)));
  bvec4 known = areFinite(corners);
  vec2 t = place.fraction;
  if (all(known)) {
    // Written as differences, so that a plateau keeps its exact value and does not flicker across a level.
    vec2 rows = corners.xz + t.x * (corners.yw - corners.xz);
    return present(rows.x + t.y * (rows.y - rows.x));
  }
  vec2 row = t.y >= 0.5 ? corners.zw : corners.xy;
  float nearest = t.x >= 0.5 ? row.y : row.x;
  if (!isFinite(nearest)) return ABSENT;
  vec4 weights = vec4(known) * vec4(1.0 - t.x, t.x, 1.0 - t.x, t.x) * vec4(1.0 - t.yy, t.yy);
  vec4 rises = mix(vec4(0.0), corners - nearest, known);
  return present(nearest + dot(weights, rises) / dot(weights, vec4(1.0)));
}

vec4 sampleCubic(sampler2D grid, GridPlace place) {
  float base = gridValue(grid, place.cell);
  float rise = 0.0;
  bool whole = true;
  for (int row = 0; row < 4; row++) {
    ivec2 first = place.cell + ivec2(-1, row - 1);
    vec4 samples = vec4(
      gridValue(grid, first),
      gridValue(grid, first + ivec2(1, 0)),
      gridValue(grid, first + ivec2(2, 0)),
      gridValue(grid, first + ivec2(3, 0)));
    whole = whole && all(areFinite(samples));
    rise += place.yWeights[row] * dot(place.xWeights, samples - base);
  }
  return whole ? present(base + rise) : sampleLinear(grid, place);
}

vec4 sampleGrid(sampler2D grid, GridPlace place) {
#if defined(NEAREST)
  float value = gridValue(grid, place.cell);
  return isFinite(value) ? present(value) : ABSENT;
#elif defined(SMOOTH)
  return sampleCubic(grid, place);
#else
  return sampleLinear(grid, place);
#endif
}
