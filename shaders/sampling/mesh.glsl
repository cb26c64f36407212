// Finds the cell of a mesh that lies under a pixel. The twin of src/mesh/locate.ts; bucket-tree.ts has the layout.
#include "sampling/list.glsl"
#include <space>

uniform sampler2D vertices;
uniform sampler2D nodes;
uniform sampler2D entries;
#ifdef TRIANGLES
uniform sampler2D corners;
#else
uniform int columns;
#endif
uniform float period;

// The point that is looked for, and on a sphere the axes of its tangent plane.
vec3 point;
vec3 east;
vec3 north;

// A vertex as seen from the point, and its depth, which is 1 on a plane.
vec3 offsetOf(int vertex) {
  vec3 at = item(vertices, vertex).xyz;
#ifdef SPHERE
  return vec3(dot(at - point, east), dot(at - point, north), dot(at, point));
#else
  return vec3(at.xy - point.xy, 1.0);
#endif
}

float turning(vec2 a, vec2 b) {
  return a.x * b.y - a.y * b.x;
}

// Whether an edge crosses the ray from the point to the right. Two cells that share the edge get one answer.
bool crossesRay(vec3 a, vec3 b) {
  vec2 low = a.y < b.y ? a.xy : b.xy;
  vec2 high = a.y < b.y ? b.xy : a.xy;
  return low.y <= 0.0 && high.y > 0.0 && low.x * high.y > low.y * high.x;
}

ivec4 cornersOf(int cell) {
#ifdef TRIANGLES
  return ivec4(item(corners, cell).xyzz);
#else
  return cell + ivec4(0, 1, columns + 1, columns);
#endif
}

// The first entry and the count of the cells that may hold the point.
ivec2 candidates() {
  int chart = 0;
  vec2 place = point.xy;
#ifdef SPHERE
  vec3 size = abs(point);
  int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
  vec3 turned = axis == 0 ? point.xyz : axis == 1 ? point.yzx : point.zxy;
  chart = 2 * axis + int(turned.x < 0.0);
  place = turned.yz / abs(turned.x);
#endif
  vec4 box = item(nodes, chart);
  place = (place - box.xy) / box.zw;
  if (!(place.x >= 0.0 && place.y >= 0.0 && place.x < 1.0 && place.y < 1.0)) return ivec2(0);
  vec4 node = item(nodes, 6 + chart);
  while (node.z > 0.0) {
    vec2 part = min(floor(place * node.zw), node.zw - 1.0);
    place = place * node.zw - part;
    node = item(nodes, int(node.x) + int(part.y * node.z + part.x));
  }
  return ivec2(node.xy);
}

// -1 where there is none. `around` gets the offsets of its corners.
int cellAt(vec2 pixel, out mat4x3 around) {
#ifdef SPHERE
  if (!dataDirection(pixel, point)) return -1;
  east = point.xy == vec2(0.0) ? vec3(0.0, 1.0, 0.0) : normalize(vec3(-point.y, point.x, 0.0));
  north = cross(point, east);
#else
  if (!dataPoint(pixel, point.xy)) return -1;
#endif
  ivec2 listed = candidates();
  for (int i = listed.x; i < listed.x + listed.y; i++) {
    int cell = int(item(entries, i).x);
    ivec4 at = cornersOf(cell);
    vec3 a = offsetOf(at.x);
    vec3 b = offsetOf(at.y);
    vec3 c = offsetOf(at.z);
#ifdef TRIANGLES
    vec3 d = c;
#else
    vec3 d = offsetOf(at.w);
#endif
#ifdef PERIODIC
    a.x -= period * round(a.x / period);
    b.x -= period * round((b.x - a.x) / period);
    c.x -= period * round((c.x - a.x) / period);
    d.x -= period * round((d.x - a.x) / period);
#endif
    if (crossesRay(a, b) ^^ crossesRay(b, c) ^^ crossesRay(c, d) ^^ crossesRay(d, a)) {
      vec3 shares = vec3(turning(b.xy, c.xy), turning(c.xy, a.xy), turning(a.xy, b.xy));
      if (dot(shares, vec3(a.z, b.z, c.z)) * (shares.x + shares.y + shares.z) < 0.0) continue;
      around = mat4x3(a, b, c, d);
      return cell;
    }
  }
  return -1;
}
