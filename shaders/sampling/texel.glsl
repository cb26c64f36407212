// Software renderers spend most of a frame on fetches, and llvmpipe runs both sides of every `if`.

// As texelFetch, at about half its cost in software. A place beyond the edge gives the edge's texel.
vec4 texelOf(sampler2D table, ivec2 at, ivec2 size) {
  return textureLod(table, (vec2(at) + 0.5) * (1.0 / vec2(size)), 0.0);
}
