// A segment with round ends. The buffer keeps each pixel's greatest coverage, so joins and crossings are no darker.
uniform float width;
// The lengths of a dash, a gap, a dash and a gap; 0 for a solid line.
uniform vec4 dashes;
in vec2 place;
flat in vec2 lengths;
out vec4 coverage;

void main() {
  float nearest = clamp(place.x, 0.0, lengths.x);
  float along = abs(place.x - nearest);
  if (dashes.y > 0.0) {
    float period = dot(dashes, vec4(1.0));
    float at = mod(lengths.y + nearest, period);
    float second = dashes.x + dashes.y;
    along += max(0.0, min(min(at - dashes.x, period - at), max(second - at, at - second - dashes.z)));
  }
  coverage = vec4(clamp(max(width, 1.0) / 2.0 + 0.5 - length(vec2(along, place.y)), 0.0, 1.0) * min(width, 1.0));
}
