// SGRID's topology relates the sizes of dimensions, so a cut of one of them makes it untrue.

import { neighboursOf } from "../conventions/open.ts";
import { textOf } from "../model/attributes.ts";
import { mapInTurn } from "../model/in-turn.ts";
import { warning } from "../model/note.ts";
import type { Dataset } from "../model/source.ts";
import type { Piece } from "./piece.ts";
import { isCutAlong, removePointers } from "./piece.ts";
import type { Pieces } from "./pieces.ts";

const wordsIn = (node: Dataset, name: string): string[] => textOf(node, name)?.match(/[^\s:()]+/g) ?? [];

function isCutWithin(piece: Piece, topology: Dataset, lists: RegExp): boolean {
  const names = topology.attributes.flatMap(({ name }) => (lists.test(name) ? wordsIn(topology, name) : []));
  return piece.axes.some(({ given }, dim) => given !== undefined && names.includes(given) && isCutAlong(piece, dim));
}

/** Takes away what a slice makes untrue of a topology. Returns the coordinates that stand in for it. */
export async function checkStaggeredGrid(pieces: Pieces, piece: Piece, stored: Dataset): Promise<Piece[]> {
  const { subject } = piece;
  if (subject && textOf(stored, "cf_role") === "grid_topology" && isCutWithin(subject, stored, /^vertical_dimensions$/))
    removePointers(piece, /^vertical_dimensions$/);
  const name = textOf(stored, "grid");
  const topology = name && neighboursOf(pieces.source, stored).find(name);
  if (!topology || textOf(topology, "cf_role") !== "grid_topology") return [];
  if (!isCutWithin(subject ?? piece, topology, /^(node|edge\d|face\d?|volume)_dimensions$/)) return [];
  const positions = wordsIn(topology, `${textOf(stored, "location")}_coordinates`).flatMap(
    (word) => neighboursOf(pieces.source, topology).find(word) ?? [],
  );
  removePointers(piece, /^(grid|location)$/);
  if (!piece.asked) return [];
  pieces.plan.warn(warning(`${piece.origin}: the topology ${topology.path} does not fit the slice, so it is left out`));
  return mapInTurn(positions, ({ path }) => pieces.companion(piece, path));
}
