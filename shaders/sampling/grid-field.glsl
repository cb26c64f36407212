// A field that is sampled from its grid.
#include <place>

uniform sampler2D grid;
#ifdef COMPANION
uniform sampler2D companion;
#endif

// False outside the grid.
bool fieldAt(ivec2 pixel, out vec4 result) {
  GridPlace place;
  if (!placeInGrid(vec2(pixel) + 0.5, place)) return false;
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
  return true;
}
