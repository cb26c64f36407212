import { countsOf, positionIn, type Selection } from "../../model/selection.ts";
import { type Job, partOf } from "./job.ts";
import { forEachRun } from "./runs.ts";

/** Up to here a loop is quicker than a call to copy. */
const SHORT_RUN = 24;

function wordsOf(
  { buffer, byteOffset, length }: Uint8Array,
  elementBytes: number,
): Uint8Array | Uint16Array | Int32Array {
  const Kind = elementBytes === 1 ? Uint8Array : elementBytes === 2 ? Uint16Array : Int32Array;
  return new Kind(buffer as ArrayBuffer, byteOffset, length / Kind.BYTES_PER_ELEMENT);
}

/** Puts a job's result in its places in `target`, which holds the elements of `whole`. */
export function placeResult(target: Uint8Array, whole: Selection, job: Job, result: Uint8Array): void {
  const { elementBytes } = job.packing;
  const [to, from] = [wordsOf(target, elementBytes), wordsOf(result, elementBytes)];
  const width = elementBytes / to.BYTES_PER_ELEMENT;
  const shape = countsOf(whole);
  let at = 0;
  const copy = (position: number, count: number, step: number): void => {
    if (step === 1 && count > SHORT_RUN) {
      to.set(from.subarray(at, at + count * width), position * width);
      at += count * width;
    } else
      for (let i = 0; i < count; i++)
        for (let word = 0; word < width; word++) to[(position + i * step) * width + word] = from[at++];
  };
  for (const chunk of job.chunks) {
    const places = partOf(job, chunk).map(({ start, count }, dim) => ({
      start: positionIn(whole[dim], start),
      count,
      step: 1,
    }));
    forEachRun(places, shape, copy);
  }
}
