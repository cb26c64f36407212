#include "sampling/sample.glsl"

flat in float value;
out vec4 result;

void main() {
  if (!isFinite(value)) discard;
  result = present(value);
}
