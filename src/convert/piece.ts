// A dataset on its way from the input to the output, with its ties to others.
import type { OutDataset } from "../formats/write/content.ts";
import type { Pick } from "../model/address.ts";
import { textAttribute } from "../model/attributes.ts";
import { baseName, parentPath } from "../model/path.ts";
import type { Attribute, Dataset, Link } from "../model/source.ts";

/** A dimension of the output. Pieces that share it hold the same object. */
export interface Axis {
  /** Its name in the input. */
  given?: string;
  /** Its name in the output, where no coordinate gives it one. */
  name?: string;
  /** The group that it belongs to, where no coordinate decides that. */
  home: string;
  size: number;
  coordinate?: Piece;
  users: Piece[];
}

/** A word of an attribute, which may be the name of a piece. */
export interface Word {
  text: string;
  piece?: Piece;
  /** A colon that follows the name. */
  suffix?: string;
}

/** An attribute that names other datasets. */
export interface Pointer {
  name: string;
  words: Word[];
  /** The input's dimension that the number at the end of `name` stands for. */
  dim?: number;
  /** Words were added or taken away. */
  edited?: boolean;
}

export interface Piece {
  /** Its path in the input; for computed values, where they would lie. */
  origin: string;
  /** Absent for computed values. */
  stored?: Dataset;
  /** With its path in the output. */
  out: OutDataset;
  /** These three run over the input's dimensions, dropped ones too. */
  sizes: number[];
  picks: Pick[];
  axes: Axis[];
  pointers: Pointer[];
  /** The piece that was asked for, whose slice this one follows. Absent where that is itself. */
  subject?: Piece;
  /** An address names it, or a group that holds it. */
  asked?: "itself" | "group";
  /** Another piece depends on it. */
  needed?: boolean;
  /** It says where or when the values of another piece are. */
  placing?: boolean;
  /** It must lie on the same cells of a mesh in the output. */
  onMesh?: boolean;
  /** A reference leads to it by its path, so it must keep that. */
  referred?: boolean;
  /** The file that is added to has it already. */
  shared?: boolean;
  link?: Link;
}

export const isWhole = ({ count, step, dropped }: Pick, size: number): boolean =>
  !dropped && count === size && (step === 1 || size <= 1);

export const isCutAlong = ({ picks, sizes }: Piece, dim: number): boolean => !isWhole(picks[dim], sizes[dim]);
export const isCut = (piece: Piece): boolean => piece.picks.some((_, dim) => isCutAlong(piece, dim));

/** The input's dimensions that the output has. */
export const keptDims = ({ picks }: { picks: Pick[] }): number[] =>
  [...picks.keys()].filter((dim) => !picks[dim].dropped);

export const keptAxes = (piece: Piece): Axis[] => keptDims(piece).map((dim) => piece.axes[dim]);

export const axisName = ({ coordinate, name }: Axis): string | undefined =>
  coordinate ? baseName(coordinate.out.path) : name;

export const axisHome = ({ coordinate, home }: Axis): string => (coordinate ? parentPath(coordinate.out.path) : home);

export const isAnonymous = ({ name, coordinate }: Axis): boolean => !name && !coordinate;

/** Makes one axis of two, unless each has an identity of its own. */
export function joinAxes(first: Axis, second: Axis): void {
  const yields = (one: Axis, other: Axis): boolean =>
    !one.coordinate &&
    (!one.name || one.name === other.given || (one.name === "record" && other.coordinate !== undefined));
  const [lost, kept] = yields(first, second) ? [first, second] : [second, first];
  if (lost === kept || !yields(lost, kept) || lost.size !== kept.size) return;
  for (const user of lost.users) {
    user.axes = user.axes.map((axis) => (axis === lost ? kept : axis));
    kept.users.push(user);
  }
}

interface Attributed {
  attributes: Attribute[];
}

export function removeAttributes(node: Attributed, pattern: RegExp): void {
  node.attributes = node.attributes.filter(({ name }) => !pattern.test(name.trim()));
}

/** An attribute that is replaced keeps its place in the list. */
export function setAttribute(node: Attributed, attribute: Attribute): void {
  const at = node.attributes.findIndex(({ name }) => name === attribute.name);
  node.attributes = at < 0 ? [...node.attributes, attribute] : node.attributes.with(at, attribute);
}

export const setText = (node: Attributed, name: string, ...texts: string[]): void =>
  setAttribute(node, textAttribute(name, ...texts));

export const hasPointerTo = (owner: Piece, other: Piece): boolean =>
  owner.pointers.some(({ words }) => words.some(({ piece }) => piece === other));

export function removePointers(piece: Piece, pattern: RegExp): void {
  piece.pointers = piece.pointers.filter(({ name }) => !pattern.test(name));
  removeAttributes(piece.out, pattern);
}

/** Names `other` in an attribute of `owner`, which is made if need be. */
export function pointTo(owner: Piece, name: string, other: Piece, first = false): void {
  other.needed = true;
  const pointer = owner.pointers.find((known) => known.name.toLowerCase() === name.toLowerCase());
  if (pointer?.words.some(({ piece }) => piece === other)) return;
  const word = { text: "", piece: other };
  if (!pointer) owner.pointers.push({ name, words: [word], edited: true });
  else Object.assign(pointer, { words: first ? [word, ...pointer.words] : [...pointer.words, word], edited: true });
}
