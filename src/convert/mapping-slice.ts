// What a grid mapping needs in order to place a slice.
import { gridAxesOf } from "../conventions/mapping/grid-axes.ts";
import { mappingLinks, statesCrs } from "../conventions/mapping/mapping-link.ts";
import { neighboursOf } from "../conventions/open.ts";
import { attribute, numbersIn } from "../model/attributes.ts";
import { unlessFaulty } from "../model/errors.ts";
import type { Field } from "../model/field.ts";
import { lastIndex } from "../model/selection.ts";
import type { Piece } from "./piece.ts";
import { isCutAlong, removeAttributes, setText } from "./piece.ts";
import type { Pieces } from "./pieces.ts";

const GEO_TRANSFORM = /^GeoTransform$/i;

/** GDAL's six numbers, for a slice of the picture that they place. */
function movedTransform(terms: number[], { picks, sizes }: Piece, bottomUp: boolean): number[] {
  const [y, x] = picks.slice(-2);
  const firstRow = bottomUp ? sizes[sizes.length - 2] - 1 - lastIndex(y) : y.start;
  // The numbers place a pixel's corner, and a step widens the pixel about its centre.
  const [column, row] = [x.start + (1 - x.step) / 2, firstRow + (1 - y.step) / 2];
  return [terms.slice(0, 3), terms.slice(3)].flatMap(([origin, byColumn, byRow]) => [
    origin + column * byColumn + row * byRow,
    byColumn * x.step,
    byRow * y.step,
  ]);
}

/** Brings the x and y of each mapping, and rewrites its GeoTransform. False unless a mapping holds in the output. */
export async function restateMappings(pieces: Pieces, piece: Piece, field: Field): Promise<boolean> {
  if (!piece.stored) return false;
  const neighbours = neighboursOf(pieces.source, piece.stored);
  const links = unlessFaulty(() => mappingLinks(neighbours)) ?? [];
  for (const link of links) {
    const axes = await unlessFaulty(() => gridAxesOf(field, neighbours, link));
    for (const { path, dims, recipe } of axes?.coordinates ?? [])
      if (!recipe) (await pieces.companion(piece, path, dims)).placing = true;
    const given = numbersIn(attribute(link, "GeoTransform")).map(Number);
    if (!axes || given.length !== 6 || !axes.dims.some((dim) => isCutAlong(piece, dim))) continue;
    // Where x and y are stored, the numbers are needed only for a turned grid, and then hold for any slice.
    if (axes.coordinates && (given[2] || given[4])) continue;
    const holder = link.implied ? piece.out : (await pieces.companion(piece, link.path)).out;
    removeAttributes(holder, GEO_TRANSFORM);
    if (axes.coordinates || axes.dims.some((dim) => piece.picks[dim].dropped)) continue;
    const at = await axes.read("all");
    const bottomUp = (at(0, 1)[1] - at(0, 0)[1]) * given[5] < 0;
    setText(holder, "GeoTransform", movedTransform(given, piece, bottomUp).join(" "));
  }
  return links.some(({ implied }) => !implied || pieces.plan.surrounded || statesCrs(piece.out));
}
