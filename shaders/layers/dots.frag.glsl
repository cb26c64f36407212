flat in vec4 paint;
flat in float size;
out vec4 color;

void main() {
  float distance = length(gl_PointCoord - 0.5) * (2.0 * size + 2.0);
  color = paint * clamp(max(size, 0.7) + 0.5 - distance, 0.0, 1.0) * min(1.0, size / 0.7);
}
