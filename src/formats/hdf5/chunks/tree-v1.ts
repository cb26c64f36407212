// The B-tree of version 1, which most files have. It has no checksums, so all that it says twice is compared.

import { type DataError, unlessFaulty } from "../../../model/errors.ts";
import { compareIndices } from "../../../model/selection.ts";
import { latin1 } from "../../../model/text.ts";
import type { Addressed } from "../structures/fields.ts";
import {
  badIndex,
  type ChunkIndex,
  checkRising,
  countBefore,
  type Indexed,
  impossibleForm,
  type Location,
  nodeCache,
  type Place,
} from "./chunk-index.ts";

const CHUNK_TREE = 1;

/** Child i holds the chunks from key i up to the next. A key has one more dimension, which only the last may use. */
interface Node {
  level: number;
  keys: Place[];
  children: Location[];
  isLastOfLevel: boolean;
}

const doesNotFit = (): DataError => badIndex("has nodes that do not fit together");

/** Whether a node with no left neighbour lies there. A root that has lost its level would pass that off as a chunk. */
function startsLevel(file: Addressed, address: number): boolean {
  const bytes = 8 + file.superblock.offsetBytes;
  const head = unlessFaulty(() => file.at(address, bytes));
  return head !== undefined && latin1(head.bytes(5)) === "TREE\x01" && head.skip(3).address() === Infinity;
}

function checkApart(chunks: Location[]): void {
  const sorted = chunks.toSorted((a, b) => a.address - b.address);
  for (let i = 1; i < sorted.length; i++)
    if (sorted[i - 1].address + sorted[i - 1].bytes > sorted[i].address) throw badIndex("has chunks that overlap");
}

function readNode({ file, chunks, limits, address: root }: Indexed, address: number): Node {
  const { offsetBytes } = file.superblock;
  const headBytes = 8 + 2 * offsetBytes;
  const head = file.at(address, headBytes).expect("TREE");
  const [type, level, count] = [head.unsigned(1), head.unsigned(1), head.unsigned(2)];
  const isLastOfLevel = head.skip(offsetBytes).address() === Infinity;
  if (type !== CHUNK_TREE || (level && !count)) throw impossibleForm();
  const entryBytes = 8 + 8 * (chunks.length + 1) + offsetBytes;
  const fields = file.from(address, headBytes + (count + 1) * entryBytes).skip(headBytes);
  const [keys, children]: [Place[], Location[]] = [[], []];
  for (let i = 0; i <= count; i++) {
    const [bytes, skipped] = [fields.unsigned(4), fields.unsigned(4)];
    const key = chunks.map((size) => fields.unsigned(8) / size);
    const isPlace = key.every((index, dim) => Number.isSafeInteger(index) && index < limits[dim]);
    key.push(fields.unsigned(8));
    keys.push(key);
    const child = fields.left < offsetBytes ? 0 : fields.address();
    if (i < count) {
      if (!isPlace || key[chunks.length]) throw badIndex("names an impossible place");
      if (!child || !Number.isFinite(child)) throw impossibleForm();
      children.push({ address: child, bytes, skipped });
    } else if (address === root && bytes && isPlace && !key[chunks.length] && child)
      throw badIndex("has more entries than it counts");
  }
  checkRising(keys);
  if (!level) checkApart(children);
  if (!level && count && address === root && startsLevel(file, children[0].address)) throw doesNotFit();
  return { level, keys, children, isLastOfLevel };
}

export function treeV1(indexed: Indexed): ChunkIndex {
  const cached = nodeCache<Node>();
  const nodeAt = (address: number): Node => cached(address, () => readNode(indexed, address));

  // Levels fall and the ranges of keys do not overlap, so no node can be met twice.
  const childOf = ({ level, keys, children, isLastOfLevel }: Node, i: number): Node => {
    const child = nodeAt(children[i].address);
    const fits =
      !compareIndices(child.keys[0], keys[i]) && !compareIndices(child.keys[child.children.length], keys[i + 1]);
    const isLast = isLastOfLevel && i === children.length - 1;
    if (child.level !== level - 1 || !fits || child.isLastOfLevel !== isLast) throw doesNotFit();
    return child;
  };

  return (low, high, visit) => {
    const descend = (node: Node): boolean => {
      const { level, keys, children } = node;
      const before = countBefore(keys, low);
      if (!level) {
        for (let i = before; i < children.length && compareIndices(high, keys[i]) >= 0; i++)
          if (!visit(keys[i].slice(0, -1), children[i])) return false;
        return true;
      }
      // Where no child should hold the place, the nearest is asked all the same, in case a key is damaged.
      const first = Math.max(0, Math.min(before, children.length) - 1);
      for (let i = first; i < children.length && (i === first || compareIndices(high, keys[i]) >= 0); i++)
        if (!descend(childOf(node, i))) return false;
      return true;
    };
    return descend(nodeAt(indexed.address));
  };
}
