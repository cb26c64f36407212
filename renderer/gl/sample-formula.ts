import { compileFormulas } from "../../src/formula/glsl.ts";
import { literal, named, substitute } from "../../src/formula/tree.ts";
import { exactRaster } from "../../src/plot/sampling/expression.ts";
import type { FormulaSampler, Raster } from "../../src/plot/sampling/sampler.ts";
import type { SampleTarget } from "./space-binding.ts";
import { bindSpace, pageOf } from "./space-binding.ts";

export function readRaster({ gpu, buffer, size: { width, height } }: SampleTarget): Raster {
  const data = new Float32Array(4 * width * height);
  gpu.regl.read({ framebuffer: buffer, data, x: 0, y: 0, width, height });
  return { data, width, height };
}

/** `field` is the buffer that f is taken from. */
export function sampleFormula(target: SampleTarget, sampler: Omit<FormulaSampler, "kind">, field?: SampleTarget): void {
  const { gpu, buffer, size, space, normaliser } = target;
  const { expression, cut } = sampler;
  if (expression.exact) {
    const given = field && { raster: readRaster(field), normaliser: field.normaliser };
    const { data } = exactRaster(
      sampler,
      (column, row) => space.fromPage(pageOf(target, column, row)),
      size,
      normaliser,
      given,
    );
    gpu.run({
      fragment: "sampling/copy.frag.glsl",
      target: buffer,
      uniforms: { raster: gpu.table("raster", data, size.width) },
    });
    return;
  }
  const tree = field
    ? substitute(expression.tree, "f", field.normaliser.undoIn(named("f")))
    : substitute(expression.tree, "f", literal(0));
  const { code, uniforms } = compileFormulas({ formula: normaliser.applyTo(tree), ...(cut && { cut }) });
  const binding = bindSpace(target);
  gpu.run({
    fragment: "sampling/formula.frag.glsl",
    slots: { ...binding.slots, formulas: { code } },
    defines: [...binding.defines, field && "OF_FIELD", cut && "CUT"],
    target: buffer,
    uniforms: { ...binding.uniforms, ...uniforms, ...(field && { field: field.buffer }) },
  });
}
