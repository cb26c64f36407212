#include "sampling/sample.glsl"
#include "layers/bands.glsl"
#include <forward>

in vec3 vertex;
in float value;
#ifdef SIZED
in float radius;
#endif
uniform float scale;

flat out vec4 paint;
flat out float size;

void main() {
  vec2 point;
  bool shown = isFinite(value) && isFinite(vertex.x) && framePoint(vertex, point);
  gl_Position = shown ? vec4(point, 0.0, 1.0) : vec4(2.0, 2.0, 2.0, 1.0);
  size = scale;
#ifdef SIZED
  size *= radius;
#endif
  gl_PointSize = 2.0 * size + 2.0;
  paint = fillColor(vec2(value, 0.0), bandOf(value).index);
}
