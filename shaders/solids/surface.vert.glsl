#include "solids/height.glsl"

in vec3 position;
// From right and up to the frame, which spans -1 to 1: a scale, then a shift.
uniform vec4 toFrame;
out vec2 place;
out float whole;

void main() {
  place = position.xy / 2.0 + 0.5;
  vec4 here = fieldAt(place);
  whole = float(here.w > 0.0);
  vec3 seen = rotation * vec3(position.xy, heightOf(here));
  gl_Position = vec4(seen.xy * toFrame.xy + toFrame.zw, -seen.z / 2.0, 1.0);
}
