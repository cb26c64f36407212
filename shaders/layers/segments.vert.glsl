// Six vertices make a box round each straight piece of a mesh's edges. See EdgeMesh in src/mesh/edge-mesh.ts.
#include "sampling/list.glsl"
#include "sampling/sample.glsl"
#include <forward>

uniform sampler2D ends;
uniform int first;
uniform int pieces;
// 2 where a piece may cross the map's cut, and so has a part on each side of it.
uniform int sides;
uniform vec2 size;
uniform float width;
// Along the piece from its start, and across it.
out vec2 place;
flat out float span;
uniform sampler2D values;
// The values at the edge's ends, and how far along the edge the piece starts and ends.
flat out vec4 along;

vec3 pointAlong(vec3 from, vec3 to, float share) {
#if defined(GRATICULE)
  vec2 longitudes = vec2(longitudeOf(abs(from.z) < 1.0 ? from : to), longitudeOf(abs(to.z) < 1.0 ? to : from));
  float run = longitudes.y - longitudes.x;
  vec2 latitude = turn(mix(latitudeOf(from), latitudeOf(to), share));
  return vec3(latitude.x * turn(longitudes.x + share * (run - TAU * round(run / TAU))), latitude.y);
#elif defined(SPHERE)
  return normalize(mix(from, to, share));
#else
  return mix(from, to, share);
#endif
}

#ifdef SPHERE
vec3 lastWithinLimits(vec3 inside, vec3 outside) {
  for (int i = 0; i < 10; i++) {
    vec3 middle = normalize(inside + outside);
    if (withinLimits(middle)) inside = middle;
    else outside = middle;
  }
  return inside;
}

// The part of a piece that the projection shows on one side of its cut, from -1 to 1 in the frame.
bool projectPiece(vec3 from, vec3 to, int side, out vec2 start, out vec2 end) {
  vec3 a = from * toData;
  vec3 b = to * toData;
  bool crosses = sides == 2 && (a.y < 0.0) != (b.y < 0.0);
  vec3 crossing = crosses ? mix(a, b, a.y / (a.y - b.y)) : a;
  if (crosses && crossing.x < 0.0) {
    crossing = normalize(crossing);
    if (side == 0) b = vec3(crossing.x, a.y < 0.0 ? -1e-12 : 1e-12, crossing.z);
    else a = vec3(crossing.x, b.y < 0.0 ? -1e-12 : 1e-12, crossing.z);
  } else if (side == 1) return false;
#ifdef AZIMUTHAL
  // The point opposite the centre is the whole rim, so a piece beside it would cut across the map.
  if (a.x < 0.0 && dot(a.yz, b.yz) < 0.98 * length(a.yz) * length(b.yz)) return false;
#else
  // A pole has every longitude.
  if (dot(a.xy, a.xy) < 1e-12) a.xy = 1e-6 * b.xy;
  if (dot(b.xy, b.xy) < 1e-12) b.xy = 1e-6 * a.xy;
#endif
  bvec2 within = bvec2(withinLimits(a), withinLimits(b));
  if (!any(within)) return false;
  if (!within.x) a = lastWithinLimits(b, a);
  if (!within.y) b = lastWithinLimits(a, b);
  start = project(a) * toFrame.xy + toFrame.zw;
  end = project(b) * toFrame.xy + toFrame.zw;
  return true;
}
#else
bool projectPiece(vec3 from, vec3 to, int side, out vec2 start, out vec2 end) {
  return framePoint(from, start) && framePoint(to, end);
}
#endif

void main() {
  int box = gl_VertexID / 6;
  int piece = box / sides;
  int edge = first + piece / pieces;
  vec4 from = item(ends, 2 * edge);
  vec4 to = item(ends, 2 * edge + 1);
  vec2 shares = vec2(piece % pieces, piece % pieces + 1) / float(pieces);
  vec2 start = vec2(0.0);
  vec2 end = vec2(0.0);
  bool shown = projectPiece(pointAlong(from.xyz, to.xyz, shares.x), pointAlong(from.xyz, to.xyz, shares.y), box % sides, start, end);

  vec2 run = (end - start) * size / 2.0;
  int corner = gl_VertexID % 6;
  float reach = width / 2.0 + 1.0;
  span = length(run);
  vec2 ahead = span > 0.0 ? run / span : vec2(1.0, 0.0);
  bool atEnd = corner == 1 || corner >= 4;
  place = vec2(atEnd ? span + reach : -reach, corner == 2 || corner == 3 || corner == 5 ? reach : -reach);
  vec2 offset = ahead * (atEnd ? reach : -reach) + vec2(-ahead.y, ahead.x) * place.y;
  along = vec4(item(values, int(from.w)).r, item(values, int(to.w)).r, shares);
  gl_Position = shown ? vec4((atEnd ? end : start) + 2.0 * offset / size, 0.0, 1.0) : vec4(2.0, 2.0, 2.0, 1.0);
}
