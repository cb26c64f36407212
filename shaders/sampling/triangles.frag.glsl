// Interpolates between scattered points, over their Delaunay triangles.
#include "sampling/sample.glsl"
#include "sampling/mesh.glsl"

uniform sampler2D values;
uniform sampler2D opposites;

out vec4 result;

// A point with more natural neighbours than half this, as in the middle of a ring, is interpolated linearly.
const int MAX_STEPS = 160;

// On a sphere, a stereographic projection from the point's antipode keeps circles circles.
vec2 flatOffset(int vertex) {
  vec3 offset = offsetOf(vertex);
  return offset.xy / (1.0 + offset.z);
}

vec2 circumcentre(vec2 a, vec2 b, vec2 c) {
  vec2 u = b - a;
  vec2 v = c - a;
  return a + vec2(v.y * dot(u, u) - u.y * dot(v, v), u.x * dot(v, v) - v.x * dot(u, u)) / (2.0 * turning(u, v));
}

// The centre of a triangle's circle, and whether the point lies within that circle.
bool encloses(int triangle, out vec2 centre) {
  ivec4 at = cornersOf(triangle);
  vec2 a = flatOffset(at.x);
  centre = circumcentre(a, flatOffset(at.y), flatOffset(at.z));
  return dot(a, a - 2.0 * centre) > 0.0;
}

int nextEdge(int edge) {
  return edge % 3 == 2 ? edge - 2 : edge + 1;
}

int startOf(int edge) {
  return cornersOf(edge / 3)[edge % 3];
}

// Walks round the triangles whose circles hold the point. Their corners are its natural neighbours, and Sibson's weight
// of each is the area that the point's Voronoi cell would take from that neighbour's. Each area is summed as a fan
// about the spot half way to the neighbour, which lies on the one side that the walk does not visit.
float fromNeighbours(int start, float linear) {
  vec2 centre;
  encloses(start, centre);
  float weights = 0.0;
  float rises = 0.0;
  vec2 nearest = vec2(1e30, linear);
  int edge = 3 * start;
  for (int steps = 0; steps < MAX_STEPS; steps++) {
    int from = startOf(edge);
    vec2 a = flatOffset(from);
    float value = item(values, from).x;
    if (dot(a, a) < nearest.x) nearest = vec2(dot(a, a), value);
    int opposite = int(item(opposites, edge / 3)[edge % 3]);
    vec2 next;
    bool enters = opposite >= 0 && (encloses(opposite / 3, next) || opposite / 3 == start);
    edge = nextEdge(enters ? opposite : edge);
    if (!enters) {
      int to = startOf(edge);
      vec2 b = flatOffset(to);
      next = circumcentre(vec2(0.0), a, b);
      float area = turning(next - b / 2.0, centre - b / 2.0);
      weights += area;
      rises += area * (item(values, to).x - linear);
    }
    float area = turning(centre - a / 2.0, next - a / 2.0);
    weights += area;
    rises += area * (value - linear);
    if (enters) centre = next;
    if (edge == 3 * start) {
#ifdef SMOOTH
      return isFinite(rises / weights) ? linear + rises / weights : linear;
#endif
      break;
    }
  }
#ifdef SMOOTH
  return linear;
#else
  return nearest.y;
#endif
}

void main() {
  mat4x3 around;
  int cell = cellAt(gl_FragCoord.xy, around);
  if (cell < 0) discard;
  ivec4 at = cornersOf(cell);
  vec3 cornerValues = vec3(item(values, at.x).x, item(values, at.y).x, item(values, at.z).x);
  vec3 shares = vec3(turning(around[1].xy, around[2].xy), turning(around[2].xy, around[0].xy), turning(around[0].xy, around[1].xy));
  float value = cornerValues.x + dot(shares, cornerValues - cornerValues.x) / (shares.x + shares.y + shares.z);
#ifndef LINEAR
  value = fromNeighbours(cell, value);
#endif
  if (!isFinite(value)) discard;
  result = present(value);
}
