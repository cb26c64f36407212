// A radar's sweep on the ground: the cells that the polar view has, with a mesh through their edges.

import { range } from "d3-array";
import { DataError } from "../../../model/errors.ts";
import type { Site } from "../../../model/field.ts";
import { warning } from "../../../model/note.ts";
import { LINEAR } from "../../../model/transform.ts";
import { allocateLike, type FloatArray } from "../../../model/values.ts";
import { geodesicFrom } from "../../../sphere/geodesic.ts";
import { RADIANS } from "../../../sphere/vector.ts";
import { findPeaks } from "../../../summary/peaks.ts";
import type { Point } from "../../drawing/marks.ts";
import { type CurvedAxis, curvedAxesOf } from "../../sampling/curved-axis.ts";
import { evenChoice, type Grid, gatheredLongitudes, SPREAD_SIDE } from "../../sampling/grid.ts";
import { type GridPlacement, nodeCount } from "../../sampling/placement.ts";
import type { MeshSampler } from "../../sampling/sampler.ts";
import type { LoadContext } from "../cache/context.ts";
import { axisOver } from "../subject/axis-data.ts";
import { onSphere, type Subject } from "../subject/subject.ts";
import { indexGridAxis } from "./grid-axis.ts";
import { type GridData, loadGrid } from "./grid-data.ts";

/** In a standard atmosphere a beam runs as straight over an Earth of 4/3 the radius. In metres. */
const EFFECTIVE_RADIUS = (4 / 3) * 6_371_000;
/** Degrees. An arc this wide is 2.4 m from its chord at 250 km. */
const WIDEST_CHORD = 0.5;
/** Ground range is so nearly linear that even gates need no more rings of nodes. */
const RINGS = 32;
/** Degrees. Rays that are farther apart have a gap between them. */
const TOUCHING = 1e-3;
const NO_RAY = -1;

export interface SweepData extends Pick<GridData, "subject" | "x" | "y" | "merging" | "notes" | "findings"> {
  kind: "sweep";
  site: Site;
  /** Over azimuth and range. */
  polar: Grid;
  /** The same values with a column for each gap, and with a margin, in the mesh. */
  laid: Pick<MeshSampler, "placement" | "grid" | "first" | "step" | "start">;
  /** For each column of `laid`, that of `polar`; negative where there is no ray. */
  rays: number[];
}

/** The places below a ray, by the range along it. */
export function groundTrack(
  { longitude, latitude, height, elevation = 0, metres }: Site,
  azimuth: number,
): (range: number) => Point {
  const along = geodesicFrom(longitude, latitude, azimuth);
  const [up, out] = [Math.sin(elevation * RADIANS) * metres, Math.cos(elevation * RADIANS) * metres];
  return (slant) => along(EFFECTIVE_RADIUS * Math.atan2(slant * out, EFFECTIVE_RADIUS + height + slant * up));
}

/** The edges of each cell, as places along its axis. */
const cellsOf = ({ table }: CurvedAxis, count: number): Point[] =>
  range(count).map((i) => [table[4 * i + 1], table[4 * i + 2]]);

/** The azimuths of the nodes, `step` to a column. Those within a gap are NaN, so that no cell spans it. */
function spokesOf(axis: CurvedAxis, count: number): { azimuths: number[]; rays: number[]; step: number } {
  const cells = cellsOf(axis, count);
  if (axis.closed) cells[0][0] = cells[count - 1][1] - 360;
  const widest = cells.reduce((most, [from, to]) => Math.max(most, to - from), 0);
  const step = Math.max(2, Math.round(widest / WIDEST_CHORD));
  const [places, rays] = [[cells[0][0]], [axis.closed ? count - 1 : NO_RAY]];
  for (const [ray, [from, to]] of cells.entries()) {
    if (from - places[places.length - 1] > TOUCHING) {
      places.push(...range(step - 1).map(() => Number.NaN), from);
      rays.push(NO_RAY);
    }
    places.push(...range(1, step + 1).map((part) => from + ((to - from) * part) / step));
    rays.push(ray);
  }
  rays.push(axis.closed ? 0 : NO_RAY);
  return { azimuths: places.map((place) => axis.origin + axis.direction * place), rays, step };
}

/** The ranges of the nodes, and how they count in gates. Nothing lies behind the antenna. */
function ringsOf(axis: CurvedAxis, gates: number): { ranges: number[]; stride: number; count: number; first: number } {
  const cells = cellsOf(axis, gates);
  const edges = [cells[0][0], ...cells.map(([, far]) => far)].map((place) => axis.origin + axis.direction * place);
  if (!axis.step || axis.direction < 0 || edges[gates] <= 0)
    return { ranges: edges.map((edge) => Math.max(0, edge)), stride: 1, count: gates + 1, first: 0.5 };
  const [near, length] = [Math.max(0, edges[0]), (edges[gates] - edges[0]) / gates];
  const [behind, stride] = [(near - edges[0]) / length, Math.ceil(gates / RINGS)];
  const count = gates - behind + 1;
  const ranges = range(nodeCount(count, stride)).map((ring) => Math.min(edges[gates], near + ring * stride * length));
  return { ranges, stride, count, first: 0.5 - behind };
}

async function placementOver(
  { reader }: LoadContext,
  site: Site,
  azimuths: number[],
  rings: ReturnType<typeof ringsOf>,
  sphere: boolean,
): Promise<GridPlacement> {
  const columns = azimuths.length;
  const [x, y] = [0, 1].map(() => new Float64Array(columns * rings.ranges.length));
  for (const [column, azimuth] of azimuths.entries()) {
    const below = groundTrack(site, azimuth);
    for (const [row, slant] of rings.ranges.entries())
      [x[row * columns + column], y[row * columns + column]] = below(slant);
  }
  const mesh = await reader("quadMesh", {
    x,
    y,
    sphere,
    longestEdge: 180,
    columns,
    longitudes: true,
    whole: false,
  });
  return { mesh, transforms: [LINEAR, LINEAR], stride: [1, rings.stride], counts: [columns, rings.count] };
}

/** The margin lets the outer halves of the last cells be drawn, and contours run on across north. */
function laidOut({ values, x, y }: Grid, rays: number[]): Grid {
  const [width, gates] = [x.indices.length, y.indices.length];
  const laid = (allocateLike(values, rays.length * (gates + 1)) as FloatArray).fill(Number.NaN);
  for (let gate = 0; gate < gates; gate++)
    for (let column = 0; column < rays.length; column++)
      if (rays[column] !== NO_RAY) laid[gate * rays.length + column] = values[gate * width + rays[column]];
  const [across, up] = [rays.length, gates + 1].map((count) => indexGridAxis({ start: 0, count, step: 1 }));
  // A ray in the margin lacks its neighbours, and would pass for a row of peaks.
  const peaks = findPeaks(values, values, width).map((peak) => ({ ...peak, column: rays.indexOf(peak.column, 1) }));
  return { values: laid, x: across, y: up, reduced: false, peaks };
}

/** The centres of some gates, with those of the whole rim. */
export function outlineOf({ site, polar: { x, y } }: Pick<SweepData, "site" | "polar">): Point[] {
  const ranges = evenChoice(
    y.tables[0].centres.map((slant) => Math.max(0, slant)),
    3,
  );
  return evenChoice(x.tables[0].centres, SPREAD_SIDE ** 2).flatMap((azimuth) => ranges.map(groundTrack(site, azimuth)));
}

/** The cache hands out the same grid again, and the GPU knows what it holds by its array. */
const laidGrids = new WeakMap<Grid, Grid>();

export async function loadSweep(context: LoadContext, subject: Subject): Promise<SweepData> {
  const { site, label, siteless } = subject.sweep ?? {};
  if (!site) throw new DataError(`the sweep (${label}) has no place on a map, since ${siteless}`);
  const sphere = onSphere(subject);
  if (!sphere && subject.scales?.some(({ kind }) => kind !== "linear"))
    throw new DataError("a sweep lies only over linear axes");
  const loaded = await loadGrid(context, { ...subject, needs: { ...subject.needs, space: "polar" } });
  const { overview: polar, merging, notes, findings = [] } = loaded;
  const [angles, radii] = curvedAxesOf(polar, false);
  const { azimuths, rays, step } = spokesOf(angles, polar.x.indices.length);
  const rings = ringsOf(radii, polar.y.indices.length);
  const placement = await context.remember(["sweep", site, azimuths, rings, sphere], () =>
    placementOver(context, site, azimuths, rings, sphere),
  );
  const grid = laidGrids.get(polar) ?? laidOut(polar, rays);
  laidGrids.set(polar, grid);
  const outline = outlineOf({ site, polar });
  const [x, y] = (["longitude", "latitude"] as const).map((role, axis) => {
    const angles = Float64Array.from(outline, (point) => point[axis]);
    return axisOver([axis ? angles : gatheredLongitudes(angles)], { title: role, role, units: "degrees" });
  });
  const doubts =
    site.elevation === undefined ? [warning("the sweep states no elevation, so the beam is taken to be level")] : [];
  const laid = {
    placement,
    grid,
    first: [-step / 2, rings.first] as Point,
    step: [step, 1] as Point,
    start: [0, 0] as Point,
  };
  return {
    kind: "sweep",
    subject,
    site,
    polar,
    laid,
    rays,
    x,
    y,
    merging,
    notes,
    findings: [...findings, ...doubts],
  };
}
