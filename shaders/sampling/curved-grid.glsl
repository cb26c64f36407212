// A pixel's place in a grid whose axes bend on the page. The twin of src/plot/sampling/curved-axis.ts.
#include "sampling/grid.glsl"
#include "sampling/list.glsl"
#include <space>

// For each axis: (origin, direction, step, count), and (low, high, period, unused).
uniform vec4 xSpacing;
uniform vec4 xReach;
uniform vec4 ySpacing;
uniform vec4 yReach;
uniform sampler2D xTable;
uniform sampler2D yTable;

// The sample at or before a value and the fraction of the way to the next; a sample of -1 where there is none.
vec2 placeEvenly(vec4 spacing, float along) {
  float place = clamp(along / spacing.z, 0.0, spacing.w - 1.0);
#ifdef NEAREST
  return vec2(floor(place + 0.5), 0.0);
#else
  return vec2(floor(place), fract(place));
#endif
}

vec2 placeInTable(sampler2D table, vec4 spacing, float along) {
  int low = 0;
  int high = int(spacing.w);
  while (high - low > 1) {
    int middle = (low + high) >> 1;
    if (item(table, middle).x <= along) low = middle;
    else high = middle;
  }
  vec4 here = item(table, low);
  if (along <= here.x || high == int(spacing.w)) return vec2(low, 0.0);
  vec4 next = item(table, high);
#ifdef NEAREST
  return vec2(along < here.z ? low : along >= next.y ? high : -1, 0.0);
#else
  return here.w > 0.0 ? vec2(low, (along - here.x) / (next.x - here.x)) : vec2(-1.0);
#endif
}

float alongAxis(vec4 spacing, vec4 reach, float value) {
  float along = spacing.y * (value - spacing.x);
  return reach.z > 0.0 ? clamp(along - reach.z * floor((along - reach.x) / reach.z), reach.x, reach.x + reach.z) : along;
}

vec2 placeAlongX(float value) {
  float along = alongAxis(xSpacing, xReach, value);
  if (along < xReach.x || along > xReach.y) return vec2(-1.0);
#ifdef EVEN_X
  return placeEvenly(xSpacing, along);
#else
  return placeInTable(xTable, xSpacing, along);
#endif
}

#ifdef CAPPED
// Between the last row and a pole the field runs on towards that row's far side.
uniform vec2 lastRows;
float capShare;
GridPlace acrossPole;
#endif

bool placeInGrid(vec2 pixel, out GridPlace place) {
  vec2 point;
  if (!dataPoint(pixel, point)) return false;
  float up = alongAxis(ySpacing, yReach, point.y);
  if (up < yReach.x || up > yReach.y) return false;
  vec2 column = placeAlongX(point.x);
#ifdef EVEN_Y
  vec2 row = placeEvenly(ySpacing, up);
#else
  vec2 row = placeInTable(yTable, ySpacing, up);
#endif
  place = evenPlace(ivec2(column.x, row.x), vec2(column.y, row.y));
#ifdef CAPPED
  float last = clamp(point.y, lastRows.x, lastRows.y);
  capShare = point.y == last ? 0.0 : 0.5 * abs(point.y - last) / max(90.0 - abs(last), 1e-6);
  if (capShare > 0.0) {
    vec2 opposite = placeAlongX(point.x + 180.0);
    acrossPole = evenPlace(ivec2(opposite.x, row.x), vec2(opposite.y, row.y));
  }
#endif
  return column.x >= 0.0 && row.x >= 0.0;
}
