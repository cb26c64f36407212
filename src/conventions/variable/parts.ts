import type { Address } from "../../model/address.ts";
import { type DataType, isNumeric, membersOf } from "../../model/data-type.ts";
import { ROOT, resolvePath } from "../../model/path.ts";
import { noSuchNode, type Source } from "../../model/source.ts";

/** A member of a compound, at any depth, or a part of a complex number. */
export interface Part {
  /** Member names joined by dots; empty for the element as a whole. */
  name: string;
  positions: number[];
  type: DataType;
  /** The dimensions that array types add to the dataset's. */
  shape: number[];
  derived?: "abs" | "phase";
}

function partsWithin(outer: Part): Part[] {
  if (outer.type.class === "array")
    return partsWithin({ ...outer, type: outer.type.base, shape: [...outer.shape, ...outer.type.shape] });
  const named = (name: string): string => (outer.name ? `${outer.name}.${name}` : name);
  const members = membersOf(outer.type).flatMap(({ name, type }, position) =>
    partsWithin({ ...outer, name: named(name), positions: [...outer.positions, position], type }),
  );
  if (outer.type.class !== "complex") return [outer, ...members];
  const { part } = outer.type;
  const derived = (["abs", "phase"] as const).map((derived) => ({
    ...outer,
    name: named(derived),
    type: part,
    derived,
  }));
  return [outer, ...derived, ...members];
}

/** All parts of an element. An array type as a whole is the part `items`, which spreads it over more dimensions. */
export function partsOf(type: DataType): Part[] {
  const whole: Part = { name: "", positions: [], type, shape: [] };
  return type.class === "array" ? [whole, ...partsWithin({ ...whole, name: "items" })] : partsWithin(whole);
}

export function plottablePartsOf(type: DataType): string[] {
  return partsOf(type).flatMap((part) => (part.name && isNumeric(part.type) ? [part.name] : []));
}

/** The node that a path names as typed, else the dataset whose part it names. */
export function splitPart(source: Source, path: string): { node: string; part?: Part } | undefined {
  const asTyped = source.entry(path);
  if (asTyped) return { node: asTyped.path };
  for (let dot = path.lastIndexOf("."); dot > 0; dot = path.lastIndexOf(".", dot - 1)) {
    const entry = source.entry(path.slice(0, dot));
    const part = entry?.kind === "dataset" && partsOf(entry.type).find(({ name }) => name === path.slice(dot + 1));
    if (entry && part) return { node: entry.path, part };
  }
  return undefined;
}

export function joinPart(node: string, part: string | undefined): string {
  return part ? `${node}.${part}` : node;
}

/** A path that exists as typed wins over reading its tail as an index. */
export function resolveAddress(source: Source, text: string): Address {
  const find = (path: string): string | undefined => {
    const found = splitPart(source, resolvePath(ROOT, path));
    return found && joinPart(found.node, found.part?.name);
  };
  const asTyped = find(text);
  if (asTyped) return { path: asTyped };
  const [, name = text, index] = /^(.*)\[([^[\]]*)\]$/s.exec(text) ?? [];
  const path = find(name);
  if (!path) throw noSuchNode(resolvePath(ROOT, name));
  return { path, index };
}
