// Paints a sampled field: bands, isolines and relief.
#include "sampling/sample.glsl"
#include "layers/bands.glsl"

uniform ivec2 fieldSize;
uniform ivec2 origin;
uniform float pixelRatio;
// Between the first two levels, and between the last two.
uniform vec2 outerGaps;
// Towards the light, scaled so that a typical slope gives a product near 1.
uniform vec2 light;
#ifdef REGION
// Positive inside the region.
uniform sampler2D region;
#endif
out vec4 color;

#include <field>

ivec2 pixel;
vec4 here;

vec4 sampleAt(ivec2 offset) {
  ivec2 at = pixel + offset;
  bool inside = all(lessThan(uvec2(at), uvec2(fieldSize)));
  vec4 there;
  bool found = fieldAt(at, there);
  return found && inside ? there : ABSENT;
}

// The rise to a neighbour, and 1; or zeros, where the field does not run on unbroken from here.
vec2 rise(ivec2 offset) {
  vec4 there = sampleAt(offset);
  return there.zw == here.zw ? vec2(there.x - here.x, 1.0) : vec2(0.0);
}

// Per pixel; one-sided beside a hole, an edge or a jump.
float slope(ivec2 direction) {
  vec2 after = rise(direction);
  vec2 before = rise(-direction);
  return (after.x - before.x) / max(after.y + before.y, 1.0);
}

// `level` has the level's value and the width of its line.
vec4 isoline(int index, vec2 level, vec2 gradient, float steepness) {
  float distance = abs(level.x - here.x) / steepness;
  float coverage = lineCoverage(distance, level.y);
  if (coverage <= 0.0) return vec4(0.0);
  // Near a pole, a peak or a plateau the slope promises a level that the field never reaches. So go and look.
  bool below = here.x < level.x;
  ivec2 offset = ivec2(round((below ? 1.0 : -1.0) * (distance + 1.0) * gradient / steepness));
  vec4 beyond = sampleAt(offset);
  // A change of branch need not be a jump, as along the positive x axis of atan2. It is none if the slope holds.
  float promised = dot(gradient, vec2(offset));
  bool unbroken = beyond.z == here.z || abs(beyond.x - here.x - promised) < 0.5 * abs(promised);
  bool crosses = beyond.w > 0.0 && unbroken && (beyond.x < level.x) != below;
  return crosses ? coverage * lineColor(index) : vec4(0.0);
}

vec4 isolines(Band band, vec2 gradient) {
  float steepness = length(gradient);
  if (!(steepness > 0.0) || !isFinite(steepness)) return vec4(0.0);
  // The outermost bands have a line of no width on their open side.
  bvec2 near = lessThan(abs(band.levels - here.x), sign(band.widths) * (max(band.widths, 1.0) / 2.0 + 0.5) * steepness);
  if (!any(near)) return vec4(0.0);
  vec4 lines = vec4(0.0);
  int side = near.x ? 0 : 1;
  // llvmpipe runs the body of a `for` once more than is due. Beware of `do` where a value is at stake: in Mesa 22, a
  // pixel that has left such a loop may get results from its neighbours' later rounds.
  do {
    vec2 level = side == 0 ? vec2(band.levels.x, band.widths.x) : vec2(band.levels.y, band.widths.y);
    lines = over(lines, isoline(band.index - 1 + side, level, gradient, steepness));
  } while (++side < 2 && near.y);
#ifndef FILL_NONE
  // Lines that crowd within a few pixels would only blacken the bands, so they fade.
  float gap = band.index == 0 ? outerGaps.x : band.index == levelCount ? outerGaps.y : band.levels.y - band.levels.x;
  if (levelCount > 1) lines *= smoothstep(1.0, 5.0, gap / steepness / pixelRatio);
#endif
  return lines;
}

void main() {
  pixel = ivec2(gl_FragCoord.xy) - origin;
  here = sampleAt(ivec2(0));
  if (here.w == 0.0) discard;
#ifdef REGION
  vec4 bound = texelFetch(region, pixel, 0);
  if (bound.w == 0.0 || bound.x < 0.0) discard;
#endif
#if defined(FILL_BANDS) || defined(LINES)
  Band band = bandOf(here.x);
  color = fillColor(here.xy, band.index);
#else
  color = fillColor(here.xy, 0);
#endif
#if defined(LINES) || defined(RELIEF)
  vec2 gradient = vec2(slope(ivec2(1, 0)), slope(ivec2(0, 1)));
#endif
#ifdef RELIEF
  float facing = -dot(gradient, light) / sqrt(1.0 + dot(gradient, gradient) * dot(light, light));
  color.rgb = mix(color.rgb, vec3(facing > 0.0 ? color.a : 0.0), abs(facing) * (facing > 0.0 ? 0.4 : 0.55));
#endif
#ifdef WIREFRAME
  color = over(here.y * wireColor, color);
#endif
#ifdef LINES
#ifdef OUTSIDE
  if (color.a > 0.0 || (here.x >= range.x && here.x <= range.y))
#endif
  color = over(isolines(band, gradient), color);
#endif
}
