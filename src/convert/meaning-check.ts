// The last guard: reads the output as any file is read, and compares what it means with the input at a few elements.

import { describeField } from "../conventions/field.ts";
import { openVariable } from "../conventions/open.ts";
import { DataError, unlessFaulty } from "../model/errors.ts";
import type { Coordinate, Field } from "../model/field.ts";
import { coordinatePaths, coordinatesOf, inDegrees } from "../model/field.ts";
import { mapInTurn, someInTurn } from "../model/in-turn.ts";
import { parentPath } from "../model/path.ts";
import { lastIndex, single } from "../model/selection.ts";
import type { Source } from "../model/source.ts";
import { toSeconds } from "../time/encoding.ts";
import { calendarKey, centresOf, isStored } from "./coordinates.ts";
import { changedGrid, changedMesh, type Side } from "./mesh-check.ts";
import type { Piece } from "./piece.ts";
import { keptDims } from "./piece.ts";

/** Where along each dimension the elements lie that are compared. Each dimension starts at another, so that a mix-up shows. */
const SHARES = [0, 0.37, 1];
const TOLERANCE = 1e-9;

const close = (a: number, b: number): boolean =>
  Object.is(a, b) || Math.abs(a - b) <= TOLERANCE * Math.max(1, Math.abs(a), Math.abs(b));
const agree = (a: number[], b: number[]): boolean => a.every((value, i) => close(value, b[i]));

async function sampled({ source, points }: Side, coordinate: Coordinate): Promise<number[]> {
  const read = await centresOf(source, coordinate);
  const { time, dims } = coordinate;
  const values = await mapInTurn(points, async (point) => (await read(dims.map((dim) => single(point[dim]))))[0]);
  return time ? values.map((value) => toSeconds(time, value)) : values;
}

async function sameCoordinate(before: Side, was: Coordinate, after: Side, is: Coordinate): Promise<boolean> {
  return calendarKey(was) === calendarKey(is) && agree(await sampled(before, was), await sampled(after, is));
}

async function valuesAt({ source, field, points }: Side): Promise<number[]> {
  const variable = await openVariable(source, { path: field.path });
  return mapInTurn(points, async (point) => (await variable.numbers(point.map(single)))[0]);
}

async function pixelsAt({ source, field: { healpix }, points }: Side): Promise<number[]> {
  if (!healpix?.stated) return [];
  const { dim, nside, nested, indices } = healpix;
  const listed = indices ? await openVariable(source, { path: indices }) : undefined;
  return [
    nside,
    Number(nested),
    ...(await mapInTurn(points, async (point) => (await listed?.numbers([single(point[dim])]))?.[0] ?? point[dim])),
  ];
}

async function sweepsAt(side: Side): Promise<string> {
  const described = await mapInTurn(side.points, async (point) => {
    const sweep = side.field.sweeps?.find(({ rays }) => point[0] >= rays.start && point[0] <= lastIndex(rays));
    if (!sweep) return "none";
    const [angle] = await sampled({ ...side, points: [point] }, sweep.angle);
    // A sweep that is known only by its number has another in a slice.
    return [sweep.label.replace(/^sweep \d+/, ""), sweep.compass, angle.toPrecision(9)];
  });
  return String(described);
}

/** Degrees. A ship's site depends a little on which rays are taken. */
const SAME_SITE = 0.01;

function movesSite(before: Field, after: Field): boolean {
  const [was, is] = [before, after].map(({ sweeps = [] }) => sweeps.flatMap(({ site }) => site ?? []));
  return (
    was.length > 0 &&
    is.some(
      (site) =>
        !was.some((old) => Math.hypot(old.longitude - site.longitude, old.latitude - site.latitude) < SAME_SITE),
    )
  );
}

async function changedAxis(before: Side, after: Side, kept: number[]): Promise<string | undefined> {
  for (const [at, dim] of kept.entries()) {
    const [was, is] = [before.field.dims[dim].coordinate, after.field.dims[at].coordinate];
    const candidates = coordinatesOf(after.field).filter(({ dims, numeric }) => numeric && dims.includes(at));
    if (was && !(await someInTurn(is ? [is] : candidates, (other) => sameCoordinate(before, was, after, other))))
      return `its coordinate ${was.name.trim()} would ${is ? `give way to ${is.path}` : "be lost"}`;
  }
  return undefined;
}

async function changedPlace(before: Side, after: Side, kept: number[]): Promise<string | undefined> {
  const [was, is] = [before, after].map(({ field }) => field.geometry.positions);
  const survives = was?.[0].role === "longitude" && was.every(({ dims }) => dims.some((dim) => kept.includes(dim)));
  if (survives && !is) return "its positions would be lost";
  if (survives && is) {
    const [east, north] = await mapInTurn([0, 1], async (axis) => [
      await sampled(before, inDegrees(was[axis])),
      await sampled(after, inDegrees(is[axis])),
    ]);
    const turned = east[1].map((value, i) => value + 360 * Math.round((east[0][i] - value) / 360));
    const framed = before.field.geometry.frame === after.field.geometry.frame;
    if (!agree(east[0], turned) || !agree(north[0], north[1]) || !framed) return "its positions would change";
  }
  const keepsPixels = kept.includes(before.field.healpix?.dim ?? -1);
  if (keepsPixels && !agree(await pixelsAt(before), await pixelsAt(after))) return "its HEALPix pixels would change";
  if (after.field.healpix?.stated && !before.field.healpix?.stated) return "it would become a HEALPix map";
  if (movesSite(before.field, after.field)) return "its radar would stand elsewhere";
  const isSweep = before.field.sweeps && kept.length === 2;
  return isSweep && (await sweepsAt(before)) !== (await sweepsAt(after)) ? "its sweeps would change" : undefined;
}

/** Levels that can no longer be worked out say so when they are plotted, but other levels would pass for true. */
async function changedLevels(before: Side, after: Side): Promise<string | undefined> {
  const [was, is] = [before, after].map(({ field }) => field.trueLevels?.coordinate);
  return was && is && !(await sameCoordinate(before, was, after, is)) ? `its ${was.name} would change` : undefined;
}

/** A coordinate that neither came with the piece nor follows from its own attributes. */
function foreignCoordinate(before: Side, after: Side, written: Set<string>): string | undefined {
  const computes = coordinatesOf(before.field).some((coordinate) => !isStored(coordinate));
  const foreign = coordinatesOf(after.field).find((coordinate) =>
    isStored(coordinate)
      ? !written.has(coordinate.path.trimEnd()) && !coordinate.path.startsWith(`${after.field.dataset}.`)
      : !computes,
  );
  return (
    foreign &&
    `it would take ${foreign.recipe ? `its ${foreign.name} from attributes` : foreign.path} of that file for its own`
  );
}

async function changeOf(
  source: Source,
  output: Source,
  piece: Piece,
  field: Field,
  written: Set<string>,
): Promise<string | undefined> {
  const { picks, out } = piece;
  const kept = keptDims(piece);
  const converted = output.entry(out.path)?.kind === "dataset" ? await describeField(output, out.path) : undefined;
  if (!field.numeric || String(converted?.shape) !== String(out.shape) || !converted || out.shape.includes(0))
    return undefined;
  const positions = SHARES.map((_, point) =>
    picks.map(({ count }, dim) => Math.round(SHARES[(point + dim) % SHARES.length] * (count - 1))),
  );
  const inInput = positions.map((point) => point.map((at, dim) => picks[dim].start + at * picks[dim].step));
  const before = { source, field, points: inInput };
  const after = { source: output, field: converted, points: positions.map((point) => kept.map((dim) => point[dim])) };
  const isOwnAxis = piece.axes[0]?.coordinate === piece;
  if (!agree(await valuesAt(before), await valuesAt(after))) return "its values would decode otherwise";
  return (
    (await changedAxis(before, after, isOwnAxis ? [] : kept)) ??
    (await changedPlace(before, after, kept)) ??
    (await changedLevels(before, after)) ??
    (await changedMesh(before, after, piece.onMesh)) ??
    changedGrid(field, converted, kept) ??
    foreignCoordinate(before, after, written)
  );
}

/** Throws if a piece that was asked for means something else in `output`. */
export async function checkMeaning(
  source: Source,
  output: Source,
  pieces: Piece[],
  fields: Map<Piece, Field>,
): Promise<void> {
  const written = new Set(pieces.map(({ out }) => out.path.trimEnd()));
  for (const [piece, field] of fields) {
    // What cannot be read in the input has no meaning to lose.
    const change = await unlessFaulty(() => changeOf(source, output, piece, field, written));
    if (change) throw new DataError(`${piece.origin} would not mean the same there: ${change}; nothing was written`);
  }
}

/** Throws if a dataset that a file had takes a coordinate from what was added, unless that was asked for by name. */
export async function checkUntouched(existing: Source, output: Source, pieces: Piece[]): Promise<void> {
  const added = pieces.filter(({ shared, asked }) => !shared && asked !== "itself").map(({ out }) => out.path);
  const groups = new Set(added.map(parentPath).filter((group) => existing.entry(group)));
  for (const path of [...groups].flatMap((group) => existing.children(group))) {
    if (existing.entry(path)?.kind !== "dataset") continue;
    const taken = (await unlessFaulty(async () => coordinatePaths(await describeField(output, path))))?.find((one) =>
      added.includes(one),
    );
    if (taken)
      throw new DataError(
        `${path}, which is there already, would take ${taken} for its coordinate; nothing was written`,
      );
  }
}
