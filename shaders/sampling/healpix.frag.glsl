// The twin of src/sphere/healpix.ts.
#include "sampling/sample.glsl"
#include "sampling/list.glsl"
#include <space>

uniform int nside;
uniform sampler2D values;
#ifdef TILED
// For each square tile of each face, its place among the values, or -1.
uniform sampler2D slots;
uniform int tileSide;
#endif

out vec4 result;

// `ring` runs from 0 at the north pole to 4 nside at the south pole, and `quarters` from 0 to 4 round the equator.
ivec3 facePixel(float ring, float quarters) {
  float n = float(nside);
  float fromPole = min(ring, 4.0 * n - ring);
  if (fromPole >= n) {
    ivec2 diagonals = ivec2(n * (0.5 + quarters) + vec2(-0.5, 0.5) * (2.0 * n - ring));
    ivec2 faces = diagonals / nside;
    int face = faces.x == faces.y ? (faces.x & 3) + 4 : faces.x < faces.y ? faces.x & 3 : (faces.y & 3) + 8;
    return ivec3(diagonals.y % nside, nside - 1 - diagonals.x % nside, face);
  }
  int quarter = min(int(quarters), 3);
  float within = quarters - float(quarter);
  ivec2 diagonals = min(ivec2(vec2(within, 1.0 - within) * fromPole), nside - 1);
  return ring < n ? ivec3(nside - 1 - diagonals.yx, quarter) : ivec3(diagonals, quarter + 8);
}

int spreadBits(int bits) {
  bits = (bits | bits << 8) & 0x00ff00ff;
  bits = (bits | bits << 4) & 0x0f0f0f0f;
  bits = (bits | bits << 2) & 0x33333333;
  return (bits | bits << 1) & 0x55555555;
}

int indexOf(ivec3 pixel) {
#if defined(TILED)
  int across = (nside + tileSide - 1) / tileSide;
  ivec2 tile = pixel.xy / tileSide;
  int slot = int(item(slots, (pixel.z * across + tile.y) * across + tile.x).x);
  return slot < 0 ? -1 : (slot * tileSide + pixel.y % tileSide) * tileSide + pixel.x % tileSide;
#elif defined(NESTED)
  return pixel.z * nside * nside + spreadBits(pixel.x) + 2 * spreadBits(pixel.y);
#else
  int row = pixel.z >> 2;
  int ring = (row + 2) * nside - pixel.x - pixel.y - 1;
  int quarter = min(min(ring, 4 * nside - ring), nside);
  int before = ring < nside ? 2 * ring * (ring - 1)
    : ring > 3 * nside ? 12 * nside * nside - 2 * quarter * (quarter + 1)
    : 2 * nside * (nside - 1) + 4 * nside * (ring - nside);
  int unshifted = quarter == nside ? (ring - nside) & 1 : 0;
  int doubled = (2 * (pixel.z & 3) + int(row != 1) + 8) * quarter + pixel.x - pixel.y - 1 + unshifted;
  return before + (doubled / 2) % (4 * quarter);
#endif
}

// The value, and 1 where it is known, 0 where it is missing or -1 where it has not been read.
vec2 valueAt(float ring, float quarters) {
  int index = indexOf(facePixel(ring, quarters));
  if (index < 0) return vec2(0.0, -1.0);
  float value = item(values, index).x;
  return isFinite(value) ? vec2(value, 1.0) : vec2(0.0);
}

// Between the two nearest pixels of a ring: the weighted rise over `base`, and the weight of those that are known.
vec2 alongRing(float ring, float quarters, float base) {
  float n = float(nside);
  // At a pole, the ring next to it gives its far side.
  if (ring < 1.0 || ring > 4.0 * n - 1.0) quarters += 2.0;
  ring = clamp(ring, 1.0, 4.0 * n - 1.0);
  float count = min(min(ring, 4.0 * n - ring), n);
  float shift = count < n || mod(ring - n, 2.0) == 0.0 ? 0.5 : 0.0;
  float place = quarters * count - shift;
  vec2 before = valueAt(ring, mod(floor(place) + shift, 4.0 * count) / count);
  vec2 after = valueAt(ring, mod(floor(place) + shift + 1.0, 4.0 * count) / count);
  vec2 weights = vec2(1.0 - fract(place), fract(place)) * max(vec2(before.y, after.y), 0.0);
  return vec2(dot(weights, vec2(before.x, after.x) - base), weights.x + weights.y);
}

void main() {
  vec3 direction;
  if (!dataDirection(gl_FragCoord.xy, direction)) discard;
  float n = float(nside);
  float z = abs(direction.z);
  float fromPole = n * (z <= 2.0 / 3.0 ? 2.0 - 1.5 * z : length(direction.xy) * sqrt(3.0 / (1.0 + z)));
  float ring = direction.z >= 0.0 ? fromPole : 4.0 * n - fromPole;
  float quarters = mod(longitudeOf(direction) / HALF_PI, 4.0);
  vec2 nearest = valueAt(ring, quarters);
  if (nearest.y < 0.0) discard;
  result = nearest.y > 0.0 ? present(nearest.x) : ABSENT;
#ifndef NEAREST
  // The ring across a pole is two steps from the first, not one.
  float share = ring < 1.0 ? (1.0 + ring) / 2.0 : ring > 4.0 * n - 1.0 ? fract(ring) / 2.0 : fract(ring);
  vec2 sums = mix(alongRing(floor(ring), quarters, nearest.x), alongRing(floor(ring) + 1.0, quarters, nearest.x), share);
  result.x += sums.x / max(sums.y, 1e-6);
#endif
}
