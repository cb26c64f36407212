#include "projections/common.glsl"
#include <projection>

// From the projection's plane to the frame, which spans -1 to 1: a scale, then a shift.
uniform vec4 toFrame;
uniform mat3 toData;

bool framePoint(vec3 vertex, out vec2 point) {
  vec3 centred = vertex * toData;
  if (!withinLimits(centred)) return false;
  point = project(centred) * toFrame.xy + toFrame.zw;
  return true;
}
