#include "sampling/grid-field.glsl"

out vec4 result;

void main() {
  if (fieldAt(ivec2(gl_FragCoord.xy), result)) return;
#ifdef UNCLEARED
  result = ABSENT;
#else
  discard;
#endif
}
