import type { Mesh } from "../../src/mesh/mesh.ts";
import type { Transforms } from "../../src/plot/sampling/placement.ts";
import type { MeshSampler, TriangleSampler } from "../../src/plot/sampling/sampler.ts";
import { runGridPass } from "./sample-grid.ts";
import type { Binding, SampleTarget } from "./space-binding.ts";
import { bindSpace } from "./space-binding.ts";

function bindMesh(target: SampleTarget, mesh: Mesh, transforms: Transforms): Binding {
  const { gpu } = target;
  const { origin, unit, period } = mesh;
  const space = bindSpace(target, (value, axis) => {
    const meshUnits = (transforms[axis].forward(value) - origin[axis]) / unit[axis];
    return period && !axis ? meshUnits - period * Math.floor(meshUnits / period) : meshUnits;
  });
  return {
    slots: space.slots,
    defines: [...space.defines, ...(period ? ["PERIODIC"] : [])],
    uniforms: {
      ...space.uniforms,
      vertices: gpu.list(mesh.vertices, 4),
      nodes: gpu.list(mesh.nodes, 4),
      entries: gpu.list(mesh.entries, 1),
      period,
    },
  };
}

export function sampleMesh(target: SampleTarget, sampler: MeshSampler): void {
  const {
    placement: { mesh, transforms, stride, counts },
    grid,
    first,
    step,
    start,
  } = sampler;
  const { slots, defines, uniforms } = bindMesh(target, mesh, transforms);
  const last = [grid.x, grid.y].map(({ indices }, axis) => first[axis] + (indices.length - 1) * step[axis]);
  const spans = last.map((end, axis) => start[axis] === 0 && end - first[axis] + step[axis] >= counts[axis]);
  runGridPass(target, sampler, {
    slots: { ...slots, place: "sampling/mesh-grid.glsl" },
    defines: [
      ...defines,
      ...(mesh.wrapped && spans[0] ? ["WRAPPED"] : []),
      ...(mesh.folded && spans[0] && spans[1] ? ["FOLDED"] : []),
    ],
    uniforms: {
      ...uniforms,
      columns: mesh.columns,
      stride,
      counts,
      first,
      spacing: step,
      start,
      reach: last.map((end, axis) => (spans[axis] ? counts[axis] : end)),
    },
  });
}

export function sampleTriangles(
  target: SampleTarget,
  { mesh, transforms, values, interpolation }: TriangleSampler,
): void {
  const { gpu, buffer, normaliser } = target;
  const { slots, defines, uniforms } = bindMesh(target, mesh, transforms);
  gpu.run({
    fragment: "sampling/triangles.frag.glsl",
    slots,
    defines: [...defines, "TRIANGLES", interpolation.toUpperCase()],
    target: buffer,
    uniforms: {
      ...uniforms,
      corners: gpu.list(mesh.corners as Float32Array, 4),
      opposites: gpu.list(mesh.opposites as Float32Array, 4),
      values: gpu.list(values, 1, normaliser),
    },
  });
}
