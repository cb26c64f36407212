// Šavrič, Patterson and Jenny (2018): y is a polynomial in an angle whose sine is SHRINK times the latitude's.
const float SHRINK = 0.86602540378;
const vec4 TERMS = vec4(1.340264, -0.081106, 0.000893, 0.003796);

// y and its derivative.
vec2 heightAt(float angle) {
  float w = angle * angle;
  vec4 terms = TERMS * vec4(1.0, w, w * w * w, w * w * w * w);
  return vec2(angle * dot(terms, vec4(1.0)), dot(terms, vec4(1.0, 3.0, 7.0, 9.0)));
}

vec2 project(vec3 direction) {
  float sine = SHRINK * direction.z;
  vec2 height = heightAt(arcsine(sine));
  return vec2(longitudeOf(direction) * otherLeg(sine) / (SHRINK * height.y), height.x);
}

bool unproject(vec2 point, out vec3 direction) {
  if (abs(point.y) > 1.32) return false;
  float angle = point.y / TERMS.x * (1.0 + 0.036 * point.y * point.y);
  vec2 height;
  for (int pass = 0; pass < 2; pass++) {
    height = heightAt(angle);
    angle -= (height.x - point.y) / height.y;
  }
  vec2 turned = turn(angle);
  return fromSine(SHRINK * point.x * height.y / turned.x, turned.y / SHRINK, direction);
}
