// Finds the face under a place. The twin of src/mesh/cell-locate.ts; cell-buckets.ts has the layout.
#include "sampling/list.glsl"

uniform sampler2D buckets;
uniform sampler2D entries;
uniform sampler2D records;

struct Face {
  // Its centre's record, which its corners follow.
  int first;
  int count;
  int index;
};

// A loop of a known length is unrolled.
int cornerCount(Face face) {
#ifdef TRIANGLES
  return 3;
#else
  return face.count;
#endif
}

// As seen along the line of sight, which keeps great circles straight even where they pass behind the chart.
vec2 offsetOf(int record) {
  vec3 at = item(records, record).xyz;
  return at.xy - place * at.z;
}

// Whether an edge crosses the ray from the place to the right. Two faces that share the edge get one answer.
bool crossesRay(vec2 a, vec2 b) {
  vec2 low = a.y < b.y ? a : b;
  vec2 high = a.y < b.y ? b : a;
  return low.y <= 0.0 && high.y > 0.0 && low.x * high.y > low.y * high.x;
}

bool holdsPlace(Face face) {
  vec2 first = offsetOf(face.first + 1);
  vec2 second = offsetOf(face.first + 2);
  vec2 last = offsetOf(face.first + 3);
  bool inside = crossesRay(first, second) ^^ crossesRay(second, last);
  for (int k = 4; k <= cornerCount(face); k++) {
    vec2 next = offsetOf(face.first + k);
    inside = inside ^^ crossesRay(last, next);
    last = next;
  }
  return inside ^^ crossesRay(last, first);
}

// Its count is 0 where there is none. `near` says that some face is close.
Face faceAt(vec4 raster, float start, out bool near) {
  vec2 at = floor(place / BUCKET) - raster.xy;
  bool covered = all(greaterThanEqual(at, vec2(0.0))) && all(lessThan(at, raster.zw));
  vec3 bucket = covered ? item(buckets, int(start + at.y * raster.z + at.x)).xyz : vec3(0.0);
  near = bucket.z > 0.0;
  Face found = Face(0, 0, 0);
  for (int i = int(bucket.x), end = int(bucket.x + bucket.y); i < end && found.count == 0; i++) {
    ivec3 entry = ivec3(item(entries, i).xyz);
    Face face = Face(entry.x, entry.y, entry.z);
    if (holdsPlace(face)) found = face;
  }
  return found;
}
