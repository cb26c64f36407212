// Each pixel column's x and each row's y, worked out in float64 and in whatever terms the pass wants them.
uniform sampler2D xLookup;
uniform sampler2D yLookup;

bool dataPoint(vec2 pixel, out vec2 point) {
  point = vec2(texelFetch(xLookup, ivec2(pixel.x, 0), 0).x, texelFetch(yLookup, ivec2(pixel.y, 0), 0).x);
  return true;
}
