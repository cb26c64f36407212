import type { Texture2D } from "regl";
import type { FloatArray } from "../../src/model/values.ts";
import type { CurvedAxis } from "../../src/plot/sampling/curved-axis.ts";
import { curvedAxesOf } from "../../src/plot/sampling/curved-axis.ts";
import { extentOf } from "../../src/plot/sampling/grid.ts";
import { gridLookups } from "../../src/plot/sampling/lookup.ts";
import type { GridSampler } from "../../src/plot/sampling/sampler.ts";
import type { Uniforms } from "./gpu.ts";
import type { Binding, Pixels, SampleTarget } from "./space-binding.ts";
import { bindSpace } from "./space-binding.ts";

function bindValues(
  { gpu, normaliser }: Pixels,
  { grid, interpolation }: Omit<GridSampler, "kind">,
  placing: Binding,
): Binding {
  const { values, companion, x, y } = grid;
  const [width, height] = [x.indices.length, y.indices.length];
  const upload = (array: FloatArray): Texture2D =>
    gpu.dataTexture(array, normaliser.key, { width, height }, () => normaliser.applyToAll(array));
  return {
    slots: placing.slots,
    defines: [interpolation.toUpperCase(), companion && "COMPANION", ...placing.defines],
    uniforms: {
      grid: upload(values),
      ...(companion && { companion: upload(companion) }),
      gridSize: [width, height],
      ...placing.uniforms,
    },
  };
}

/** Runs the grid shader, with `placing` to find each pixel's place in the grid. */
export function runGridPass(target: SampleTarget, sampler: Omit<GridSampler, "kind">, placing: Binding): void {
  const { slots, defines, uniforms } = bindValues(target, sampler, placing);
  target.gpu.run({
    fragment: "sampling/grid.frag.glsl",
    slots,
    defines: [...defines, target.uncleared && "UNCLEARED"],
    target: target.buffer,
    uniforms,
  });
}

function bindCurvedGrid(target: Pixels, { grid, interpolation }: GridSampler): Binding {
  const { slots, defines, uniforms } = bindSpace(target);
  const sphere = target.space.kind === "sphere";
  const [x, y] = curvedAxesOf(grid, sphere);
  const ofAxis = (
    name: string,
    { origin, direction, step, table, period, reach, cellReach }: CurvedAxis,
  ): Uniforms => ({
    [`${name}Spacing`]: [origin, direction, step, table.length / 4],
    [`${name}Reach`]: [...(interpolation === "nearest" ? cellReach : reach), period, 0],
    [`${name}Table`]: target.gpu.list(table, 4),
  });
  const lastRows = extentOf([grid.y.tables[0].centres]);
  const capped =
    sphere && x.closed && interpolation !== "nearest" && lastRows.some((latitude) => Math.abs(latitude) < 90);
  return {
    slots: { ...slots, place: "sampling/curved-grid.glsl" },
    defines: [...defines, x.wrapped && "WRAPPED", x.step > 0 && "EVEN_X", y.step > 0 && "EVEN_Y", capped && "CAPPED"],
    uniforms: { ...uniforms, ...ofAxis("x", x), ...ofAxis("y", y), lastRows },
  };
}

function bindPlacing(target: Pixels, sampler: GridSampler): Binding {
  const { gpu, space, frame, size } = target;
  if (space.kind !== "plane") return bindCurvedGrid(target, sampler);
  const [x, y] = [space.x.cutTo([frame.x, frame.x + frame.width]), space.y.cutTo([frame.y + frame.height, frame.y])];
  const [columns, rows] = gridLookups(sampler, x, y, size.width, size.height);
  return {
    slots: { place: "spaces/plane-grid.glsl" },
    defines: [],
    uniforms: {
      xLookup: gpu.table("xLookup", columns.data, columns.width),
      yLookup: gpu.table("yLookup", rows.data, rows.width),
      lookupSizes: [columns.width, columns.rows, rows.width, rows.rows],
    },
  };
}

/** Supplies `fieldAt`. */
export const bindGrid = (target: Pixels, sampler: GridSampler): Binding =>
  bindValues(target, sampler, bindPlacing(target, sampler));

export const sampleGrid = (target: SampleTarget, sampler: GridSampler): void =>
  runGridPass(target, sampler, bindPlacing(target, sampler));
