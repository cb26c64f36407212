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
#ifdef CAPPED
  if (capShare > 0.0) {
    vec4 opposite = sampleGrid(grid, acrossPole);
    result.x += opposite.w * capShare * (opposite.x - result.x);
  }
#endif
#ifdef COMPANION
  result.y = sampleGrid(companion, place).x;
#endif
}
