import { unplacedNotes, unplacedOnAxis } from "../../../mesh/real-positions.ts";
import { pickRange } from "../../../model/address.ts";
import type { Note } from "../../../model/note.ts";
import { subrange } from "../../../model/selection.ts";
import type { LoadContext } from "../cache/context.ts";
import { coordinateSlice } from "../subject/index-texts.ts";
import { selectionOf } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";

/** A plain grid less the rows and columns at its ends that have no position, so that strides and zooms never meet them. */
export async function withPlacedEnds(
  { cached }: LoadContext,
  subject: Subject,
): Promise<{ subject: Subject; findings: Note[] }> {
  const picks = [...subject.plan.picks];
  const findings: Note[] = [];
  for (const coordinate of [subject.x, subject.y]) {
    const geographic = coordinate?.role === "longitude" || coordinate?.role === "latitude";
    if (!geographic || coordinate.dims.length !== 1 || coordinate.edges) continue;
    // An axis that cannot be read is reported where it is loaded.
    const values = await cached("numbers", coordinateSlice(coordinate, selectionOf(subject.plan))).catch(() => []);
    const unplaced = unplacedOnAxis(Float64Array.from(values), coordinate.role);
    if (!unplaced) continue;
    const [first, last, [dim]] = [unplaced.mask.indexOf(0), unplaced.mask.lastIndexOf(0), coordinate.dims];
    picks[dim] = pickRange(subrange(picks[dim], { start: first, count: last - first + 1, step: 1 }));
    findings.push(...unplacedNotes(unplaced, [coordinate.name], coordinate === subject.x ? "columns" : "rows"));
  }
  return { subject: findings.length ? { ...subject, plan: { ...subject.plan, picks } } : subject, findings };
}
