import { vectorFrame } from "../conventions/vectors/vector-frame.ts";
import { vectorPair } from "../conventions/vectors/vector-pair.ts";
import { pickRange } from "../model/address.ts";
import { attribute } from "../model/attributes.ts";
import type { Field } from "../model/field.ts";
import { warning } from "../model/note.ts";
import { describeDataset } from "../model/source.ts";
import type { Piece } from "./piece.ts";
import { isCut } from "./piece.ts";
import type { Pieces } from "./pieces.ts";

/** On a staggered grid the angle lies between the points of a component, so it has one index fewer. */
async function bringAngle(pieces: Pieces, component: Piece, path: string): Promise<void> {
  const sizes = describeDataset(pieces.source, path).shape ?? [];
  const first = component.sizes.length - sizes.length;
  const picks = sizes.flatMap((size, at) => {
    const [pick, extra] = [component.picks[first + at], size - component.sizes[first + at]];
    if (!pick) return [];
    if (!extra) return pick;
    if (Math.abs(extra) > 1 || pick.dropped || Math.abs(pick.step) > 1 || pick.count + extra < 1) return [];
    return pickRange({ ...pick, start: pick.start + (pick.step < 0 ? extra : 0), count: pick.count + extra });
  });
  if (picks.length === sizes.length) await pieces.cutCompanion(component, path, picks);
  else if (!isCut(component)) await pieces.companion(component, path);
  else
    pieces.plan.warn(
      warning(`${component.origin}: ${path} lies on other points and cannot be cut to match, so it is left out`),
    );
}

/** Brings the angle that turns a component along the grid to east and north. */
export async function bringRotation(pieces: Pieces, piece: Piece, field: Field): Promise<void> {
  const { source, plan } = pieces;
  if (!field.numeric || piece.sizes.length < 2) return;
  const reversed = piece.picks.slice(-2).some(({ step }) => step < 0);
  // The search for a partner is long in a large group.
  if (!reversed && !(await vectorFrame(source, [piece.origin, piece.origin])).angle) return;
  const pair = await vectorPair(source, piece.origin);
  if (!pair?.includes(piece.origin)) return;
  const { orientations, angle = [] } = await vectorFrame(source, pair);
  if (orientations[pair.indexOf(piece.origin)]?.along !== "grid") return;
  for (const path of angle) await bringAngle(pieces, piece, path);
  if (reversed && !angle.length && !attribute(piece.out, "grid_mapping"))
    plan.warn(
      warning(`${piece.origin}: its sign still refers to the direction that the grid had before it was reversed`),
    );
}
