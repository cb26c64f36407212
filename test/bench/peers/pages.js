// These run in a page. Each peer sets `window.changes`: for each kind of change, a function that starts its ith.

/** The least that can draw contours: one filtered fetch, one colour, one line. */
export function minimalShader({ values, side, width, height }) {
  const gl = document.body
    .appendChild(Object.assign(document.createElement("canvas"), { width, height }))
    .getContext("webgl2", { antialias: false, depth: false });
  gl.getExtension("OES_texture_float_linear");
  const program = gl.createProgram();
  const sources = [
    [
      gl.VERTEX_SHADER,
      "out vec2 at; void main() { at = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0; gl_Position = vec4(at * 2.0 - 1.0, 0, 1); }",
    ],
    [
      gl.FRAGMENT_SHADER,
      `precision highp float; uniform highp sampler2D field; uniform float shift; in vec2 at; out vec4 color;
      void main() {
        float level = (texture(field, at * 0.9 + shift).r + 1.5) * 7.0;
        float line = min(abs(fract(level + 0.5) - 0.5) / fwidth(level), 1.0);
        color = vec4(mix(vec3(0.3, 0.0, 0.3), vec3(1.0, 0.9, 0.1), floor(level) / 20.0) * line, 1.0);
      }`,
    ],
  ];
  for (const [type, source] of sources) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, `#version 300 es\n${source}`);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program));
  // biome-ignore lint/correctness/useHookAtTopLevel: it is WebGL's, not a hook of React
  gl.useProgram(program);
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.R32F, side, side, 0, gl.RED, gl.FLOAT, values);
  const pan = (i) =>
    requestAnimationFrame(() => {
      gl.uniform1f(gl.getUniformLocation(program, "shift"), (i % 2) / 10);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    });
  window.changes = { pan };
}

export async function plotlyContour({ values, side, width, height }) {
  const holder = document.body.appendChild(document.createElement("div"));
  const z = Array.from({ length: side }, (_, row) => values.subarray(row * side, (row + 1) * side));
  await Plotly.newPlot(holder, [{ type: "contour", z, contours: { start: -1.4, end: 1.4, size: 2.8 / 19 } }], {
    width,
    height,
  });
  const show = (x, y) =>
    Plotly.relayout(holder, { "xaxis.range": x.map((end) => side * end), "yaxis.range": y.map((end) => side * end) });
  window.changes = {
    pan: (i) => show(i % 2 ? [0, 1] : [0.1, 1.1], [0, 1]),
    zoom: (i) => (i % 2 ? show([0, 1], [0, 1]) : show([0.1, 0.9], [0.1, 0.9])),
    "level change": (i) =>
      Plotly.update(
        holder,
        { "contours.size": 2.8 / (20 - (i % 2)) },
        { "xaxis.range": [0, side], "yaxis.range": [0, side] },
      ),
  };
}

/** The milliseconds from each change to its finished frame: drawn, and one pixel read back. */
export async function frameTimes(frames) {
  const times = [];
  for (let i = 0; i < frames; i++) {
    const start = performance.now();
    await window.change(i);
    await new Promise((done) => {
      // A new observer is called after all the callbacks of the animation frame, and before the painting.
      const observer = new ResizeObserver(() => {
        observer.disconnect();
        const gl = document.querySelector("canvas")?.getContext("webgl2");
        const pixel = new Uint8Array(4);
        gl?.readPixels(gl.canvas.width >> 1, gl.canvas.height >> 1, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
        // The buffer is cleared after each frame, so an empty pixel means that nothing was drawn in this one.
        if (gl && !pixel[3]) times.length = 0;
        setTimeout(done);
      });
      requestAnimationFrame(() => observer.observe(document.body));
    });
    times.push(performance.now() - start);
  }
  if (times.length < frames) throw new Error("a change drew nothing");
  return times;
}
