flat in vec4 paint;
flat in float size;
out vec4 color;
#ifdef RIMMED
uniform float rimWidth;
#endif

void main() {
  float distance = length(gl_PointCoord - 0.5) * (2.0 * size + 2.0);
  vec4 shade = paint;
#ifdef RIMMED
  // A small dot would be all rim.
  float onRim = clamp(distance - size + rimWidth + 0.5, 0.0, 1.0) * step(2.5 * rimWidth, size);
  float rim = dot(paint.rgb, vec3(0.299, 0.587, 0.114)) < 0.4 * paint.a ? 1.0 : 0.06;
  shade = mix(paint, vec4(vec3(rim), 1.0) * paint.a, onRim);
#endif
  color = shade * clamp(max(size, 0.7) + 0.5 - distance, 0.0, 1.0) * min(1.0, size / 0.7);
}
