// Six vertices make a box round each segment of a line. A point is (x, y, length so far, 1 if the next is joined).
#include "sampling/list.glsl"

uniform sampler2D points;
uniform vec2 size;
uniform float width;
// Along the segment from its start, and across it.
out vec2 place;
flat out vec2 lengths;

void main() {
  vec4 from = item(points, gl_VertexID / 6);
  vec2 run = item(points, gl_VertexID / 6 + 1).xy - from.xy;
  int corner = gl_VertexID % 6;
  float reach = width / 2.0 + 1.0;
  lengths = vec2(length(run), from.z);
  vec2 ahead = lengths.x > 0.0 ? run / lengths.x : vec2(1.0, 0.0);
  place = vec2(corner == 1 || corner >= 4 ? lengths.x + reach : -reach, corner == 2 || corner == 3 || corner == 5 ? reach : -reach);
  vec2 pixel = from.xy + ahead * place.x + vec2(-ahead.y, ahead.x) * place.y;
  gl_Position = from.w > 0.0 ? vec4(2.0 * pixel / size - 1.0, 0.0, 1.0) : vec4(2.0, 2.0, 2.0, 1.0);
}
