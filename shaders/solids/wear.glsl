// A lit body that wears a sampled field, in the bands of the flat views.
#include "sampling/sample.glsl"
#include "layers/bands.glsl"

uniform sampler2D field;
// From the body's own coordinates to right, up and towards the viewer.
uniform mat3 rotation;

// `place` runs from 0 to 1 across the texture. The result's w is how much of the neighbourhood is present.
vec4 fieldAt(vec2 place) {
  ivec2 size = textureSize(field, 0);
  vec2 texel = clamp(place * vec2(size) - 0.5, vec2(0.0), vec2(size - 1));
  ivec2 low = min(ivec2(texel), size - 2);
  vec2 t = texel - vec2(low);
#ifdef FLAT_CELLS
  t = floor(t + 0.5);
#endif
  vec4 sum = vec4(0.0);
  for (int corner = 0; corner < 4; corner++) {
    ivec2 side = ivec2(corner & 1, corner >> 1);
    vec2 weights = mix(1.0 - t, t, vec2(side));
    vec4 cornerTexel = texelFetch(field, low + side, 0);
    sum += weights.x * weights.y * cornerTexel.w * vec4(cornerTexel.xy, 0.0, 1.0);
  }
  return vec4(sum.xyz / max(sum.w, 1e-6), sum.w);
}
