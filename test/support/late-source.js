import { setImmediate } from "node:timers/promises";
import { forwardingTo } from "../../src/model/source.ts";

const TURNS = [5, 0, 3, 1, 4, 2, 0];

/** The same file, as a server might answer: late, and not in the order of asking. */
export function lateSource(source) {
  let [asked, lastAnswered] = [0, -1];
  const late = forwardingTo(source, {
    // Conventions remember what they have read by the summary.
    summary: { ...source.summary },
    async read(path, selection, options) {
      const number = asked++;
      for (let turn = 0; turn <= TURNS[number % TURNS.length]; turn++) await setImmediate();
      late.overtaken ||= number < lastAnswered;
      lastAnswered = number;
      return source.read(path, selection, options);
    },
  });
  return late;
}
