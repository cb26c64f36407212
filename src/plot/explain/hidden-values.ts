import type { Quantity } from "../../model/field.ts";
import { hiddenByRange, type Note } from "../../model/note.ts";
import { countsOf, elementsTouched, product, type Selection, strided } from "../../model/selection.ts";
import type { Reader, Slice } from "../../reader/protocol.ts";
import { SLOW_ELEMENTS } from "../data/cache/sharpener.ts";
import { coordinateSlice } from "../data/subject/index-texts.ts";
import { selectionOf } from "../data/subject/plan.ts";
import { type Subject, sliceOf } from "../data/subject/subject.ts";

/** A count must not take longer than the picture, so a slice that is slow to read is thinned. */
function affordable(selection: Selection, chunks: number[] | undefined): Selection {
  let thinned = selection;
  while (elementsTouched(thinned, chunks) > SLOW_ELEMENTS && thinned.some(({ count }) => count > 1))
    thinned = thinned.map((range) => strided(range, 2));
  return thinned;
}

async function hiddenIn(
  reader: Reader,
  { limitedBy, chunks }: Quantity & { chunks?: number[] },
  slice: Slice,
  owner: string | undefined,
): Promise<Note[]> {
  if (!limitedBy) return [];
  const selection = [...affordable(slice.selection, chunks)];
  const [total, looked] = [slice.selection, selection].map((ranges) => product(countsOf(ranges)));
  const hidden = total && (await reader("hidden", { ...slice, selection }));
  return hidden ? [hiddenByRange(limitedBy, hidden, looked, { sampled: looked < total, owner })] : [];
}

/** Warnings of what valid ranges hide in a subject's slice and in its axes. `named` is for one among several. */
export async function hiddenValueNotes(reader: Reader, subject: Subject, named: boolean): Promise<Note[]> {
  const { field, plan, x, y } = subject;
  const selection = selectionOf(plan);
  const axes = [x, y].filter((axis) => axis !== undefined).filter(({ path }) => path !== field.path);
  const notes = await Promise.all([
    hiddenIn(reader, field, sliceOf(subject, selection), named ? field.path : undefined),
    ...axes.map((axis) => hiddenIn(reader, axis, coordinateSlice(axis, selection), axis.path)),
  ]);
  return notes.flat();
}
