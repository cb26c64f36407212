import type { Texture2D } from "regl";
import type { FloatArray } from "../../src/model/values.ts";
import type { Rect } from "../../src/plot/drawing/marks.ts";
import type { CurvedAxis } from "../../src/plot/sampling/curved-axis.ts";
import { curvedAxesOf } from "../../src/plot/sampling/curved-axis.ts";
import { extentOf } from "../../src/plot/sampling/grid.ts";
import { gridLookups, type Lookup } from "../../src/plot/sampling/lookup.ts";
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
export function runGridPass(
  target: SampleTarget,
  sampler: Omit<GridSampler, "kind">,
  placing: Binding,
  within?: Rect,
): void {
  const { slots, defines, uniforms } = bindValues(target, sampler, placing);
  target.gpu.run({
    fragment: "sampling/grid.frag.glsl",
    slots,
    defines: [...defines, target.uncleared && "UNCLEARED"],
    target: target.buffer,
    within,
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

/** The first pixel that lies in the grid and their number; undefined if they are none, or have a gap. */
function runIn({ data, width }: Lookup): [start: number, length: number] | undefined {
  let [start, end, count] = [0, 0, 0];
  for (let pixel = 0; pixel < width; pixel++) {
    if (data[4 * pixel] < 0) continue;
    if (!count++) start = pixel;
    end = pixel + 1;
  }
  return count && end - start === count ? [start, count] : undefined;
}

/** `covered` gives the pixels that lie in the grid, where those make a rectangle. */
function bindPlacing(target: Pixels, sampler: GridSampler): Binding & { covered?(): Rect | undefined } {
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
    covered() {
      const [across, up] = sampler.grid.y.tableOf ? [] : [columns, rows].map(runIn);
      return across && up && { x: across[0], y: up[0], width: across[1], height: up[1] };
    },
  };
}

/** Supplies `fieldAt`. */
export const bindGrid = (target: Pixels, sampler: GridSampler): Binding =>
  bindValues(target, sampler, bindPlacing(target, sampler));

export const sampleGrid = (target: SampleTarget, sampler: GridSampler): void =>
  runGridPass(target, sampler, bindPlacing(target, sampler));

/** As `sampleGrid` of both in turn, but the overview only around the detail, as when a pan has outrun the reading. */
export function sampleDetailedGrid(target: SampleTarget, overview: GridSampler, detail: GridSampler): void {
  const ofDetail = bindPlacing(target, detail);
  const inner = ofDetail.covered?.();
  if (!inner) {
    sampleGrid(target, overview);
    sampleGrid({ ...target, uncleared: false }, detail);
    return;
  }
  runGridPass(target, detail, ofDetail);
  const { width, height } = target.size;
  const [right, top] = [inner.x + inner.width, inner.y + inner.height];
  const around: Rect[] = [
    { x: 0, y: 0, width, height: inner.y },
    { x: 0, y: top, width, height: height - top },
    { ...inner, x: 0, width: inner.x },
    { ...inner, x: right, width: width - right },
  ];
  const ofOverview = bindPlacing(target, overview);
  for (const part of around) if (part.width && part.height) runGridPass(target, overview, ofOverview, part);
}
