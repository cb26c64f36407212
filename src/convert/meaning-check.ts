// The last guard: reads the output as any file is read, and compares what it means with the input at a few elements.

import { describeField } from "../conventions/field.ts";
import { openVariable } from "../conventions/open.ts";
import { DataError, unlessFaulty } from "../model/errors.ts";
import type { Coordinate, Field } from "../model/field.ts";
import { coordinatePaths, coordinatesOf, frameOfField, positionsOf } from "../model/field.ts";
import { parentPath } from "../model/path.ts";
import { lastIndex, single } from "../model/selection.ts";
import type { Source } from "../model/source.ts";
import { toSeconds } from "../time/encoding.ts";
import { calendarKey, centresOf, isStored } from "./coordinates.ts";
import type { Piece } from "./piece.ts";
import { keptDims } from "./piece.ts";

/** Where along each dimension the elements lie that are compared. Each dimension starts at another, so that a mix-up shows. */
const SHARES = [0, 0.37, 1];
const TOLERANCE = 1e-9;

/** A field, and the indices of the elements to compare. */
interface Side {
  source: Source;
  field: Field;
  points: number[][];
}

const close = (a: number, b: number): boolean =>
  Object.is(a, b) || Math.abs(a - b) <= TOLERANCE * Math.max(1, Math.abs(a), Math.abs(b));
const agree = (a: number[], b: number[]): boolean => a.every((value, i) => close(value, b[i]));

function sampled({ source, points }: Side, coordinate: Coordinate): number[] {
  const read = centresOf(source, coordinate);
  const { time, dims } = coordinate;
  const values = points.map((point) => read(dims.map((dim) => single(point[dim])))[0]);
  return time ? values.map((value) => toSeconds(time, value)) : values;
}

function sameCoordinate(before: Side, was: Coordinate, after: Side, is: Coordinate): boolean {
  return calendarKey(was) === calendarKey(is) && agree(sampled(before, was), sampled(after, is));
}

function valuesAt({ source, field, points }: Side): number[] {
  const variable = openVariable(source, { path: field.path });
  return points.map((point) => variable.numbers(point.map(single))[0]);
}

function pixelsAt({ source, field: { healpix }, points }: Side): number[] {
  if (!healpix?.stated) return [];
  const { dim, nside, nested, indices } = healpix;
  const listed = indices ? openVariable(source, { path: indices }) : undefined;
  return [nside, Number(nested), ...points.map((point) => listed?.numbers([single(point[dim])])[0] ?? point[dim])];
}

function sweepsAt(side: Side): string {
  const described = side.points.map((point) => {
    const sweep = side.field.sweeps?.find(({ rays }) => point[0] >= rays.start && point[0] <= lastIndex(rays));
    if (!sweep) return "none";
    const [angle] = sampled({ ...side, points: [point] }, sweep.angle);
    // A sweep that is known only by its number has another in a slice.
    return [sweep.label.replace(/^sweep \d+/, ""), sweep.compass, angle.toPrecision(9)];
  });
  return String(described);
}

function changedAxis(before: Side, after: Side, kept: number[]): string | undefined {
  for (const [at, dim] of kept.entries()) {
    const [was, is] = [before.field.dims[dim].coordinate, after.field.dims[at].coordinate];
    const candidates = coordinatesOf(after.field).filter(({ dims, numeric }) => numeric && dims.includes(at));
    if (was && !(is ? [is] : candidates).some((other) => sameCoordinate(before, was, after, other)))
      return `its coordinate ${was.name.trim()} would ${is ? `give way to ${is.path}` : "be lost"}`;
  }
  return undefined;
}

function changedPlace(before: Side, after: Side, kept: number[]): string | undefined {
  const [was, is] = [before, after].map(({ field }) => positionsOf(field));
  const survives = was?.[0].role === "longitude" && was.every(({ dims }) => dims.some((dim) => kept.includes(dim)));
  if (survives && !is) return "its positions would be lost";
  if (survives && is) {
    const [east, north] = [0, 1].map((axis) => [sampled(before, was[axis]), sampled(after, is[axis])]);
    const turned = east[1].map((value, i) => value + 360 * Math.round((east[0][i] - value) / 360));
    const framed = frameOfField(before.field) === frameOfField(after.field);
    if (!agree(east[0], turned) || !agree(north[0], north[1]) || !framed) return "its positions would change";
  }
  const keepsPixels = kept.includes(before.field.healpix?.dim ?? -1);
  if (keepsPixels && !agree(pixelsAt(before), pixelsAt(after))) return "its HEALPix pixels would change";
  if (after.field.healpix?.stated && !before.field.healpix?.stated) return "it would become a HEALPix map";
  const isSweep = before.field.sweeps && kept.length === 2;
  return isSweep && sweepsAt(before) !== sweepsAt(after) ? "its sweeps would change" : undefined;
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

function changeOf(
  source: Source,
  output: Source,
  piece: Piece,
  field: Field,
  written: Set<string>,
): string | undefined {
  const { picks, out } = piece;
  const kept = keptDims(piece);
  const converted = output.entry(out.path)?.kind === "dataset" ? describeField(output, out.path) : undefined;
  if (!field.numeric || String(converted?.shape) !== String(out.shape) || !converted || out.shape.includes(0))
    return undefined;
  const positions = SHARES.map((_, point) =>
    picks.map(({ count }, dim) => Math.round(SHARES[(point + dim) % SHARES.length] * (count - 1))),
  );
  const inInput = positions.map((point) => point.map((at, dim) => picks[dim].start + at * picks[dim].step));
  const before = { source, field, points: inInput };
  const after = { source: output, field: converted, points: positions.map((point) => kept.map((dim) => point[dim])) };
  const isOwnAxis = piece.axes[0]?.coordinate === piece;
  if (!agree(valuesAt(before), valuesAt(after))) return "its values would decode otherwise";
  return (
    changedAxis(before, after, isOwnAxis ? [] : kept) ??
    changedPlace(before, after, kept) ??
    foreignCoordinate(before, after, written)
  );
}

/** Throws if a piece that was asked for means something else in `output`. */
export function checkMeaning(source: Source, output: Source, pieces: Piece[], fields: Map<Piece, Field>): void {
  const written = new Set(pieces.map(({ out }) => out.path.trimEnd()));
  for (const [piece, field] of fields) {
    // What cannot be read in the input has no meaning to lose.
    const change = unlessFaulty(() => changeOf(source, output, piece, field, written));
    if (change) throw new DataError(`${piece.origin} would not mean the same there: ${change}; nothing was written`);
  }
}

/** Throws if a dataset that a file had takes a coordinate from what was added, unless that was asked for by name. */
export function checkUntouched(existing: Source, output: Source, pieces: Piece[]): void {
  const added = pieces.filter(({ shared, asked }) => !shared && asked !== "itself").map(({ out }) => out.path);
  const groups = new Set(added.map(parentPath).filter((group) => existing.entry(group)));
  for (const path of [...groups].flatMap((group) => existing.children(group))) {
    if (existing.entry(path)?.kind !== "dataset") continue;
    const taken = unlessFaulty(() => coordinatePaths(describeField(output, path)))?.find((one) => added.includes(one));
    if (taken)
      throw new DataError(
        `${path}, which is there already, would take ${taken} for its coordinate; nothing was written`,
      );
  }
}
