in vec3 position;
uniform mat3 rotation;
// From right and up to the frame, which spans -1 to 1: a scale, then a shift.
uniform vec4 toFrame;
out vec3 seen;

void main() {
  seen = rotation * position;
  gl_Position = vec4(seen.xy * toFrame.xy + toFrame.zw, -seen.z / 2.0, 1.0);
}
