// A piece of an edge, with round ends, in the colour of its value.
#include "sampling/sample.glsl"
#include "layers/bands.glsl"

uniform float width;
in vec2 place;
flat in float span;
out vec4 color;
flat in vec4 along;

void main() {
  float nearest = clamp(place.x, 0.0, span);
  float distance = length(vec2(place.x - nearest, place.y));
  float share = mix(along.z, along.w, nearest / max(span, 1e-6));
  float value = share < 0.5 ? along.x : along.y;
#ifndef NEAREST
  if (isFinite(along.x) && isFinite(along.y)) value = along.x + share * (along.y - along.x);
#endif
  if (!isFinite(value)) discard;
  color = lineCoverage(distance, width) * fillColor(vec2(value, 0.0), bandOf(value).index);
}
