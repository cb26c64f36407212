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
  // A white ring in a dark one shows on every colour. A small dot would be all rim.
  vec2 onRings = clamp(distance - size + vec2(1.6, 0.8) * rimWidth + 0.5, 0.0, 1.0) * step(3.0 * rimWidth, size);
  shade = mix(mix(paint, vec4(paint.a), onRings.x), vec4(vec3(0.06), 1.0) * paint.a, onRings.y);
#endif
  color = shade * clamp(max(size, 0.7) + 0.5 - distance, 0.0, 1.0) * min(1.0, size / 0.7);
}
