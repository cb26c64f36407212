// The messages that say how large a dataset is, and how it is stored.
import { damaged, unsupported } from "../../model/errors.ts";
import type { IndexPointer } from "./chunks/chunk-index.ts";
import type { Fields } from "./structures/fields.ts";

const MAX_RANK = 32;
const NULL_SPACE = 2;
const HAS_LIMITS = 1;
const LAYOUT_CLASSES = { contiguous: 1, chunked: 2, virtual: 3 };
const LATEST_LAYOUT = 5;
const CHUNK_FLAGS = { bareEdges: 1, filteredSingle: 2 };
const SINGLE_CHUNK = 1;
/** By kind of index: the bytes of the settings that its own header repeats. */
const SETTING_BYTES = [undefined, 0, 0, 1, 5, 6];

export interface Extent {
  shape: number[] | null;
  /** How long each dimension may become: Infinity where it is unlimited. */
  limits: number[];
}

export interface Storage {
  chunks?: number[];
  /** Absent where it is of a form that only the library knows. */
  index?: IndexPointer;
  /** The address of a dataset that lies in one piece: Infinity where it was never written. */
  contiguous?: number;
  virtual: boolean;
  /** The bytes that are set aside for a dataset that lies in one piece, where they are stated. */
  room?: number;
}

export function readExtent(fields: Fields): Extent {
  const [version, rank, flags, kind] = fields.bytes(4);
  if (version < 1 || version > 2 || rank > MAX_RANK) throw damaged("a dataspace is of no known form");
  if (version === 2 && kind === NULL_SPACE) return { shape: null, limits: [] };
  const shape = fields.skip(version === 1 ? 4 : 0).list(rank, () => fields.length());
  const limits = flags & HAS_LIMITS ? fields.list(rank, () => fields.bounded(fields.sizes.lengthBytes)) : shape;
  if (shape.some((size, dim) => size > limits[dim])) throw damaged("a dimension is longer than its own limit");
  if (!shape.every(Number.isSafeInteger)) throw unsupported("a dimension of more than 2^53 elements");
  return { shape, limits };
}

/** A chunk's last dimension is the bytes of an element. */
function readChunkShape(fields: Fields, rank: number, width: number): [chunks: number[], elementBytes: number] {
  const sizes = fields.list(rank, () => fields.unsigned(width));
  return [sizes.slice(0, -1), sizes[rank - 1]];
}

function readNewerChunking(fields: Fields, version: number): Storage {
  const flags = fields.unsigned(1);
  const [chunks, elementBytes] = readChunkShape(fields, fields.unsigned(1), fields.unsigned(1));
  const kind = fields.unsigned(1);
  const settingBytes = SETTING_BYTES[kind];
  if (version > LATEST_LAYOUT || settingBytes === undefined) return { virtual: false, chunks };
  const isFiltered = kind === SINGLE_CHUNK && flags & CHUNK_FLAGS.filteredSingle;
  const only = isFiltered ? { bytes: fields.length(), skipped: fields.unsigned(4) } : undefined;
  const address = fields.skip(settingBytes).address();
  const bareEdges = Boolean(flags & CHUNK_FLAGS.bareEdges);
  return { virtual: false, chunks, index: { kind, address, elementBytes, bareEdges, only } };
}

export function readStorage(fields: Fields): Storage {
  const version = fields.unsigned(1);
  const earlyRank = fields.unsigned(version < 3 ? 1 : 0);
  const layoutClass = fields.unsigned(1);
  if (layoutClass === LAYOUT_CLASSES.contiguous) {
    const contiguous = fields.skip(version < 3 ? 5 : 0).address();
    return { virtual: false, contiguous, room: version >= 3 && contiguous < Infinity ? fields.length() : undefined };
  }
  if (layoutClass !== LAYOUT_CLASSES.chunked) return { virtual: layoutClass === LAYOUT_CLASSES.virtual };
  if (version > 3) return readNewerChunking(fields, version);
  const rank = version === 3 ? fields.unsigned(1) : earlyRank;
  const address = fields.skip(version === 3 ? 0 : 5).address();
  const [chunks, elementBytes] = readChunkShape(fields, rank, 4);
  return { virtual: false, chunks, index: { kind: 0, address, elementBytes } };
}
