// Attributes that name other datasets: following them in the input, and spelling them for the output.

import { standInFor } from "../conventions/levels/true-levels.ts";
import { neighboursOf } from "../conventions/open.ts";
import { tableAlong } from "../conventions/products/istp-tables.ts";
import { textAttribute, textOf, textsOf } from "../model/attributes.ts";
import { isNumeric } from "../model/data-type.ts";
import { baseName, childPath, parentPath } from "../model/path.ts";
import type { Attribute, Dataset } from "../model/source.ts";
import type { Piece, Pointer, Word } from "./piece.ts";
import { axisName, isCut, keptDims, pointTo, removeAttributes } from "./piece.ts";
import type { Along, Pieces } from "./pieces.ts";

/** CF's and UGRID's lists of datasets that run along their owner's dimensions. */
const LISTS_ALONG =
  /^(coordinates|bounds|climatology|ancillary_variables|cell_measures|formula_terms|(A|B|P0|PS)_var)$/i;
const OTHER_LISTS =
  /^(grid_mapping|compress|quantization|mesh|grid|location_index_set|(node|edge\d?|face\d?|volume)_coordinates|\w+_connectivity|volume_shape_type|geometry|(part_)?node_count|interior_ring|nodes|coordinate_interpolation|tie_point_mapping|interpolation_parameters)$/i;
/** In these lists a word before a colon is a term, and names no dataset. */
const WITH_TERMS = /^(cell_measures|formula_terms|interpolation_parameters|tie_point_mapping)$/i;
/** ISTP's pointers and NeXus's each hold one name, which may have blanks. */
const NUMBERED = /^(DEPEND|LABL_PTR|REPRESENTATION|OFFSET)_(\d+)$/i;
const SINGLES_ALONG = /^(DEPEND_TIME|COMPONENT_\d+|\w+_PTR|DELTA_(PLUS|MINUS)_VAR|uncertainties)$/i;
const OTHER_SINGLES = /^(DEPEND_EPOCH0|PALETTE)$/i;
const BLANKS = /[\s,]+/;
const NAMING_DIMENSIONS =
  /^(cell_methods|compress|(sample|instance|node|edge\d?|face\d?|volume|vertical)_dimensions?)$/;

const hasRecords = (dataset: Dataset): boolean =>
  dataset.dims[0]?.record ?? (dataset.dims[0]?.name !== undefined && Boolean(textOf(dataset, "DEPEND_0")));

/** Models use `grid` for a mere label too, such as "T". */
const isTopology = (dataset: Dataset | undefined): boolean =>
  dataset !== undefined && textOf(dataset, "cf_role") === "grid_topology";

const rankOf = ({ shape, type }: Dataset): number => (shape?.length ?? 0) - Number(type.class === "char");

/** By name where both have one, else by size. ISTP's companions lack leading dimensions, and CF's add trailing ones. */
function matchDimensions({ stored, sizes }: Piece, other: Dataset, fromLast: boolean): Along {
  const inOrder = (count: number): number[] => Array.from({ length: count }, (_, i) => (fromLast ? count - 1 - i : i));
  const along: Along = other.dims.map(() => undefined);
  for (const at of inOrder(rankOf(other))) {
    const theirs = other.dims[at];
    along[at] = inOrder(sizes.length).find((dim) => {
      const ours = stored?.dims[dim] ?? {};
      if (along.includes(dim) || sizes[dim] !== other.shape?.[at] || ours.record !== theirs.record) return false;
      return !ours.name || !theirs.name || ours.name === theirs.name;
    });
  }
  return along;
}

/** Where it is a table of numbers over several of its owner's dimensions. */
function alongAsTable({ source }: Pieces, { stored, sizes }: Piece, other: Dataset, dim: number): Along | undefined {
  const isTable = stored && isNumeric(other.type) && rankOf(other) > 1 && !(sizes[0] === 1 && rankOf(other) === 2);
  return isTable ? tableAlong(neighboursOf(source, stored, sizes), other, dim) : undefined;
}

/** What describes a dimension in ISTP runs along it last, and may vary by record too. */
function describingDimension(piece: Piece, other: Dataset, dim: number): Along {
  const along = matchDimensions(piece, other, false).map((found) => (found === dim ? undefined : found));
  const last = rankOf(other) - 1;
  return last < 0 || (other.type.class === "string" && other.shape?.[last] !== piece.sizes[dim])
    ? along
    : along.with(last, dim);
}

function wordsOf(piece: Piece, { name, type }: Attribute): Word[] | undefined {
  const texts = textsOf(piece.out, name).filter(Boolean);
  const plain = name.trim();
  if (!texts.length || (type.class !== "string" && plain !== "PALETTE")) return undefined;
  if (NUMBERED.test(plain) || SINGLES_ALONG.test(plain) || OTHER_SINGLES.test(plain)) return [{ text: texts[0] }];
  if (!LISTS_ALONG.test(plain) && !OTHER_LISTS.test(plain)) return undefined;
  return (texts.join(" ").match(/[^\s,:]+:?/g) ?? []).map((word) => ({
    text: word.replace(/:$/, ""),
    suffix: word.endsWith(":") ? ":" : undefined,
  }));
}

/** A `DEPEND_n` whose size is not that of its dimension could be cut by no rule, and might come to fit. */
function misfits(pieces: Pieces, piece: Piece, other: Dataset | undefined, dim: number): boolean {
  if (other && alongAsTable(pieces, piece, other, dim)) return false;
  const extra = (other?.shape?.[rankOf(other) - 1] ?? piece.sizes[dim]) - piece.sizes[dim];
  return extra !== 0 && extra !== 1 && isCut(piece);
}

async function bringNamed(
  pieces: Pieces,
  piece: Piece,
  other: Dataset,
  name: string,
  dim: number | undefined,
  stated?: Along,
): Promise<Piece> {
  if (dim !== undefined) {
    const along = alongAsTable(pieces, piece, other, dim) ?? describingDimension(piece, other, dim);
    return pieces.companion(piece, other.path, along);
  }
  // A virtual variable has no records of its own, but its components have those of the data.
  const owner = /^COMPONENT/i.test(name) ? (piece.subject ?? piece) : piece;
  const runsAlong = LISTS_ALONG.test(name) || SINGLES_ALONG.test(name);
  const along = stated ?? (runsAlong ? matchDimensions(owner, other, SINGLES_ALONG.test(name)) : []);
  return pieces.companion(owner, other.path, along);
}

/** Brings what the attributes of a piece name. `stated` has the dimensions of those that a convention has placed. */
export async function followPointers(pieces: Pieces, piece: Piece, stated = new Map<string, Along>()): Promise<void> {
  const { stored } = piece;
  if (!stored) return;
  const { target } = pieces.plan;
  const neighbours = neighboursOf(pieces.source, stored);
  for (const attribute of piece.out.attributes) {
    const words = wordsOf(piece, attribute);
    if (!words) continue;
    const name = attribute.name.trim();
    if (/^grid$/i.test(name) && !isTopology(neighbours.find(words[0]?.text))) continue;
    const number = Number(NUMBERED.exec(name)?.[2]);
    const dim = Number.isNaN(number) ? undefined : number - Number(!hasRecords(stored));
    if (
      dim !== undefined &&
      (!piece.picks[dim] || (number > 0 && misfits(pieces, piece, neighbours.find(words[0].text), dim)))
    ) {
      removeAttributes(piece.out, new RegExp(`^${name}$`));
      continue;
    }
    for (const word of words.filter(({ suffix }) => !suffix || !WITH_TERMS.test(name))) {
      const standIn = name === "formula_terms" ? standInFor(neighbours, word.text) : undefined;
      const other = neighbours.find(word.text) ?? standIn;
      if (other) word.piece = await bringNamed(pieces, piece, other, name, dim, stated.get(other.path));
      else if (word.text === stored.name) word.piece = piece;
      if (word.piece && /coordinates$|^DEPEND/i.test(name)) word.piece.placing = true;
    }
    // Only HDF5 has references, but a palette is found by its path as well.
    const edited = attribute.type.class === "reference" && target !== "hdf5";
    piece.pointers.push({ name: attribute.name, words, dim, edited });
  }
}

/** What described a dimension that is dropped stays attached, as a scalar coordinate. */
export function attachDropped(piece: Piece): void {
  const dropped = piece.pointers.filter(({ dim }) => dim !== undefined && piece.picks[dim].dropped);
  piece.pointers = piece.pointers.filter((pointer) => !dropped.includes(pointer));
  piece.out.attributes = piece.out.attributes.filter(({ name }) => !dropped.some((pointer) => pointer.name === name));
  if (!piece.asked) return;
  const scalars = [
    ...piece.axes.filter((_, dim) => piece.picks[dim].dropped).map(({ coordinate }) => coordinate),
    ...dropped.map(({ words }) => words[0].piece),
  ];
  for (const scalar of scalars) if (scalar && scalar !== piece) listAsCoordinate(piece, scalar);
}

export function listAsCoordinate(owner: Piece, coordinate: Piece, first = false): void {
  Object.assign(coordinate, { needed: true, placing: true });
  // A name with a blank cannot stand in a list. Other coordinates are found by their dimensions, but a scalar has none.
  const isListable = (): boolean => !BLANKS.test(referenceTo(owner, coordinate));
  if (!isListable() && !coordinate.out.shape.length && !coordinate.asked)
    coordinate.out.path = childPath(
      parentPath(owner.out.path),
      baseName(coordinate.origin).trim().split(BLANKS).join("_"),
    );
  if (isListable()) pointTo(owner, "coordinates", coordinate, first);
}

const referenceTo = (owner: Piece, { out }: Piece): string =>
  parentPath(out.path) === parentPath(owner.out.path) ? baseName(out.path) : out.path;

function spelled(owner: Piece, { text, piece }: Word): string {
  if (!piece) return text;
  const stays = ({ origin, out }: Piece): boolean => origin === out.path;
  return text && stays(owner) && stays(piece) ? text : referenceTo(owner, piece);
}

function renumbered(piece: Piece, { name, dim }: Pointer, records: boolean): string {
  return dim === undefined ? name : name.replace(/\d+/, String(keptDims(piece).indexOf(dim) + Number(!records)));
}

function withDimensionsRenamed(attribute: Attribute, piece: Piece): Attribute {
  if (attribute.type.class !== "string" || !NAMING_DIMENSIONS.test(attribute.name)) return attribute;
  const axes = [piece, ...piece.pointers.flatMap(({ words }) => words.flatMap((word) => word.piece ?? []))]
    .concat(piece.subject ?? [])
    .flatMap((other) => other.axes);
  const before = String(attribute.values[0]);
  const after = before.replace(attribute.name === "cell_methods" ? /[^\s:()]+(?=:)/g : /[^\s:()]+/g, (word) => {
    const axis = axes.find(({ given }) => given === word);
    return (axis && axisName(axis)) ?? word;
  });
  return after === before ? attribute : textAttribute(attribute.name, after);
}

/** The attributes of a piece, with the names that things have in the output. Only CDF knows records without `DEPEND_0`. */
export function spelledAttributes(piece: Piece, inCdf: boolean): Attribute[] {
  const dated = piece.pointers.some(({ name, dim }) => dim === 0 && name.trim().endsWith("_0"));
  const records = dated || (inCdf && Boolean(piece.out.dims[0]?.record));
  const spell = (pointer: Pointer, before?: Attribute): Attribute => {
    const name = renumbered(piece, pointer, records);
    const texts = pointer.words.map((word) => spelled(piece, word));
    if (before && !pointer.edited && texts.every((text, i) => text === pointer.words[i].text))
      return { ...before, name };
    if (before?.type.class === "reference" && !pointer.edited)
      return { ...before, values: pointer.words.map(({ piece: other, text }) => other?.out.path ?? text) };
    if (name === "PALETTE") return textAttribute(name, pointer.words[0].piece?.out.path ?? texts[0]);
    return textAttribute(name, texts.map((text, i) => text + (pointer.words[i].suffix ?? "")).join(" "));
  };
  const { attributes } = piece.out;
  const added = piece.pointers.filter(({ name }) => !attributes.some((attribute) => attribute.name === name));
  return [
    ...attributes.map((attribute) => {
      const pointer = piece.pointers.find(({ name }) => name === attribute.name);
      return pointer ? spell(pointer, attribute) : withDimensionsRenamed(attribute, piece);
    }),
    ...added.map((pointer) => spell(pointer)),
  ];
}
