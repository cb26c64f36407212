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
#ifdef CAPPED
  GridPlace next = place;
  bool across = false;
  do {
    vec4 found = sampleGrid(grid, next);
    result = across ? vec4(result.x + found.w * capShare * (found.x - result.x), result.yzw) : found;
    next = acrossPole;
    across = !across;
  } while (across && capShare > 0.0);
#else
  result = sampleGrid(grid, place);
#endif
#ifdef COMPANION
  result.y = sampleGrid(companion, place).x;
#endif
  return true;
}
