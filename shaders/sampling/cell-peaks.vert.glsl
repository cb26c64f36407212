// A place in the frame, from -1 to 1, and a value.
in vec3 peak;
uniform float size;
flat out float value;

void main() {
  gl_Position = vec4(peak.xy, 0.0, 1.0);
  gl_PointSize = size;
  value = peak.z;
}
