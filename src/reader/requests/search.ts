import { ROOT } from "../../model/path.ts";
import type { Entry, FileSummary } from "../../model/source.ts";
import { type Visit, walk } from "../../model/walk.ts";
import type { Params, Results } from "../protocol.ts";
import type { RequestContext } from "./task.ts";

const TURN_MILLISECONDS = 40;

/** Each file is walked once, a little further by each search that needs more. All views of it share its summary. */
const walks = new WeakMap<FileSummary, { seen: Entry[]; rest: Generator<Visit> }>();

/** Every word must occur in the node's name, or in its path if the word has a slash. */
export function search({ text, from }: Params<"search">, { source }: RequestContext): Results["search"] {
  const state = walks.get(source.summary) ?? { seen: [], rest: walk(source, ROOT) };
  walks.set(source.summary, state);
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const matches: Entry[] = [];
  const deadline = performance.now() + TURN_MILLISECONDS;
  for (let next = from; ; next++) {
    if (next >= state.seen.length) {
      if (performance.now() > deadline) return { matches, next };
      // A walk that has thrown would seem finished to the next search.
      walks.delete(source.summary);
      const step = state.rest.next();
      walks.set(source.summary, state);
      if (step.done) return { matches, next: undefined };
      state.seen.push(step.value.entry);
    }
    const entry = state.seen[next];
    if (words.every((word) => (word.includes("/") ? entry.path : entry.name).toLowerCase().includes(word)))
      matches.push(entry);
  }
}
