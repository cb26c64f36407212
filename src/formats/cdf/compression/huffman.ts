import { damaged } from "../../../model/errors.ts";
import { type BitReader, type Decompressor, END } from "./bit-reader.ts";

const END_SYMBOL = 256;

interface TreeNode {
  weight: number;
  symbol: number;
  branches?: [TreeNode, TreeNode];
}

/** The stream opens with runs of symbol weights (first symbol, last symbol, weights), closed by a zero. */
function readLeaves(input: BitReader): TreeNode[] {
  const weights = new Uint8Array(END_SYMBOL + 1);
  let first = input.byte();
  do {
    for (let symbol = first, last = input.byte(); symbol <= last; symbol++) weights[symbol] = input.byte();
    first = input.byte();
  } while (first !== 0);
  weights[END_SYMBOL] = 1;
  return Array.from(weights, (weight, symbol) => ({ weight, symbol })).filter(({ weight }) => weight > 0);
}

/** The writer breaks ties by age, so the sort must be stable and new nodes must join at the back. */
function buildTree(nodes: TreeNode[]): TreeNode {
  if (nodes.length < 2) throw damaged("its Huffman table is empty");
  while (nodes.length > 1) {
    const [lightest, next] = nodes.sort((a, b) => a.weight - b.weight).splice(0, 2);
    nodes.push({ weight: lightest.weight + next.weight, symbol: END, branches: [lightest, next] });
  }
  return nodes[0];
}

export const huffman: Decompressor = (input) => {
  const root = buildTree(readLeaves(input));
  return () => {
    let node = root;
    while (node.branches) node = node.branches[input.bit()];
    return node.symbol === END_SYMBOL ? END : node.symbol;
  };
};
