// regl was written for WebGL1. This is the one place that makes it accept a WebGL2 context.
import createRegl, { type Regl } from "regl";

type Gl = WebGL2RenderingContext;

/** Extensions that WebGL2 absorbed, and that regl looks for before it uses their features. */
function absorbedExtensions(gl: Gl): Record<string, object> {
  return {
    oes_texture_float: {},
    oes_element_index_uint: {},
    ext_blend_minmax: {},
    webgl_color_buffer_float: {},
    angle_instanced_arrays: {
      vertexAttribDivisorANGLE: gl.vertexAttribDivisor.bind(gl),
      drawArraysInstancedANGLE: gl.drawArraysInstanced.bind(gl),
      drawElementsInstancedANGLE: gl.drawElementsInstanced.bind(gl),
    },
  };
}

/** WebGL2 wants sized formats for float textures: `luminance` becomes R32F and `rgba` RGBA32F. */
function sizeFloatFormats(gl: Gl): void {
  const texImage2D = gl.texImage2D.bind(gl) as (...args: unknown[]) => void;
  gl.texImage2D = (...args: unknown[]): void => {
    const [target, level, , width, height, border, format, type, pixels] = args;
    if (type !== gl.FLOAT) texImage2D(...args);
    else if (format === gl.LUMINANCE) texImage2D(target, level, gl.R32F, width, height, border, gl.RED, type, pixels);
    else texImage2D(target, level, gl.RGBA32F, width, height, border, format, type, pixels);
  };
}

/** WebGL2 lists gl_VertexID among a program's attributes, and regl would ask for its buffer. */
function hideBuiltInAttributes(gl: Gl): void {
  const getActiveAttrib = gl.getActiveAttrib.bind(gl);
  gl.getActiveAttrib = (program, index) => {
    const info = getActiveAttrib(program, index);
    return info?.name.startsWith("gl_") ? null : info;
  };
}

export function createReglOn(canvas: HTMLCanvasElement): Regl {
  const gl = canvas.getContext("webgl2", { antialias: false, depth: false, stencil: false, premultipliedAlpha: true });
  if (!gl?.getExtension("EXT_color_buffer_float"))
    throw new Error("WebGL2 with float buffers is not available; start Isopleth with ISOPLETH_GL=software");
  const absorbed = absorbedExtensions(gl);
  const getExtension = gl.getExtension.bind(gl) as (name: string) => unknown;
  gl.getExtension = ((name: string) => absorbed[name.toLowerCase()] ?? getExtension(name)) as Gl["getExtension"];
  sizeFloatFormats(gl);
  hideBuiltInAttributes(gl);
  return createRegl({ gl: gl as unknown as WebGLRenderingContext, extensions: Object.keys(absorbed) });
}
