// Warnings for two fields that are taken index by index.

import { unlessFaulty } from "../../model/errors.ts";
import { ALIGN_OPTION, type Note, warning } from "../../model/note.ts";
import { alignmentOf } from "./alignment.ts";
import { axisPair, firstMismatch } from "./axes.ts";
import { axisOf, inEach, isShared, otherPlaces } from "./places.ts";
import type { Side } from "./side.ts";

async function otherAxis(sides: Side[], dim: number, theirDim: number): Promise<string | undefined> {
  const [a, b] = [axisOf(sides[0].field, dim), axisOf(sides[1].field, theirDim)];
  if (!a || !b || isShared(sides, [a, b])) return undefined;
  if (a.role && b.role && a.role !== b.role) return `dimension ${dim} is ${inEach(sides, [a.name, b.name])}`;
  const pair = await axisPair(sides, [a, b]);
  if (typeof pair === "string") return `${a.name}: ${pair}`;
  const at = firstMismatch(pair);
  if (at < 0) return undefined;
  if (firstMismatch({ ...pair, theirs: pair.theirs.toReversed() }) < 0)
    return `${a.name} runs the other way in ${sides[1].name}`;
  return `${a.name}[${at}] is ${inEach(sides, pair.textsAt(at))}`;
}

/** `dims` has the first's dimension for each of the second's. */
export async function mismatchesOf(sides: Side[], dims: number[]): Promise<string[]> {
  const found = [];
  for (const [theirDim, dim] of dims.entries()) {
    const name = sides[1].field.dims[theirDim].name;
    const names = sides[0].field.dims.map(({ name }) => name);
    const isMoved = names[dim] !== name && names.includes(name) && !/^(phony_)?dim/.test(name);
    found.push(
      isMoved ? `dimension ${dim} is ${inEach(sides, [names[dim], name])}` : await otherAxis(sides, dim, theirDim),
    );
  }
  return [...found, await otherPlaces(sides, dims)].filter((text) => text !== undefined);
}

/** It offers to align only where that would work. */
export async function mismatchNotes(sides: Side[], dims: number[]): Promise<Note[]> {
  const found = await unlessFaulty(() => mismatchesOf(sides, dims));
  if (!found)
    return [warning("values are paired index by index, and their coordinates cannot be read to compare them")];
  if (!found.length) return [];
  const note = warning(`values are paired index by index, though ${found.join("; ")}`);
  const canAlign = await unlessFaulty(() => alignmentOf(sides, "nearest"));
  return [canAlign ? { ...note, offer: "align", option: ALIGN_OPTION } : note];
}
