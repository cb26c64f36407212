// The messages that say how large a dataset is, and how it is stored.
import { damaged, unsupported } from "../../model/errors.ts";
import type { Fields } from "./structures/fields.ts";

const MAX_RANK = 32;
const NULL_SPACE = 2;
const HAS_LIMITS = 1;
const LAYOUT_CLASSES = { contiguous: 1, chunked: 2, virtual: 3 };

export interface Extent {
  shape: number[] | null;
  unlimited: boolean[];
}

export interface Storage {
  chunks?: number[];
  virtual: boolean;
  /** The bytes that are set aside for a dataset that lies in one piece, where they are stated. */
  room?: number;
}

export function readExtent(fields: Fields): Extent {
  const [version, rank, flags, kind] = fields.bytes(4);
  if (version < 1 || version > 2 || rank > MAX_RANK) throw damaged("a dataspace is of no known form");
  if (version === 2 && kind === NULL_SPACE) return { shape: null, unlimited: [] };
  const shape = fields.skip(version === 1 ? 4 : 0).list(rank, () => fields.length());
  const limits = flags & HAS_LIMITS ? fields.list(rank, () => fields.bounded(fields.sizes.lengthBytes)) : shape;
  if (shape.some((size, dim) => size > limits[dim])) throw damaged("a dimension is longer than its own limit");
  if (!shape.every(Number.isSafeInteger)) throw unsupported("a dimension of more than 2^53 elements");
  return { shape, unlimited: limits.map((limit) => !Number.isFinite(limit)) };
}

export function readStorage(fields: Fields): Storage {
  const version = fields.unsigned(1);
  const earlyRank = fields.unsigned(version < 3 ? 1 : 0);
  const layoutClass = fields.unsigned(1);
  if (layoutClass === LAYOUT_CLASSES.contiguous && version >= 3 && Number.isFinite(fields.address()))
    return { virtual: false, room: fields.length() };
  if (layoutClass !== LAYOUT_CLASSES.chunked) return { virtual: layoutClass === LAYOUT_CLASSES.virtual };
  // A chunk's last dimension is the bytes of an element.
  const chunked = (rank: number, width: number): Storage => ({
    virtual: false,
    chunks: fields.list(rank - 1, () => fields.unsigned(width)),
  });
  if (version > 3) return chunked(fields.skip(1).unsigned(1), fields.unsigned(1));
  const rank = version === 3 ? fields.unsigned(1) : earlyRank;
  fields.skip((version === 3 ? 0 : 5) + fields.sizes.offsetBytes);
  return chunked(rank, 4);
}
