import { damaged } from "../../../model/errors.ts";
import { type BitReader, type Decompressor, END } from "./bit-reader.ts";

const END_SYMBOL = 256;
/** Announces a byte that has not occurred before, which follows as eight plain bits. */
const ESCAPE_SYMBOL = 257;
const RESCALE_WEIGHT = 0x8000;

interface Subtree {
  weight: number;
  /** The symbol of a leaf. */
  symbol?: number;
  /** The slot of a branch's first child; the second is in the next. */
  firstChild: number;
}

const leaf = (symbol: number, weight: number): Subtree => ({ weight, symbol, firstChild: 0 });

/** A Huffman tree kept in slots by falling weight, the root first, and reshaped after each symbol as the writer's was. */
class AdaptiveTree {
  private slots: Subtree[] = [];
  private readonly parents: number[] = [];
  private readonly slotOfSymbol: number[] = [];

  constructor() {
    this.placeAll([{ weight: 2, firstChild: 1 }, leaf(END_SYMBOL, 1), leaf(ESCAPE_SYMBOL, 1)]);
  }

  decode(input: BitReader): number {
    let node = this.slots[0];
    while (node.symbol === undefined) node = this.slots[node.firstChild + input.bit()];
    return node.symbol;
  }

  /** Splits the lightest leaf into itself and a weightless new one. */
  add(symbol: number): void {
    if (this.slotOfSymbol[symbol] !== undefined) throw damaged("its adaptive Huffman data introduces a byte twice");
    const last = this.slots.length - 1;
    const lightest = this.slots[last];
    this.place(last, { weight: lightest.weight, firstChild: last + 1 });
    this.place(last + 1, lightest);
    this.place(last + 2, leaf(symbol, 0));
  }

  count(symbol: number): void {
    const { slots } = this;
    if (slots[0].weight === RESCALE_WEIGHT) this.rescale();
    for (let slot = this.slotOfSymbol[symbol]; slot > 0; slot = this.parents[slot]) {
      const node = slots[slot];
      node.weight++;
      let ahead = slot;
      while (ahead > 1 && slots[ahead - 1].weight < node.weight) ahead--;
      if (ahead === slot) continue;
      this.place(slot, slots[ahead]);
      this.place(ahead, node);
      slot = ahead;
    }
    slots[0].weight++;
  }

  /** Halves the leaves' weights, then pairs nodes from the lightest up; a branch goes ahead of its equals. */
  private rescale(): void {
    const rising = this.slots.filter(({ symbol }) => symbol !== undefined).reverse();
    for (const node of rising) node.weight = (node.weight + 1) >> 1;
    const total = this.slots.length;
    for (let paired = 0; rising.length < total; paired += 2) {
      const weight = rising[paired].weight + rising[paired + 1].weight;
      const at = rising.findLastIndex((node) => node.weight <= weight) + 1;
      rising.splice(at, 0, { weight, firstChild: total - paired - 2 });
    }
    this.placeAll(rising.reverse());
  }

  private placeAll(nodes: Subtree[]): void {
    for (const [slot, node] of nodes.entries()) this.place(slot, node);
  }

  private place(slot: number, node: Subtree): void {
    this.slots[slot] = node;
    if (node.symbol !== undefined) this.slotOfSymbol[node.symbol] = slot;
    else this.parents[node.firstChild] = this.parents[node.firstChild + 1] = slot;
  }
}

export const adaptiveHuffman: Decompressor = (input) => {
  const tree = new AdaptiveTree();
  return () => {
    let symbol = tree.decode(input);
    if (symbol === END_SYMBOL) return END;
    if (symbol === ESCAPE_SYMBOL) {
      symbol = 0;
      for (let bit = 0; bit < 8; bit++) symbol = (symbol << 1) | input.bit();
      tree.add(symbol);
    }
    tree.count(symbol);
    return symbol;
  };
};
