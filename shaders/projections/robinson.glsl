// Robinson's table: each fifth parallel's length and its distance from the equator, from -5 degrees on. As in d3, a
// parabola through three rows serves between the middle one and the next.
const vec2 TABLE[20] = vec2[](
  vec2(0.9986, -0.0620), vec2(1.0000, 0.0000), vec2(0.9986, 0.0620), vec2(0.9954, 0.1240), vec2(0.9900, 0.1860),
  vec2(0.9822, 0.2480), vec2(0.9730, 0.3100), vec2(0.9600, 0.3720), vec2(0.9427, 0.4340), vec2(0.9216, 0.4958),
  vec2(0.8962, 0.5571), vec2(0.8679, 0.6176), vec2(0.8350, 0.6769), vec2(0.7986, 0.7346), vec2(0.7597, 0.7903),
  vec2(0.7186, 0.8435), vec2(0.6732, 0.8936), vec2(0.6213, 0.9394), vec2(0.5722, 0.9761), vec2(0.5322, 1.0000));
const float HEIGHT = 1.5934157939;
const float STEP = PI / 36.0;

// The constant, linear and square terms from a parallel on.
mat3x2 parabolaAt(int row) {
  vec2 before = TABLE[row];
  vec2 here = TABLE[row + 1];
  vec2 after = TABLE[row + 2];
  return mat3x2(here, (after - before) / 2.0, (after + before) / 2.0 - here);
}

vec2 project(vec3 direction) {
  float place = abs(latitudeOf(direction)) / STEP;
  int row = min(int(place), 17);
  float t = place - float(row);
  return parabolaAt(row) * vec3(1.0, t, t * t) * vec2(longitudeOf(direction), sign(direction.z) * HEIGHT);
}

bool unproject(vec2 point, out vec3 direction) {
  float height = abs(point.y) / HEIGHT;
  if (height > 1.0) return false;
  int row = int(height / 0.062);
  while (row < 17 && TABLE[row + 2].y <= height) row++;
  mat3x2 terms = parabolaAt(row);
  float rise = height - terms[0].y;
  float t = 2.0 * rise / (terms[1].y + sqrt(terms[1].y * terms[1].y + 4.0 * terms[2].y * rise));
  return fromAngles(point.x / (terms * vec3(1.0, t, t * t)).x, turn(sign(point.y) * (float(row) + t) * STEP), direction);
}
