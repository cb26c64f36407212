#include <place>

uniform sampler2D grid;
#ifdef COMPANION
uniform sampler2D companion;
#endif
out vec4 result;

void main() {
  GridPlace place;
  if (!placeInGrid(gl_FragCoord.xy, place)) discard;
  result = sampleGrid(grid, place);
#ifdef COMPANION
  result.y = sampleGrid(companion, place).x;
#endif
}
