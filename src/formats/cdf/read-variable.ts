import { damaged } from "../../model/errors.ts";
import type { Scratch } from "../../model/scratch.ts";
import {
  countsOf,
  product,
  type Range,
  rowMajorStrides,
  type Selection,
  single,
  whole,
} from "../../model/selection.ts";
import type { Value, Values } from "../../model/values.ts";
import { roomFor } from "../io/input-file.ts";
import { sideBySide, WORTH_A_THREAD } from "../io/side-by-side.ts";
import { copyPattern, type Pattern, patternOf } from "../io/strided.ts";
import type { DirectOptions } from "../read/local-file.ts";
import type { Block, BlockReader } from "./blocks.ts";
import { isGzip } from "./compression/methods.ts";
import { cdfValues } from "./element.ts";
import type { CdfHeader, CdfVariable } from "./header.ts";

/** `count` of the wanted records, from the `position`th on: stored in `block`, or unwritten and following it. */
interface Stretch {
  position: number;
  count: number;
  written: boolean;
  block: Block | undefined;
}

function* stretchesOf(wanted: Range, blocks: Block[]): Generator<Stretch> {
  const countBefore = (record: number): number =>
    Math.max(0, Math.min(wanted.count, Math.ceil((record - wanted.start) / wanted.step)));
  let position = 0;
  function* upTo(end: number, written: boolean, block: Block | undefined): Generator<Stretch> {
    if (end > position) yield { position, count: end - position, written, block };
    position = Math.max(position, end);
  }
  for (const [i, block] of blocks.entries()) {
    if (position === wanted.count) return;
    yield* upTo(countBefore(block.first), false, blocks[i - 1]);
    yield* upTo(countBefore(block.last + 1), true, block);
  }
  yield* upTo(wanted.count, false, blocks.at(-1));
}

/** Reorders records whose first dimension varies fastest into ones whose last does. */
function toRowMajor(bytes: Uint8Array, [records, ...counts]: number[], size: number, scratch?: Scratch): Uint8Array {
  if (counts.filter((count) => count > 1).length < 2) return bytes;
  const strides = [size * product(counts), ...rowMajorStrides(counts.toReversed(), size).reverse()];
  const result = roomFor(bytes.length, scratch);
  copyPattern(bytes, patternOf(0, [records, ...counts].map(whole), strides, size), result);
  return result;
}

/** What is to be taken from one block. With `copies`, the one record stands for so many. */
interface Take {
  block: Block;
  pattern: Pattern;
  target: Uint8Array;
  copies: number;
}

/** `finish` gives the values once every take is done. */
function planOf(
  reader: BlockReader,
  { rowMajor, numberFormat }: CdfHeader,
  variable: CdfVariable,
  selection: Selection,
  scratch?: Scratch,
): { takes: Take[]; finish(): Values } {
  const { element } = variable;
  const [wanted, ...within] = variable.variesByRecord ? selection : [single(0), ...selection];
  const inFileOrder = <T>(list: T[]): T[] => (rowMajor ? list : list.toReversed());
  const sizes = inFileOrder(variable.dimensions.map(({ size }) => size));
  const recordBytes = product(sizes) * element.bytes;
  const strides = [recordBytes, ...rowMajorStrides(sizes, element.bytes)];
  const perRecord = product(countsOf(within));
  const pickedBytes = perRecord * element.bytes;
  const bytes = roomFor(wanted.count * pickedBytes, scratch);

  const takes: Take[] = [];
  const padded: Stretch[] = [];
  for (const stretch of bytes.length ? stretchesOf(wanted, reader.blocksOf(variable)) : []) {
    const { position, count, written, block } = stretch;
    const first = wanted.start + position * wanted.step;
    if (!written && !variable.sparse && variable.records > 0) throw damaged(`record ${first} is not in the index`);
    if (!block || (!written && variable.sparse !== "previous")) {
      padded.push(stretch);
      continue;
    }
    const records = written
      ? { start: first - block.first, count, step: wanted.step }
      : single(block.last - block.first);
    const target = bytes.subarray(position * pickedBytes, (position + count) * pickedBytes);
    const pattern = patternOf(0, [records, ...inFileOrder(within)], strides, element.bytes);
    takes.push({ block, pattern, target, copies: written ? 1 : count });
  }

  const finish = (): Values => {
    for (const { target, copies } of takes)
      for (let i = 1; i < copies; i++) target.copyWithin(i * pickedBytes, 0, pickedBytes);
    const ordered = rowMajor ? bytes : toRowMajor(bytes, [wanted.count, ...countsOf(within)], element.bytes, scratch);
    const values = cdfValues(ordered, element, numberFormat);
    for (const { position, count } of padded)
      (values as Value[]).fill(variable.pad, position * perRecord, (position + count) * perRecord);
    return values;
  };
  return { takes, finish };
}

export function readCdfVariable(
  reader: BlockReader,
  header: CdfHeader,
  variable: CdfVariable,
  selection: Selection,
  scratch?: Scratch,
): Values {
  const { takes, finish } = planOf(reader, header, variable, selection, scratch);
  for (const { block, pattern, target } of takes) reader.read(variable, block, pattern, target);
  return finish();
}

/** Whether `readCdfAside` is likely to be the quicker. */
export function gainsByThreads({ element, compression }: CdfVariable, selection: Selection): boolean {
  if (element.type.class === "string") return false;
  return compression ? isGzip(compression) : product(countsOf(selection)) * element.bytes >= WORTH_A_THREAD;
}

export async function readCdfAside(
  reader: BlockReader,
  header: CdfHeader,
  variable: CdfVariable,
  selection: Selection,
  { check, scratch }: DirectOptions,
): Promise<Values> {
  const { takes, finish } = planOf(reader, header, variable, selection, scratch);
  await sideBySide(takes, ({ block, pattern, target }) => reader.readAside(variable, block, pattern, target, check));
  return finish();
}
