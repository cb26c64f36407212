// Samples a mesh whose cells a file states: the face under the pixel if it can be seen, and else the bins there.
#include "sampling/sample.glsl"
#include "sampling/list.glsl"
#include "sampling/cell-charts.glsl"
#ifdef BUCKETS
#include "sampling/cells.glsl"
#include "sampling/cell-values.glsl"
#endif

// A row for each chart: the left, bottom, columns and rows of its buckets, those of its bins, and the starts of both.
uniform sampler2D rasters;
out vec4 result;

#ifdef BINS
uniform sampler2D bins;

// False where the bins that have a value weigh less than `least`.
bool mergedAt(vec4 raster, float start, float least, out float value) {
  vec2 slope = place * curvature;
  vec2 at = place * (2.0 / (1.0 + sqrt(1.0 + dot(slope, slope)))) - raster.xy;
  vec2 low = floor(at);
  vec2 t = at - low;
  int first = int(start + low.y * raster.z + low.x);
  int above = first + int(raster.z);
  vec4 values = vec4(item(bins, first).x, item(bins, first + 1).x, item(bins, above).x, item(bins, above + 1).x);
  bvec4 known = areFinite(values);
  vec4 weights = vec4(1.0 - t.x, t.x, 1.0 - t.x, t.x) * vec4(1.0 - t.yy, t.yy) * vec4(known);
  values = mix(vec4(0.0), values, known);
  float total = dot(weights, vec4(1.0));
  float most = max(max(weights.x, weights.y), max(weights.z, weights.w));
  value = weights.x == most ? values.x : weights.y == most ? values.y : weights.z == most ? values.z : values.w;
#ifndef STEPPED
  value += dot(weights, values - value) / total;
#endif
  bool nearestKnown = most >= max(t.x, 1.0 - t.x) * max(t.y, 1.0 - t.y);
  return all(greaterThanEqual(low, vec2(0.0))) && all(lessThan(low, raster.zw - 1.0)) && (nearestKnown || total > least);
}
#endif

void main() {
  result = ABSENT;
  if (!findPlace(gl_FragCoord.xy)) return;
  vec2 starts = texelFetch(rasters, ivec2(2, chart), 0).xy;
  bool near = false;
#ifdef BUCKETS
  Face face = faceAt(texelFetch(rasters, ivec2(0, chart), 0), starts.x, near);
  if (face.count > 0) {
    float value = valueIn(face);
    if (!isFinite(value)) return;
    result = present(value);
#ifdef WIREFRAME
    result.y = wireIn(face);
#endif
    return;
  }
#endif
#ifdef BINS
  // Beside a face that is seen, any bin will do, so that no crack opens between the two kinds.
  float merged;
  if (mergedAt(texelFetch(rasters, ivec2(1, chart), 0), starts.y, near ? 0.0 : 0.5, merged)) result = present(merged);
#endif
}
