// Near the equator the logarithm and the exponentials cancel, so series take over.
vec2 project(vec3 direction) {
  float z = direction.z;
  float y = abs(z) < 0.05 ? z * (1.0 + z * z * (1.0 / 3.0 + z * z / 5.0)) : log((1.0 + z) / length(direction.xy));
  return vec2(longitudeOf(direction), y);
}

bool unproject(vec2 point, out vec3 direction) {
  float y = point.y;
  float tangent = abs(y) < 0.1 ? y * (1.0 + y * y * (1.0 / 6.0 + y * y / 120.0)) : (exp(y) - exp(-y)) / 2.0;
  return abs(y) <= PI && fromAngles(point.x, normalize(vec2(1.0, tangent)), direction);
}
