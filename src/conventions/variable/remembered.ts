import { textsOf } from "../../model/attributes.ts";
import { isNumeric } from "../../model/data-type.ts";
import { unlessFaulty } from "../../model/errors.ts";
import { product, whole } from "../../model/selection.ts";
import type { Dataset, FileSummary, Source } from "../../model/source.ts";
import { listOf } from "../../model/values.ts";

/** A file's summary is the one object that all views of it share. */
const memories = new WeakMap<FileSummary, Map<string, unknown>>();

function memoryOf({ summary }: Source): Map<string, unknown> {
  const memory = memories.get(summary) ?? new Map<string, unknown>();
  memories.set(summary, memory);
  return memory;
}

/** Works out a small fact about an open file once, since a `Variable` is opened anew for every read. */
export function remembered<T>(source: Source, key: string, find: () => T): T {
  const memory = memoryOf(source);
  if (!memory.has(key)) memory.set(key, find());
  return memory.get(key) as T;
}

/** For a fact that needs values. Only the result is kept: a read that fails or is cancelled concerns one request alone. */
export async function rememberedRead<T>(source: Source, key: string, read: () => Promise<T>): Promise<T> {
  const memory = memoryOf(source);
  if (!memory.has(key)) memory.set(key, await read());
  return memory.get(key) as T;
}

/** One of the attributes by which a group says what its members are; a list is joined by commas. */
export function groupText(source: Source, path: string, name: string): string | undefined {
  return remembered(source, `attribute ${name} of ${path}`, () => {
    const group = unlessFaulty(() => source.describe(path)) ?? { attributes: [] };
    return textsOf(group, name).join() || undefined;
  });
}

/** All of a dataset of at most `limit` numbers. */
export async function storedNumbers(
  source: Source,
  { path, shape, type }: Dataset,
  limit: number,
): Promise<number[] | undefined> {
  if (!shape || !isNumeric(type) || product(shape) > limit) return undefined;
  const read = async (): Promise<number[]> => listOf(await source.read(path, shape.map(whole))).map(Number);
  return unlessFaulty(() => rememberedRead(source, `numbers of ${path}`, read));
}
