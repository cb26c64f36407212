import { extent, quantile } from "d3-array";
import { numberOf } from "../../model/attributes.ts";
import type { Datum } from "../../model/datum.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
import { type Coordinate, degreesPer, type Sweep, spanCoordinate } from "../../model/field.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { baseName } from "../../model/path.ts";
import { product, type Range, whole } from "../../model/selection.ts";
import { wrapDegrees } from "../../sphere/vector.ts";
import type { Draft } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { rowData, rowShape } from "../variable/picked-data.ts";
import { pointsUp, sweepLabel } from "./radar-axes.ts";
import { ofRays, sited, siteNotes } from "./site.ts";

const MAX_SWEEPS = 100_000;
/** In these the antenna keeps its direction, so the rays make a record in time. */
const STARING_MODES = /^(vertical_?poi|pointing|idle|vpt)/i;
const TILTING_MODES = /rhi|elevation/i;
const TURNING_MODES = /sector|azimuth|ppi/i;
/** Degrees. */
const [ANTENNA_JITTER, STILL] = [1, 0.1];
/** The share of a gate by which two ranges may differ and be the same. */
const GATE_TOLERANCE = 0.01;

const modeOf = (stated: Datum): string => String(stated ?? "").trim();
const isScanning = (mode: string): boolean => TILTING_MODES.test(mode) || TURNING_MODES.test(mode);

async function listed(neighbours: Neighbours, ...names: string[]): Promise<Datum[]> {
  const dataset = names.map((name) => neighbours.find(name)).find(Boolean);
  if (!dataset?.shape) return [];
  const variable = await neighbours.open({ path: dataset.path });
  const shape = rowShape(variable);
  if (product(shape) > MAX_SWEEPS) throw new DataError(`${dataset.path} lists more than ${MAX_SWEEPS} sweeps`);
  return (await unlessFaulty(() => rowData(variable, shape.map(whole)))) ?? [];
}

/** An entry for each of `count` sweeps. In CfRadial 2 a group is one sweep, and the root lists those of all groups. */
async function perSweep(neighbours: Neighbours, count: number, ...names: string[]): Promise<Datum[]> {
  const entries = await listed(neighbours, ...names);
  if (entries.length === count || !entries.length) return entries;
  const groups = await listed(neighbours, "sweep_group_name");
  const position = groups.indexOf(baseName(neighbours.group));
  return position < 0 ? [] : [entries[position]];
}

async function rayRanges(neighbours: Neighbours, rays: number): Promise<Range[]> {
  const starts = await listed(neighbours, "sweep_start_ray_index");
  const ends = await listed(neighbours, "sweep_end_ray_index");
  if (!starts.length) return [whole(rays)];
  return starts.map((start, i) => {
    const end = ends[i] ?? Number(starts[i + 1] ?? rays) - 1;
    // Some writers count the last sweep's end from 1.
    const [first, last] = [Number(start ?? Number.NaN), Number(end) === rays ? rays - 1 : Number(end)];
    if (first >= 0 && first <= last && last < rays) return { start: first, count: last - first + 1, step: 1 };
    throw new DataError(`sweep_start_ray_index and sweep_end_ray_index give rays ${start} to ${end}, of ${rays}`);
  });
}

async function numbersOf({ open }: Neighbours, { path }: Coordinate, range: Range): Promise<ArrayLike<number>> {
  const variable = await open({ path });
  return variable.numbers([range]);
}

function spreadOf(values: ArrayLike<number>): number {
  const [low = 0, high = 0] = extent(Array.from(values));
  return high - low;
}

/** An antenna that trembles about north has hardly moved. */
const swingOf = (angles: ArrayLike<number>): number =>
  Math.min(spreadOf(angles), spreadOf(Array.from(angles, (angle) => wrapDegrees(angle, -180))));

/** Whether the azimuth changes along the rays, as in a turn, or the elevation, as in a tilt. */
async function turns(
  neighbours: Neighbours,
  [azimuth, elevation]: (Coordinate | undefined)[],
  rays: Range,
  mode = "",
): Promise<boolean> {
  if (!azimuth || !elevation) return Boolean(azimuth);
  if (isScanning(mode)) return !TILTING_MODES.test(mode);
  const across = swingOf(await numbersOf(neighbours, azimuth, rays));
  const up = swingOf(await numbersOf(neighbours, elevation, rays));
  return across > ANTENNA_JITTER || across >= up;
}

/** The range of a sweep whose gates have a geometry of their own. */
async function gatesOf(
  field: Draft,
  neighbours: Neighbours,
  rays: Range,
): Promise<{ range?: Coordinate; uneven?: boolean }> {
  const start = await neighbours.coordinate(neighbours.find("ray_start_range"), [0]);
  const spacing = await neighbours.coordinate(neighbours.find("ray_gate_spacing"), [0]);
  if (!start || !spacing) return {};
  const firsts = await numbersOf(neighbours, start, rays);
  const steps = await numbersOf(neighbours, spacing, rays);
  const gates = field.shape[1];
  if (!(steps[0] > 0 && Number.isFinite(firsts[0])) || start.units !== spacing.units) return {};
  return {
    range: spanCoordinate("range", 1, gates, [firsts[0], firsts[0] + steps[0] * (gates - 1)], start.units ?? "m"),
    uneven: spreadOf(firsts) + spreadOf(steps) * gates > GATE_TOLERANCE * steps[0],
  };
}

/** For an antenna that keeps its direction, or only turns about the vertical: why its rays are a record in time, and where it looks. */
export async function stareOf(
  field: Draft,
  neighbours: Neighbours,
): Promise<{ since: string; looks?: "up" | "down" } | undefined> {
  const modes = (await perSweep(neighbours, (await rayRanges(neighbours, field.shape[0])).length, "sweep_mode")).map(
    modeOf,
  );
  const rays = whole(field.shape[0]);
  const elevations = await ofRays(neighbours, rays, "elevation");
  // A few rays may be on their way to the angle.
  const ends = elevations.length ? [0.02, 0.98].map((share) => quantile(elevations, share) ?? 0) : [];
  const looks = ends.length
    ? (["up", "down"] as const).find((_, down) => ends.every((end) => pointsUp(down ? -end : end)))
    : undefined;
  if (modes.length && STARING_MODES.test(modes[0]) && !modes.some(isScanning))
    return { since: `sweep_mode is ${modes[0]}`, looks: !ends.length && /^v/i.test(modes[0]) ? "up" : looks };
  if (!field.dims[0].coordinate?.time || rays.count < 2) return undefined;
  if (looks) return { since: `the beam points straight ${looks}`, looks };
  const azimuths = await ofRays(neighbours, rays, "azimuth");
  const isStill =
    !modes.some(isScanning) && [azimuths, elevations].every((angles) => angles.length && swingOf(angles) < STILL);
  return isStill ? { since: "the antenna does not move" } : undefined;
}

/** One of `azimuth` and `elevation` is given. */
export async function sweepsOf(
  field: Draft,
  neighbours: Neighbours,
  azimuth: Coordinate | undefined,
  elevation: Coordinate | undefined,
): Promise<{ sweeps: Sweep[]; notes: Note[] }> {
  const ranges = await rayRanges(neighbours, field.shape[0]);
  const statedModes = await perSweep(neighbours, ranges.length, "sweep_mode");
  const modes = statedModes.map(modeOf);
  const [axis] = await listed(neighbours, "primary_axis");
  const isTumbling = /^axis_[xy]/.test(String(axis));
  const fixed = await perSweep(neighbours, ranges.length, "fixed_angle", "sweep_fixed_angle");
  const gates = await mapInTurn(ranges, (rays) => gatesOf(field, neighbours, rays));
  const sweeps = await mapInTurn(ranges, async (rays, i): Promise<Sweep> => {
    const compass = await turns(neighbours, [azimuth, elevation], rays, modes[i]);
    const angle = (compass ? azimuth : elevation) as Coordinate;
    const held = fixed[i] ?? numberOf(neighbours.dataset, "fixed_angle");
    const label = sweepLabel(compass, held, i);
    const sweep = { rays, label, angle: { ...angle, units: angle.units ?? "degrees" }, compass, range: gates[i].range };
    if (isTumbling) return { ...sweep, siteless: `primary_axis is ${axis}` };
    const measured = (await ofRays(neighbours, rays, "elevation")).map(
      (one) => one * (degreesPer(elevation?.units) ?? 1),
    );
    return sited(
      neighbours,
      sweep,
      field.dims[1].coordinate,
      measured.length || typeof held !== "number" ? measured : [held],
    );
  });
  const angles = [...new Set(sweeps.map(({ angle }) => angle.path))].join(" or ");
  const notes = [reason(`sweeps: ${sweeps.length}, over ${angles} and ${field.dims[1].coordinate?.path}`)];
  if (gates.some(({ range }) => range)) notes.push(reason("range: by ray_start_range and ray_gate_spacing"));
  if (gates.some(({ uneven }) => uneven))
    notes.push(warning("ray_start_range or ray_gate_spacing changes within a sweep; those of its first ray are used"));
  // These scans are not what a dial shows.
  const odd = modes.find((mode) => /coplane|sun|beam_swing|complex/i.test(mode) || (!elevation && /rhi/i.test(mode)));
  if (odd) notes.push(warning(`sweep_mode is ${odd}, which is drawn over one angle alone`));
  if (isTumbling) notes.push(warning(`primary_axis is ${axis}; the platform's motion is not applied`));
  return { sweeps, notes: [...notes, ...siteNotes(sweeps)] };
}
