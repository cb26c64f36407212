// A piece of an edge, with round ends: in the colour of its value, or for a wireframe as coverage.
#include "sampling/sample.glsl"

uniform float width;
in vec2 place;
flat in float span;
out vec4 color;
#ifdef VALUED
#include "layers/bands.glsl"
flat in vec4 along;
#else
flat in float strength;
#endif

void main() {
  float nearest = clamp(place.x, 0.0, span);
  float distance = length(vec2(place.x - nearest, place.y));
  float coverage = clamp(max(width, 1.0) / 2.0 + 0.5 - distance, 0.0, 1.0) * min(width, 1.0);
#ifdef VALUED
  float share = mix(along.z, along.w, nearest / max(span, 1e-6));
  float value = share < 0.5 ? along.x : along.y;
#ifndef NEAREST
  if (isFinite(along.x) && isFinite(along.y)) value = along.x + share * (along.y - along.x);
#endif
  if (!isFinite(value)) discard;
  color = coverage * fillColor(vec2(value, 0.0), bandOf(value).index);
#else
  color = vec4(coverage * strength);
#endif
}
