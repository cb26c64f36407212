// Software renderers spend most of a frame on fetches. llvmpipe also runs both sides of every `if`, and the body of a
// `for` or `while` once more than it is due, so the common shaders loop by `do`.

// As texelFetch, at about half its cost in software. A place beyond the edge gives the edge's texel.
vec4 texelOf(sampler2D table, ivec2 at, ivec2 size) {
  return textureLod(table, (vec2(at) + 0.5) * (1.0 / vec2(size)), 0.0);
}
