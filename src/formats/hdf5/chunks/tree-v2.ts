// The B-tree of version 2, for datasets that can grow along several dimensions.

import { compareIndices } from "../../../model/selection.ts";
import { type NodePointer, Tree } from "../structures/btree.ts";
import {
  badIndex,
  type ChunkIndex,
  checkRising,
  countBefore,
  type Indexed,
  impossibleForm,
  type Location,
  locationReader,
  nodeCache,
  type Place,
} from "./chunk-index.ts";

const RECORD_TYPE = { plain: 10, filtered: 11 };

/** Record i lies between child i and the next. */
interface Node {
  depth: number;
  places: Place[];
  locations: Location[];
  children: NodePointer[];
}

export function treeV2(indexed: Indexed): ChunkIndex {
  const tree = new Tree(indexed.file, indexed.address);
  if (tree.type !== (indexed.filtered ? RECORD_TYPE.filtered : RECORD_TYPE.plain)) throw impossibleForm();
  const readLocation = locationReader(indexed, tree.recordBytes - 8 * indexed.chunks.length);
  const cached = nodeCache<Node>();

  const readNode = (pointer: NodePointer): Node => {
    const { records, children } = tree.node(pointer);
    const locations = records.map(readLocation);
    const places = records.map((record) => indexed.chunks.map(() => record.unsigned(8)));
    checkRising(places);
    return { depth: pointer.depth, places, locations, children };
  };

  return (low, high, visit) => {
    // Depths fall and each node must lie between its parent's records, so none with a record can be met twice.
    const descend = (pointer: NodePointer, after?: Place, before?: Place): boolean => {
      const { depth, places, locations, children } = cached(pointer.address, () => readNode(pointer));
      if (depth !== pointer.depth || places.length !== pointer.count)
        throw badIndex("has nodes that do not fit together");
      if (places.length && after) checkRising([after, places[0]]);
      if (places.length && before) checkRising([places[places.length - 1], before]);
      for (let i = countBefore(places, low); ; i++) {
        if (depth && !descend(children[i], places[i - 1] ?? after, places[i] ?? before)) return false;
        if (i === places.length || compareIndices(high, places[i]) < 0) return true;
        if (!visit(places[i], locations[i])) return false;
      }
    };
    return !tree.root || descend(tree.root);
  };
}
