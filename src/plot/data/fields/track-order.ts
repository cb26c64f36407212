import { type Note, warning } from "../../../model/note.ts";
import { plural } from "../../../model/text.ts";
import type { PointIdentity } from "./point-identity.ts";

const [FORWARDS, BACKWARDS] = [1, 2];

/** Samples are joined as they are stored, which is the way that was travelled only if their times run one way. */
export function trackOrderNotes({ owners, times }: PointIdentity): Note[] {
  const values = times?.values ?? [];
  const latest: number[] = [];
  const ways: number[] = [];
  for (let i = 0; i < values.length; i++) {
    const [owner, time] = [owners?.[i] ?? 0, values[i]];
    if (!(owner >= 0) || Number.isNaN(time)) continue;
    if (time > latest[owner]) ways[owner] |= FORWARDS;
    else if (time < latest[owner]) ways[owner] |= BACKWARDS;
    latest[owner] = time;
  }
  const mixed = ways.filter((way) => way === (FORWARDS | BACKWARDS)).length;
  if (!mixed) return [];
  return [warning(`the samples of ${plural(mixed, "track")} are out of time order, and are joined as they are stored`)];
}
