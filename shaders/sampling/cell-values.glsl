// A field's value inside a face. The twin of src/mesh/cell-values.ts.
uniform sampler2D faceValues;
uniform sampler2D cornerValues;
uniform sampler2D middleValues;
// From texels to true proportions, on a plane.
uniform vec2 aspect;

float turning(vec2 a, vec2 b) {
  return a.x * b.y - a.y * b.x;
}

// Takes offsets on the chart to the plane that touches the sphere at the place.
mat2 toTangent() {
  vec2 slope = place * curvature;
  float depth = inversesqrt(1.0 + dot(slope, slope));
  return mat2(aspect.x, 0.0, 0.0, aspect.y) - outerProduct(slope, slope) * (depth * depth / (1.0 + depth));
}

// From the origin to an edge.
float squaredDistance(vec2 a, vec2 b) {
  vec2 along = b - a;
  vec2 nearest = a + along * clamp(-dot(a, along) / max(dot(along, along), 1e-30), 0.0, 1.0);
  return dot(nearest, nearest);
}

// An edge's part in the mean value coordinates of the origin: its ends' weighted values, and the weights.
// The third of `values` is how far its middle is above the mean of its ends.
vec2 edgeShare(vec2 a, vec2 b, vec3 values) {
  vec2 lengths = max(vec2(length(a), length(b)), 1e-10);
  float product = lengths.x * lengths.y;
  float along = dot(a, b);
  float across = turning(a, b);
  float tangent = along > 0.0 ? across / (product + along) : (product - along) / (abs(across) > 1e-7 * product ? across : 1e-7 * product);
  vec2 weights = tangent / lengths;
  return vec2(dot(weights, values.xy) + 2.0 * values.z * tangent / max(lengths.x, lengths.y), weights.x + weights.y);
}

#if defined(NEAREST) && defined(ON_FACES)
float valueIn(Face face) {
  return item(faceValues, face.index).x;
}
#elif defined(NEAREST)
float valueIn(Face face) {
  mat2 tangent = toTangent();
  int nearest = 1;
  float least = 3e38;
  for (int k = 1; k <= cornerCount(face); k++) {
    vec2 offset = tangent * offsetOf(face.first + k);
    if (dot(offset, offset) < least) nearest = k;
    least = min(least, dot(offset, offset));
  }
  return item(cornerValues, face.first + nearest).x;
}
#else
float valueIn(Face face) {
  mat2 tangent = toTangent();
  vec2 a = tangent * offsetOf(face.first + cornerCount(face));
  float before = item(cornerValues, face.first + cornerCount(face)).x;
#ifdef ON_FACES
  float base = item(faceValues, face.index).x;
  vec2 centre = tangent * offsetOf(face.first);
  vec2 atCentre = vec2(0.0);
  float inset = 3e38;
#else
  float base = before;
#endif
  vec2 here = vec2(0.0);
  vec2 range = vec2(base);
  for (int k = 1; k <= cornerCount(face); k++) {
    vec2 b = tangent * offsetOf(face.first + k);
    float value = item(cornerValues, face.first + k).x;
    vec3 rises = vec3(vec2(before, value) - base, 0.0);
#ifdef ON_FACES
    float middle = item(middleValues, face.first + k).x;
    if (isFinite(middle)) {
      rises.z = middle - (before + value) / 2.0;
      range = vec2(min(range.x, middle), max(range.y, middle));
    }
    atCentre += edgeShare(a - centre, b - centre, rises);
    inset = min(inset, squaredDistance(a, b));
#endif
    here += edgeShare(a, b, rises);
    range = vec2(min(range.x, value), max(range.y, value));
    a = b;
    before = value;
  }
  float rise = here.x / here.y;
#ifdef ON_FACES
  inset = sqrt(inset);
  rise -= atCentre.x / atCentre.y * inset / max(inset + length(centre), 1e-30);
#endif
  return isFinite(rise) ? clamp(base + rise, range.x, range.y) : rise;
}
#endif

#ifdef WIREFRAME
// In pixels.
uniform float wireWidth;

// How much of the pixel the face's outline covers. It fades before it would fill the face.
float wireIn(Face face) {
  mat2 toPixels = inverse(perPixel);
  vec2 a = toPixels * offsetOf(face.first + cornerCount(face));
  float least = 3e38;
  float area = 0.0;
  for (int k = 1; k <= cornerCount(face); k++) {
    vec2 b = toPixels * offsetOf(face.first + k);
    least = min(least, squaredDistance(a, b));
    area += turning(a, b) / 2.0;
    a = b;
  }
  float width = max(wireWidth, 1.0);
  float cover = clamp(width / 2.0 + 0.5 - sqrt(least), 0.0, 1.0) * min(wireWidth, 1.0);
  cover *= smoothstep(1.5, 5.0, sqrt(abs(area)) / width);
  return isFinite(cover) ? cover : 0.0;
}
#endif
