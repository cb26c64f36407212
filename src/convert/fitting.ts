// What was not asked for, and only comes along, should not stand in the way of what was.
import type { Content, OutDataset, OutGroup, WriteOptions, Writer } from "../formats/write/content.ts";
import { slabsIn } from "../formats/write/elements.ts";
import { attribute } from "../model/attributes.ts";
import { float, integer, typeName } from "../model/data-type.ts";
import { DataError } from "../model/errors.ts";
import { warning } from "../model/note.ts";
import { ROOT } from "../model/path.ts";
import type { Attribute, Source } from "../model/source.ts";
import { listOf } from "../model/values.ts";
import type { Gatherer } from "./gatherer.ts";
import type { Piece } from "./piece.ts";
import { removePointers, setAttribute } from "./piece.ts";

/** NetCDF's default fill for an int32 lies just beyond. */
const LARGEST_INT32 = 2 ** 31 - 2;

type Holds = (attributes: Attribute[], datasets: OutDataset[]) => Promise<boolean>;

/** Asks the writer itself, which checks before it writes. */
function holderOf(writer: Writer, { types }: Gatherer, { checkpoint }: WriteOptions): Holds {
  return async (attributes, datasets) => {
    const content: Content = {
      groups: [{ path: ROOT, attributes, dimensions: [] }],
      types: [...types.values()],
      datasets,
      links: [],
      unwritable: [],
      whole: false,
    };
    try {
      await writer(content, { checkpoint });
      return true;
    } catch (error) {
      if (error instanceof DataError) return false;
      throw error;
    }
  };
}

/** Integers of a type that the target lacks become int32 or float64, if that changes none of them. */
async function retypeExactly({ out, stored }: Piece, { checkpoint }: WriteOptions): Promise<boolean> {
  const { type: given, read } = out;
  if (given.class !== "integer" || attribute(out, "_Unsigned")) return false;
  const unwritten = attribute(out, "_FillValue") ? undefined : stored?.unwritten;
  let [largest, hasUnwritten] = [0, false];
  for (const slab of slabsIn(out)) {
    for (const value of (await read(slab)) as Iterable<number | bigint>) {
      largest = Math.max(largest, Math.abs(Number(value)));
      hasUnwritten ||= Number(value) === Number(unwritten);
    }
    await checkpoint(0);
  }
  if (largest > Number.MAX_SAFE_INTEGER) return false;
  if (hasUnwritten) setAttribute(out, { name: "_FillValue", type: given, values: [Number(unwritten)] });
  const alike = out.attributes.filter(({ type }) => typeName(type) === typeName(given));
  const numbersOf = ({ values }: Attribute): number[] => listOf(values).map(Number);
  const isSmall = [largest, ...alike.flatMap(numbersOf)].every((number) => Math.abs(number) <= LARGEST_INT32);
  const [type, Kind] = isSmall ? [integer(4), Int32Array] : [float(8), Float64Array];
  out.attributes = out.attributes.map((one) => (alike.includes(one) ? { ...one, type, values: numbersOf(one) } : one));
  Object.assign(out, { type, namedType: undefined });
  out.read = async (selection) => new Kind(listOf(await read(selection)).map(Number));
  return true;
}

/** Succeeds where a piece is no more than another's ancillary variable. */
function detachAncillary(piece: Piece, all: Piece[]): boolean {
  const uses = all.flatMap((owner) =>
    owner.pointers.filter(({ words }) => words.some((word) => word.piece === piece)).map((by) => ({ owner, by })),
  );
  if (piece.placing || !uses.length || uses.some(({ by }) => by.name !== "ancillary_variables")) return false;
  for (const { owner, by } of uses) {
    Object.assign(by, { words: by.words.filter((word) => word.piece !== piece), edited: true });
    if (!by.words.length) removePointers(owner, /^ancillary_variables$/);
  }
  return true;
}

/** Takes them from the group, and returns their names. */
async function shedAttributes(group: OutGroup, holds: Holds): Promise<string[]> {
  if (await holds(group.attributes, [])) return [];
  const unfit: Attribute[] = [];
  for (const one of group.attributes) if (!(await holds([one], []))) unfit.push(one);
  group.attributes = group.attributes.filter((one) => !unfit.includes(one));
  return unfit.map(({ name }) => `${group.path}@${name}`);
}

/** For a part of a file. Returns the pieces that are left out; whatever else does not fit is the writer's to refuse. */
export async function fitCompanions(
  gatherer: Gatherer,
  existing: Source | undefined,
  writer: Writer,
  options: WriteOptions,
): Promise<Piece[]> {
  const { all, plan } = gatherer.pieces;
  if (plan.intact || plan.target === "hdf5") return [];
  const holds = holderOf(writer, gatherer, options);
  const names: string[] = [];
  for (const group of [...gatherer.groups.values()].filter(({ path }) => !gatherer.complete.has(path))) {
    const shed = await shedAttributes(group, holds);
    // A group that is there already keeps its own attributes in any case.
    if (!existing?.entry(group.path)) names.push(...shed);
  }
  const omitted: Piece[] = [];
  for (const piece of plan.flat ? all.filter(({ asked, shared }) => !asked && !shared) : []) {
    const { type } = piece.out;
    // Every target has texts, and to measure them would be to read them twice.
    if (type.class === "string" || type.class === "char") continue;
    if (await holds([], [{ ...piece.out, path: "/companion", attributes: [] }])) continue;
    if (!(await retypeExactly(piece, options)) && detachAncillary(piece, all)) omitted.push(piece);
  }
  names.push(...omitted.map(({ origin }) => origin));
  if (names.length) plan.warn(warning(`left out, since the format cannot hold them: ${names.join(", ")}`));
  return omitted;
}
