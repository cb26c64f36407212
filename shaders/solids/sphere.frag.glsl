#include "maths/trig.glsl"
#include "solids/shade.glsl"

// The first longitude and latitude of the texture, and how many degrees it spans of each.
uniform vec4 window;
in vec3 seen;
out vec4 color;

void main() {
  // The facets only say which pixels to paint; the direction is that of the true sphere.
  vec3 direction = vec3(seen.xy, otherLeg(length(seen.xy))) * rotation;
  vec2 angles = degrees(vec2(angleOf(direction.x, direction.y), angleOf(length(direction.xy), direction.z)));
  vec4 here = fieldAt(vec2(mod(angles.x - window.x, 360.0), angles.y - window.y) / window.zw);
  color = shaded(here, direction);
  if (seen.z < 0.0 || here.w < 0.5) discard;
}
