#include "solids/height.glsl"
#include "solids/shade.glsl"

in vec2 place;
// Below 1 in a triangle that has a corner in a hole.
in float whole;
out vec4 color;

void main() {
  vec4 here = fieldAt(place);
  const float STEP = 1.0 / 300.0;
  vec2 towards = vec2(place.x < 0.5 ? STEP : -STEP, place.y < 0.5 ? STEP : -STEP);
  vec4 across = fieldAt(place + vec2(towards.x, 0.0));
  vec4 back = fieldAt(place + vec2(0.0, towards.y));
  vec2 rises = (vec2(heightOf(across), heightOf(back)) - heightOf(here)) * vec2(across.w > 0.0, back.w > 0.0);
  color = shaded(here, vec3(-rises / (2.0 * towards), 1.0));
  if (whole < 0.999 || here.w == 0.0 || color.a == 0.0) discard;
}
