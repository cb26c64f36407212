// From a vertex to the frame, which spans -1 to 1: a scale, then a shift.
uniform vec4 toFrame;

bool framePoint(vec3 vertex, out vec2 point) {
  point = vertex.xy * toFrame.xy + toFrame.zw;
  return true;
}
