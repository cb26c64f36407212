// What a radar's sweep needs beside its axes: CfRadial's lists of sweeps, and ODIM's groups.

import { neighboursOf, openVariable } from "../conventions/open.ts";
import { odimOf } from "../conventions/radar/odim.ts";
import { RAY_LISTS } from "../conventions/radar/ragged-rays.ts";
import { RAY_WIDTHS } from "../conventions/radar/wdssii.ts";
import type { Pick } from "../model/address.ts";
import { DataError } from "../model/errors.ts";
import { flatMapInTurn, mapInTurn } from "../model/in-turn.ts";
import { ancestorsOf, childPath } from "../model/path.ts";
import { lastIndex, single } from "../model/selection.ts";
import type { Dataset, Source } from "../model/source.ts";
import { listOf } from "../model/values.ts";
import type { Piece } from "./piece.ts";
import { isCut, isCutAlong, removeAttributes } from "./piece.ts";
import type { Pieces } from "./pieces.ts";

const SITE = ["latitude", "longitude", "altitude"];
const ALONG_RAYS = ["azimuth", "elevation", "heading", "georefs_applied", ...RAY_WIDTHS];
const RAY_INDICES = ["sweep_start_ray_index", "sweep_end_ray_index"];
const ALONG_SWEEPS = ["sweep_number", "sweep_mode", "fixed_angle", "sweep_fixed_angle", ...RAY_INDICES];
const ODIM_GROUPS = ["what", "where", "how"];
/** CF's attributes and coordinates say these, and a slice makes some of them untrue. */
const RESTATED =
  /^(gain|offset|nodata|undetect|nbins|nrays|rstart|rscale|a1gate|astart|[xy](size|scale)|[LU][LR]_(lon|lat|x|y))$/;

/** The first and last position in `pick` that lie between two indices. */
function positionsWithin(pick: Pick, first: number, last: number): [number, number] {
  const [a, b] = [first, last].map((index) => (index - pick.start) / pick.step);
  return [Math.max(0, Math.ceil(Math.min(a, b))), Math.min(pick.count - 1, Math.floor(Math.max(a, b)))];
}

/** Keeps the sweeps that still have rays, in the order of those, and counts the rays anew. */
async function bringSweeps(pieces: Pieces, field: Piece, lists: Dataset[]): Promise<void> {
  const limits = RAY_INDICES.map((name) => lists.find((list) => list.name === name));
  const [starts, ends] = await mapInTurn(limits, async (list) => {
    const variable = list && (await openVariable(pieces.source, { path: list.path }));
    return variable?.numbers();
  });
  if (!starts || !ends || !isCutAlong(field, 0)) {
    for (const { path } of lists) await pieces.companion(field, path);
    return;
  }
  const [rays] = field.picks;
  const sweeps = Array.from(starts, (start, sweep) => ({ sweep, span: positionsWithin(rays, start, ends[sweep]) }))
    .filter(({ span }) => span[0] <= span[1])
    .sort((a, b) => a.span[0] - b.span[0]);
  if (!sweeps.length) throw new DataError(`no ray of this slice of ${field.origin} belongs to a sweep`);
  const axis = {
    given: lists[0].dims[0]?.name,
    name: "sweep",
    home: field.axes[0].home,
    size: sweeps.length,
    users: [],
  };
  for (const list of lists) {
    if (list.shape?.[0] !== starts.length) {
      await pieces.companion(field, list.path);
      continue;
    }
    const piece = await pieces.variant(field, list.path, rays, axis);
    if (!piece) continue;
    const { read, type } = piece.out;
    const side = RAY_INDICES.indexOf(list.name);
    piece.out.shape = piece.out.shape.with(0, sweeps.length);
    piece.out.read = async ([rows, ...rest]) => {
      const chosen = sweeps.slice(rows.start, lastIndex(rows) + 1);
      const values = await flatMapInTurn(chosen, async ({ sweep, span }) =>
        side < 0 ? listOf(await read([single(sweep), ...rest])) : [span[side]],
      );
      const model = await read([single(0), ...rest]);
      const exact =
        type.class === "integer" && type.bytes === 8 ? values.map((value) => BigInt(String(value))) : values;
      return Array.isArray(model) ? exact : (model.constructor as Uint8ArrayConstructor).from(exact as number[]);
    };
  }
}

/** Does nothing unless the piece is a field of CfRadial, which names its companions by convention alone. */
export async function bringCfRadial(pieces: Pieces, piece: Piece, isSweep: boolean): Promise<void> {
  if (!piece.stored) return;
  const neighbours = neighboursOf(pieces.source, piece.stored);
  const found = (names: string[]): Dataset[] => names.flatMap((name) => neighbours.find(name) ?? []);
  const ragged = piece.stored.dims[0]?.name === "n_points" && found(RAY_LISTS).length > 0;
  if (!isSweep && !ragged) return;
  if (ragged && isCut(piece))
    throw new DataError(`${piece.origin} cannot be cut: ${RAY_LISTS.join(" and ")} count its points`);
  for (const { path, shape } of found([...SITE, ...ALONG_RAYS, ...(ragged ? [...RAY_LISTS, "range"] : [])]))
    await pieces.companion(piece, path, !ragged && shape?.[0] === piece.sizes[0] ? [0] : []);
  await bringSweeps(pieces, piece, found(ALONG_SWEEPS));
}

/** The groups in which ODIM says what a dataset is, nearest first. */
export function odimGroupsOf(source: Source, dataset: Dataset): string[] {
  if (!odimOf(source, dataset)) return [];
  return ancestorsOf(dataset.path)
    .toReversed()
    .flatMap((group) => ODIM_GROUPS.map((name) => childPath(group, name)))
    .filter((group) => source.entry(group)?.kind === "group");
}

/** Where ODIM's groups cannot come, their facts do, as `where_lat` and the like. */
export function inheritOdim(source: Source, piece: Piece, groups: string[]): void {
  const { out } = piece;
  for (const group of groups) {
    const { name: kind, attributes } = source.describe(group);
    for (const fact of attributes.filter(({ name, values }) => values.length === 1 && !RESTATED.test(name))) {
      const name = `${kind}_${fact.name}`;
      if (!out.attributes.some((other) => other.name === name)) out.attributes = [...out.attributes, { ...fact, name }];
    }
  }
  // ODIM calls its sweeps images, which they are not shown as.
  if (groups.length) removeAttributes(out, /^(CLASS|IMAGE_VERSION)$/);
}
