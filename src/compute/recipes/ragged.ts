import { type Grouping, groupingOf, memberAt } from "../../conventions/features/grouping.ts";
import { openVariable } from "../../conventions/open.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import type { Numbers } from "../../model/numbers.ts";
import type { RecipeBy } from "../../model/recipe.ts";
import { countsOf, indicesOf, product, type Range, type Selection } from "../../model/selection.ts";
import { allocateLike, type FloatArray } from "../../model/values.ts";
import type { Computation } from "./computation.ts";

/** Members that lie closer together than this, or in one chunk, are read in one run. */
const MIN_BLOCK = 2 ** 12;
const MAX_RUN = 2 ** 22;

/** The runs to read, and for each block of the input the one that holds its members. */
function runsOver(members: Int32Array, size: number, block: number): { runs: Range[]; runOf: Int32Array } {
  const firsts = new Int32Array(Math.ceil(size / block)).fill(size);
  const lasts = new Int32Array(firsts.length).fill(-1);
  for (let i = 0; i < members.length; i++) {
    const at = Math.floor(members[i] / block);
    if (at < 0) continue;
    firsts[at] = Math.min(firsts[at], members[i]);
    lasts[at] = Math.max(lasts[at], members[i]);
  }
  const runs: Range[] = [];
  const runOf = lasts.map((last, at) => {
    const run = runs.at(-1);
    if (last < 0) return -1;
    const carriesOn = run && firsts[at] - run.start - run.count < MIN_BLOCK / 4 && last - run.start < MAX_RUN;
    if (carriesOn) run.count = last + 1 - run.start;
    else runs.push({ start: firsts[at], count: last + 1 - firsts[at], step: 1 });
    return runs.length - 1;
  });
  return { runs, runOf };
}

/** The input at some places along its first dimension, and missing at -1. `rest` selects along its others. */
async function valuesOf(input: Numbers, members: Int32Array, rest: Selection): Promise<FloatArray> {
  const block = Math.max(MIN_BLOCK, input.chunks?.[0] ?? 1);
  const { runs, runOf } = runsOver(members, input.shape[0], block);
  const read = await mapInTurn(runs, (run) => input.numbers([run, ...rest]));
  const inner = product(countsOf(rest));
  // Pieces of one slice must be of one type, even one that holds no sample.
  const model = read[0] ?? (await input.numbers([{ start: 0, count: 1, step: 1 }, ...rest]));
  const values = (allocateLike(model, members.length * inner) as FloatArray).fill(Number.NaN);
  for (let i = 0; i < members.length; i++) {
    if (members[i] < 0) continue;
    const run = runOf[Math.floor(members[i] / block)];
    const from = (members[i] - runs[run].start) * inner;
    for (let k = 0; k < inner; k++) values[i * inner + k] = read[run][from + k];
  }
  return values;
}

/** `downwards` leads from the outermost instances to the members. */
function membersInTable(downwards: Grouping[], [rows, ...columns]: Selection): Int32Array {
  let members = Int32Array.from(indicesOf(rows));
  for (const [depth, grouping] of downwards.entries()) {
    const { start, count, step } = columns[depth];
    const instances = members;
    members = new Int32Array(instances.length * count);
    for (let row = 0, at = 0; row < instances.length; row++)
      for (let column = 0; column < count; column++)
        members[at++] = memberAt(grouping, instances[row], start + column * step);
  }
  return members;
}

function ownersOfSamples(upwards: Grouping[], { start, count, step }: Range): Int32Array {
  const members = new Int32Array(count);
  for (let i = 0; i < count; i++) members[i] = start + i * step;
  for (const { owners } of upwards)
    for (let i = 0; i < count; i++) members[i] = members[i] < 0 ? -1 : owners[members[i]];
  return members;
}

/** The table is never held whole, so its empty cells cost nothing until they are asked for. */
export const ragged: Computation<RecipeBy<"ragged">> = {
  async open({ links, to, shape, of }, target) {
    const { source } = target.files;
    const input = await target.open(of);
    const groupings = await mapInTurn(links, (link) =>
      groupingOf({ source, open: (address) => openVariable(source, address) }, link),
    );
    const numbers = async (selection: Selection): Promise<FloatArray> => {
      if (to === "times")
        return indicesOf(selection[0]).map((column) => groupings[0].shared?.times[column] ?? Number.NaN);
      if (to === "samples") return valuesOf(input, ownersOfSamples(groupings, selection[0]), selection.slice(1));
      return valuesOf(input, membersInTable(groupings.toReversed(), selection), selection.slice(links.length + 1));
    };
    return { ...input, shape, chunks: undefined, numbers };
  },
};
